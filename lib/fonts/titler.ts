/**
 * Rasterlab Titler: 253 glyphs of 12 dots by 18, in place of the PCA8515's lost mask ROM. See
 * NOTICE-titler.txt for its source and licence.
 * @module
 */
import { InputError } from "../signal/errors.ts";
import { Bitmap } from "../signal/image.ts";
import GLYPH_LINES from "./titler-glyphs.txt" with { type: "text" };

/** The size of a glyph, in dots. */
export const CELL = { width: 12, height: 18 } as const;
/** Codes 00h to FCh have glyphs. */
export const GLYPH_COUNT = 253;
/** The last glyph, which the editor shows as its cursor. */
export const CURSOR = GLYPH_COUNT - 1;

/** Each line is a code point, a colon, and three hex digits for each row of dots. */
const LINES = GLYPH_LINES.trim().split(/\r?\n/);

/** The character that each code stands for. */
export const CHARACTERS: readonly string[] = LINES
  .map((line) => String.fromCodePoint(parseInt(line, 16)));

const CODES: ReadonlyMap<string, number> = new Map(CHARACTERS.map((one, code) => [one, code]));
const LOOKALIKES: ReadonlyMap<string, string> = new Map(
  ["‘'", "—–", "−-", "μµ", "►▶", "◄◀", "✔✓", "✘✗", "⏹■", "⏺●", "❤♥", "\u00a0 "]
    .map((pair) => [pair[0]!, pair[1]!]),
);

/** The codes that spell a line of text. */
export function codesOf(text: string): number[] {
  // Variation selectors only choose between the text and emoji forms of an icon.
  return Array.from(text.normalize("NFC").replace(/[\ufe0e\ufe0f]/g, ""), (character) => {
    const code = CODES.get(LOOKALIKES.get(character) ?? character);
    if (code !== undefined) return code;
    throw new InputError(`Cannot show ${JSON.stringify(character)}: the ROM has no such glyph`);
  });
}

/** 18 rows for each of 256 codes, with the leftmost dot in bit 11. Codes past FCh are empty. */
export function builtInRom(): Uint16Array {
  return Uint16Array.from({ length: 256 * CELL.height }, (_, at) => {
    const from = 6 + at % CELL.height * 3;
    return parseInt(LINES[Math.floor(at / CELL.height)]?.slice(from, from + 3) ?? "0", 16);
  });
}

/** A ROM as a sheet of 16 by 16 cells, black on white. */
export function romToSheet(rom: Uint16Array): Bitmap {
  const sheet = new Bitmap(16 * CELL.width, 16 * CELL.height);
  rom.forEach((dots, at) => {
    const code = Math.floor(at / CELL.height), y = (code >> 4) * CELL.height + at % CELL.height;
    for (let x = 0; x < CELL.width; x++) {
      sheet.set(code % 16 * CELL.width + x, y, dots << x & 0x800);
    }
  });
  return sheet;
}

/** Reads cells row by row from code 00h. The rarer of black and white is the ink. */
export function romFromSheet(sheet: Bitmap): Uint16Array {
  const across = sheet.width / CELL.width, down = sheet.height / CELL.height;
  if (!Number.isInteger(across) || !Number.isInteger(down) || across * down > 256) {
    throw new InputError(
      `Cannot use a ${sheet.width}x${sheet.height} picture as the ROM: ` +
        "expected up to 256 cells of 12x18 with no gaps, such as 192x288",
    );
  }
  const rom = new Uint16Array(256 * CELL.height);
  const used = rom.subarray(0, Math.min(across * down, GLYPH_COUNT) * CELL.height);
  let black = 0;
  used.forEach((_, at) => {
    const code = Math.floor(at / CELL.height);
    const y = Math.floor(code / across) * CELL.height + at % CELL.height;
    for (let x = 0; x < CELL.width; x++) {
      const dot = sheet.get(code % across * CELL.width + x, y);
      used[at]! |= dot << CELL.width - 1 - x;
      black += dot;
    }
  });
  if (black > used.length * CELL.width / 2) used.forEach((dots, at) => used[at] = dots ^ 0xfff);
  return rom;
}
