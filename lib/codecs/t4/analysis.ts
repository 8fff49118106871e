/**
 * Where the bits of a code stream go: by row, by mode and word by word.
 * @module
 */
import type { Bitmap } from "../../signal/image.ts";
import type { FaxCoding } from "./codes.ts";
import { decodeFax, type FaxMode, type FaxWord } from "./decoder.ts";
import type { FaxCode } from "./encoder.ts";

/** A picture with its code. */
export interface CodedPage extends FaxCode {
  picture: Bitmap;
  coding: FaxCoding;
  splitLongRuns?: boolean;
}

export const CODING_NAMES: Readonly<Record<FaxCoding, string>> = {
  "t4-1d": "T.4 one-dimensional",
  "t4-2d": "T.4 two-dimensional",
  "t6": "T.6 (Group 4)",
};

export type ModeFamily = "vertical" | "horizontal" | "pass" | "run" | "eol";

function familyOf(mode: FaxMode): ModeFamily {
  if (mode === "H") return "horizontal";
  if (mode === "P") return "pass";
  return mode === "run" ? mode : mode === "EOL" ? "eol" : "vertical";
}

/** Plays a page's code, word by word. */
export function forEachWord(page: CodedPage, onWord: (word: FaxWord) => void): void {
  const { picture: { width, height }, data, coding, splitLongRuns } = page;
  decodeFax(data, { width, height, coding, splitLongRuns, onWord });
}

/** Pixels for each bit of code, over all pages. */
export function ratioOf(pages: readonly CodedPage[]): number {
  const pixels = pages.reduce((sum, { picture }) => sum + picture.width * picture.height, 0);
  return pixels / pages.reduce((sum, page) => sum + page.bits, 0);
}

/** Adds up `amount` over the words of each family of modes. */
export function sumByMode(
  pages: readonly CodedPage[],
  amount: (word: FaxWord) => number,
): Record<ModeFamily, number> {
  const sums = { vertical: 0, horizontal: 0, pass: 0, run: 0, eol: 0 };
  for (const page of pages) forEachWord(page, (word) => sums[familyOf(word.mode)] += amount(word));
  return sums;
}

/** Each row's steps as textbooks write them, `H(50,10) V0`, and the bits of each step. */
export function spellRows(page: CodedPage): { modes: string; code: string }[] {
  const rows = Array.from(page.rowBits, () => ({ modes: [] as string[], code: [] as string[] }));
  forEachWord(page, ({ mode, y, from, middle, to, bit, bits }) => {
    const { modes, code } = rows[y]!;
    if (mode === "H") modes.push(`H(${middle - from},${to - middle})`);
    else if (mode !== "run") modes.push(mode);
    else modes.push("WB"[(modes.length - (modes[0] === "EOL" ? 1 : 0)) % 2]! + (to - from));
    code.push(spellBits(page.data, bit, bit + bits));
  });
  return rows.map(({ modes, code }) => ({ modes: modes.join(" "), code: code.join(" ") }));
}

/** Part of a stream as ones and zeros. */
export function spellBits(data: Uint8Array, from: number, to: number): string {
  let text = "";
  for (let at = from; at < to; at++) text += data[at >> 3]! >> (~at & 7) & 1;
  return text;
}
