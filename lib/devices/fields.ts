/**
 * The vocabulary of device declarations: zod schemas that also know units and file formats.
 * Give every field a line of help with `.describe()`.
 * @module
 */
import { z } from "zod";
import { Source } from "../formats/source.ts";
import type { Content } from "../formats/write.ts";
import { InputError } from "../signal/errors.ts";
import { parseHex } from "../signal/hex.ts";
import { formatQuantity, parseQuantity, type Unit } from "../signal/quantity.ts";

/** How an output is written to a file, by extension (`.srt`). The first is the usual one. */
export type Writers<T> = Readonly<Record<string, (value: T) => Content | Promise<Content>>>;

/** What the runner and the manual know about a field beyond its schema. */
export interface FieldNotes {
  /** The type's name in the manual. */
  label?: string;
  unit?: Unit;
  /** Text that YAML must not turn into a number, and that is compared without case and spaces. */
  hex?: boolean;
  writers?: Writers<never>;
}

/** Unlike a plain map, a zod registry follows a schema through `.describe()` and its kin. */
const NOTES = z.registry<Record<string, unknown>>();

/** The notes on a schema itself, not on those it wraps. */
export function ownNotes(schema: z.ZodType): FieldNotes {
  return (NOTES.get(schema) ?? {}) as FieldNotes;
}

function noted<T extends z.ZodType>(schema: T, notes: FieldNotes): T {
  const copy = schema.clone();
  NOTES.add(copy, { ...ownNotes(schema), ...notes });
  return copy;
}

/** Turns a reader that throws `InputError` into a zod transform that reports at its own key. */
export function parsedBy<In, Out>(
  read: (value: In) => Out,
): (value: In, context: z.RefinementCtx) => Out {
  return (value, context) => {
    try {
      return read(value);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      context.addIssue({ code: "custom", message: error.message });
      return z.NEVER;
    }
  };
}

/** A setting with a unit, read into SI base units. Give it a default with `.prefault("25MHz")`. */
export function quantity(
  unit: Unit,
  { min = -Infinity, max = Infinity }: { min?: number; max?: number } = {},
): z.ZodType<number, string | number> {
  const read = (text: string | number): number => {
    const value = parseQuantity(text, unit);
    if (value >= min && value <= max) return value;
    const bound = value < min ? "least" : "most";
    const limit = formatQuantity(value < min ? min : max, unit);
    throw new InputError(`Cannot use ${formatQuantity(value, unit)}: the ${bound} is ${limit}`);
  };
  const schema = z.union([z.number(), z.string()]).transform(parsedBy(read));
  return noted(schema, { unit, label: "quantity" });
}

/** Hex text in a setting or input, as typed. YAML would read `94e5` and `0030` as numbers. */
export function hexText(): z.ZodString {
  return noted(z.string(), { hex: true, label: "hex" });
}

/** Hex bytes in a setting or input. */
export function hexBytes(): z.ZodType<Uint8Array, string> {
  return noted(hexText().transform(parsedBy(parseHex)), { hex: true, label: "hex" });
}

/** The keys that every file reference has. */
export type FileShape = { file: z.ZodType<Source>; encoding: z.ZodOptional<z.ZodString> };

/**
 * `{file: PATH}`, with any further keys in `shape`. The runner has opened the path by the time the
 * device runs, so `file` is a `Source`.
 */
export function file<Shape extends z.ZodRawShape = Record<never, never>>(
  shape: Shape = {} as Shape,
): z.ZodObject<FileShape & Shape, z.core.$strict> {
  const base: FileShape = {
    file: z.custom<Source>((value) => value instanceof Source, "Expected a path")
      .meta({ type: "string", description: "A path, relative to the scenario" }),
    encoding: z.string().describe("Its text encoding, if detection guesses wrong").optional(),
  };
  return noted(z.strictObject({ ...base, ...shape }), { label: "file" });
}

/**
 * A library value such as a `Picture` or a `Trace`: an output, or an input that a notebook or an
 * earlier stage of a chain supplies.
 */
export function value<T>(label: string, test: (value: unknown) => value is T): z.ZodType<T, T> {
  // YAML cannot spell such a value, so in the JSON Schema it matches nothing.
  return noted(z.custom<T>(test, `Expected ${label}`).meta({ not: {} }), { label });
}

/** An instance of a library class. See `value`. */
export function instance<T>(label: string, type: new (...args: never[]) => T): z.ZodType<T, T> {
  return value(label, (candidate): candidate is T => candidate instanceof type);
}

/** A numeric output in `unit`. */
export function measured(unit: Unit): z.ZodNumber {
  return noted(z.number(), { unit });
}

/** An output of bytes. Scenarios give and see it as hex. */
export function bytes(): z.ZodType<Uint8Array, Uint8Array> {
  return noted(instance<Uint8Array>("hex", Uint8Array), { hex: true });
}

/**
 * Lets `save` and golden files write an output in its own formats. Pictures, clips, traces,
 * waveforms, text, bytes, JSON and CSV need no such declaration.
 */
export function savedAs<T extends z.ZodType>(schema: T, writers: Writers<z.output<T>>): T {
  return noted(schema, { writers });
}
