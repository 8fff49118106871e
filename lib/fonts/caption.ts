/**
 * Rasterlab Caption: a Latin and Thai font of 16 dots by 32 lines, with every CEA-608 character.
 * See NOTICE-caption.txt for its sources and their licences.
 * @module
 */
import GLYPH_LINES from "./caption-glyphs.txt" with { type: "text" };

/** The size of every glyph, in dots and lines. */
export const CAPTION_CELL = { width: 16, height: 32 } as const;

/** Each line of the file is a code point, a colon, and four hex digits for each line of dots. */
const GLYPHS: ReadonlyMap<string, string> = new Map(
  GLYPH_LINES.trim().split(/\r?\n/).map((line) => [
    String.fromCodePoint(parseInt(line.slice(0, 4), 16)),
    line.slice(5),
  ]),
);

const TONE_MARK = /[\u0e48-\u0e4c]/;
const UPPER_MARK = /[\u0e31\u0e34-\u0e37\u0e47\u0e4d\u0e4e]/;
/** Lines by which a tone mark rises to clear a vowel above the letter. */
const TONE_LIFT = 6;

/**
 * The dots of one cell: a character and any Thai marks that stack on it, or marks alone. There is
 * one word for each line from the top, with bit 15 leftmost. An unknown character shows as a block.
 */
export function captionGlyph(cell: string): Uint16Array {
  const lines = new Uint16Array(CAPTION_CELL.height);
  for (const character of cell) {
    const digits = GLYPHS.get(character) ?? GLYPHS.get("█")!;
    const lift = TONE_MARK.test(character) && UPPER_MARK.test(cell) ? TONE_LIFT : 0;
    for (let line = lift; line < lines.length; line++) {
      lines[line - lift]! |= parseInt(digits.slice(line * 4, line * 4 + 4), 16);
    }
  }
  return lines;
}

/** Slants one line of a glyph: from 3 dots right at the top to 4 left at the bottom. */
export function italicDots(dots: number, line: number): number {
  return ((dots << 4) >> (7 - (line >> 2))) & 0xffff;
}

/** Underlines one line of a glyph. The rule breaks two dots from a stroke that crosses it. */
export function underlinedDots(dots: number, line: number): number {
  return line === 27 || line === 28 ? (dots | ~(dots << 2 | dots >> 2)) & 0xffff : dots;
}
