/**
 * Every device by name. Each is loaded when it is first wanted.
 * @module
 */
import { InputError, unknownName } from "../signal/errors.ts";
import type { Device } from "./define.ts";

const DEVICES = new Map<string, () => Promise<{ default: Device }>>([
  ["vga-monitor", () => import("./vga-monitor/device.ts")],
  ["vga-text", () => import("./vga-text/device.ts")],
  ["t4", () => import("./t4/device.ts")],
  ["triangle-machine", () => import("./triangle-machine/device.ts")],
  ["signal-generator", () => import("./signal-generator/device.ts")],
  ["channel", () => import("./channel/device.ts")],
  ["tv", () => import("./tv/device.ts")],
  ["picture-caption", () => import("./picture-caption/device.ts")],
  ["picture-inserter", () => import("./picture-caption/inserter-device.ts")],
  ["picture-receiver", () => import("./picture-caption/receiver-device.ts")],
  ["cea608", () => import("./cea608/device.ts")],
  ["caption-inserter", () => import("./caption-inserter/device.ts")],
  ["caption-slicer", () => import("./caption-slicer/device.ts")],
  ["caption-decoder", () => import("./caption-decoder/device.ts")],
  ["titler", () => import("./titler/device.ts")],
  ["logic-analyzer", () => import("./logic-analyzer/device.ts")],
]);

/** The names that a scenario's `device` can take. */
export function deviceNames(): string[] {
  return [...DEVICES.keys()];
}

/** The declaration of a device. */
export async function loadDevice(name: string): Promise<Device> {
  const load = DEVICES.get(name.toLowerCase());
  if (!load) throw new InputError(unknownName("device", name, DEVICES.keys()));
  return (await load()).default;
}

/** Makes a device of your own known to the scenarios that this process runs. */
export function registerDevice(device: Device): void {
  if (!/^[a-z][a-z0-9-]*$/.test(device.name)) {
    throw new InputError(`Cannot add device "${device.name}": use a-z, digits and hyphens`);
  }
  if (DEVICES.has(device.name)) {
    throw new InputError(`Cannot add device "${device.name}": the name is taken`);
  }
  DEVICES.set(device.name, () => Promise.resolve({ default: device }));
}
