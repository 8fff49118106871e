/**
 * Lets the library's values show themselves as the last expression of a notebook cell. Outside a
 * Jupyter kernel, importing this does nothing.
 * @module
 */
import { Figure } from "../figures/figure.ts";
import { isPlainMap } from "../formats/yaml.ts";
import { ScenarioRun } from "../scenario/run.ts";
import { Simulation } from "../scenario/simulate.ts";
import { Bitmap, Clip, Graymap, isImage, Picture } from "../signal/image.ts";
import { Trace } from "../signal/trace.ts";
import { Waveform } from "../signal/waveform.ts";

const DISPLAY = Symbol.for("Jupyter.display");
const CLASSES = [Figure, Picture, Graymap, Bitmap, Clip, Trace, Waveform, Simulation, ScenarioRun];

function inKernel(): boolean {
  try {
    return Boolean(Deno.jupyter);
  } catch {
    return false;
  }
}

/** Leaves alone what the kernel has its own way to show, such as a Vega chart. */
function isOurs(value: object): boolean {
  if (CLASSES.some((type) => value instanceof type)) return true;
  if (!Array.isArray(value)) {
    const descriptors = isPlainMap(value)
      ? Object.values(Object.getOwnPropertyDescriptors(value))
      : [];
    return descriptors.length > 0 && descriptors.every((each) => typeof each.value !== "function");
  }
  return value.length > 0 && (value.every(isImage) || value.every(isPlainMap));
}

// Timing tables and lists of screens are plain objects and arrays, which share no other prototype.
// The key is a symbol and is not enumerable, so no code that does not ask for it can see it.
if (inKernel()) {
  Object.defineProperty(Object.prototype, DISPLAY, {
    configurable: true,
    get(this: object): (() => Promise<object>) | undefined {
      return isOurs(this) ? async () => (await import("./display.ts")).bundleOf(this) : undefined;
    },
    set(this: object, value: unknown): void {
      Object.defineProperty(this, DISPLAY, { value, configurable: true, writable: true });
    },
  });
}
