/**
 * The code words of ITU-T T.4 (Group 3), which T.6 (Group 4) shares, and lookup tables for them.
 * @module
 */
import { InputError, unknownName } from "../../signal/errors.ts";

/**
 * A fax coding. `t4-1d` codes runs only (MH), `t4-2d` codes most rows against the row above (MR),
 * and `t6` codes all of them so, with no end-of-line codes (MMR, Group 4).
 */
export type FaxCoding = "t4-1d" | "t4-2d" | "t6";

export const FAX_CODINGS = ["t6", "t4-2d", "t4-1d"] as const;

/** Notebook cells run without type checks, and a misspelt coding must not pass for another. */
export function checkCoding(name: string): asserts name is FaxCoding {
  if (FAX_CODINGS.some((coding) => coding === name)) return;
  throw new InputError(unknownName("coding", String(name), FAX_CODINGS));
}

/** Bytes of code for one picture. */
export const MAX_CODE_BYTES = 2 ** 27;

/** Runs of 0 to 63, eight on a line, then make-up codes for 64 to 1728 in steps of 64. */
const WHITE_WORDS = `
  00110101 000111 0111 1000 1011 1100 1110 1111
  10011 10100 00111 01000 001000 000011 110100 110101
  101010 101011 0100111 0001100 0001000 0010111 0000011 0000100
  0101000 0101011 0010011 0100100 0011000 00000010 00000011 00011010
  00011011 00010010 00010011 00010100 00010101 00010110 00010111 00101000
  00101001 00101010 00101011 00101100 00101101 00000100 00000101 00001010
  00001011 01010010 01010011 01010100 01010101 00100100 00100101 01011000
  01011001 01011010 01011011 01001010 01001011 00110010 00110011 00110100

  11011 10010 010111 0110111 00110110 00110111 01100100
  01100101 01101000 01100111 011001100 011001101 011010010 011010011
  011010100 011010101 011010110 011010111 011011000 011011001 011011010
  011011011 010011000 010011001 010011010 011000 010011011`;

const BLACK_WORDS = `
  0000110111 010 11 10 011 0011 0010 00011
  000101 000100 0000100 0000101 0000111 00000100 00000111 000011000
  0000010111 0000011000 0000001000 00001100111 00001101000 00001101100 00000110111 00000101000
  00000010111 00000011000 000011001010 000011001011
    000011001100 000011001101 000001101000 000001101001
  000001101010 000001101011 000011010010 000011010011
    000011010100 000011010101 000011010110 000011010111
  000001101100 000001101101 000011011010 000011011011
    000001010100 000001010101 000001010110 000001010111
  000001100100 000001100101 000001010010 000001010011
    000000100100 000000110111 000000111000 000000100111
  000000101000 000001011000 000001011001 000000101011
    000000101100 000001011010 000001100110 000001100111

  0000001111 000011001000 000011001001 000001011011 000000110011 000000110100 000000110101
  0000001101100 0000001101101 0000001001010 0000001001011 0000001001100 0000001001101 0000001110010
  0000001110011 0000001110100 0000001110101 0000001110110 0000001110111 0000001010010 0000001010011
  0000001010100 0000001010101 0000001011010 0000001011011 0000001100100 0000001100101`;

/** Make-up codes for 1792 to 2560, the same for both colors. */
const WIDE_WORDS = `
  00000001000 00000001100 00000001101 000000010010 000000010011 000000010100 000000010101
  000000010110 000000010111 000000011100 000000011101 000000011110 000000011111`;

export const LONGEST_MAKE_UP = 2560;

/** The two-dimensional modes. A vertical mode's place in the list, less 3, is a1 - b1. */
export const MODES = [
  ["VL3", "0000010"],
  ["VL2", "000010"],
  ["VL1", "010"],
  ["V0", "1"],
  ["VR1", "011"],
  ["VR2", "000011"],
  ["VR3", "0000011"],
  ["H", "001"],
  ["P", "0001"],
] as const;
export const HORIZONTAL = 7, PASS = 8, NO_MODE = 9;

/** End of line is eleven zeros and a one. Two end a T.6 picture, and six a T.4 page. */
export const EOL_BITS = 12, EOLS_IN_RTC = 6;

/** Every table entry is a value shifted up by 4, over a length in bits. */
function entry(value: number, word: string): number {
  return value << 4 | word.length;
}

/** Enters a word under each index of `bits` bits that starts with it. */
function enter(table: Uint16Array, bits: number, word: string, value: number): void {
  const spare = bits - word.length, first = parseInt(word, 2) << spare;
  table.fill(entry(value, word), first, first + (1 << spare));
}

/** The word for a mode. */
export const MODE_CODES = Uint16Array.from(MODES, ([, word]) => entry(parseInt(word, 2), word));
/** The mode that the next 7 bits start with. */
export const MODE_LOOKUP = new Uint16Array(1 << 7).fill(NO_MODE << 4);
MODES.forEach(([, word], mode) => enter(MODE_LOOKUP, 7, word, mode));

/** The word at `color << 7 | index`: the index is a run below 64, or 63 + run / 64. */
export const RUN_CODES = new Int32Array(2 << 7);
/** The run at `color << 13 | the next 13 bits`, or 0 if they start with no word. */
export const RUN_LOOKUP = new Uint16Array(2 << 13);
[WHITE_WORDS, BLACK_WORDS].forEach((words, color) => {
  (words + WIDE_WORDS).trim().split(/\s+/).forEach((word, index) => {
    RUN_CODES[color << 7 | index] = entry(parseInt(word, 2), word);
    enter(RUN_LOOKUP.subarray(color << 13), 13, word, index < 64 ? index : (index - 63) * 64);
  });
});
