/**
 * What devices with serial buses share: the usual names of the wires, and how errors are told.
 * @module
 */
import type { BusError } from "../../buses/serial.ts";
import type { PinRole } from "../../signal/pins.ts";
import { formatQuantity } from "../../signal/quantity.ts";

const I2C = ["i2c", "iic", "twi", "ddc"], PS2 = ["ps2", "ps", "2", "kbd", "kb", "keyboard"];

/** Each bus's wires, the clock first. */
export const BUS_PINS = {
  i2c: {
    scl: { names: ["scl", "sclk", "sck", "clock", "clk"], prefixes: I2C },
    sda: { names: ["sda", "sdat", "data", "dat"], prefixes: I2C },
  },
  uart: {
    data: {
      names: ["tx", "txd", "rx", "rxd", "uart", "serial", "data"],
      prefixes: ["uart", "serial", "ser"],
    },
  },
  ps2: {
    clock: { names: ["clock", "clk", "ps2c", "kclk"], prefixes: PS2 },
    data: { names: ["data", "dat", "ps2d", "kdat"], prefixes: PS2 },
  },
} as const satisfies Record<string, Record<string, PinRole>>;

const ERRORS_TOLD = 5;

/** The first few errors as warnings, each with its time. */
export function busWarnings(bus: string, errors: readonly BusError[]): string[] {
  const told = errors.slice(0, ERRORS_TOLD)
    .map(({ time, message }) => `${bus} error at ${formatQuantity(time, "s", 7)}: ${message}`);
  const rest = errors.length - told.length;
  return rest ? [...told, `${bus}: ${rest} more errors follow`] : told;
}
