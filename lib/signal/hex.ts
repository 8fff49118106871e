/**
 * Bytes as hex text.
 * @module
 */
import { InputError } from "./errors.ts";

/** A number in upper-case hex, padded to `digits`. */
export function hex(value: number, digits: number = 2): string {
  return value.toString(16).toUpperCase().padStart(digits, "0");
}

/** Bytes in upper-case hex, with `separator` between them. */
export function toHex(bytes: Iterable<number>, separator: string = " "): string {
  return Array.from(bytes, (byte) => hex(byte)).join(separator);
}

/** Reads hex bytes in either case, with or without `0x`, spaces and commas between them. */
export function parseHex(text: string): Uint8Array {
  const groups = text.split(/[\s,]+/).filter(Boolean).map((group) => {
    const digits = group.replace(/^0x/i, "");
    if (/^[0-9a-f]+$/i.test(digits) && digits.length % 2 === 0) return digits;
    throw new InputError(
      `Cannot read "${group.slice(0, 40)}" as hex: expected two digits, 0-9 or A-F, for each byte`,
    );
  });
  return Uint8Array.fromHex(groups.join(""));
}
