/**
 * Sets a cue on the caption grid: wraps it to 32 columns, places it, and spells each row in codes.
 * A change of style costs a column, so it falls between words, where a space would be anyway.
 * @module
 */
import { type CaptionLanguage, hasThai, markLevel } from "./characters.ts";
import { CODE, type Color, COLORS, COLUMNS, type Pen, ROWS } from "./codes.ts";
import { type CaptionStyle, type CueLine, type CuePlace, SAFE_AREA, textOf } from "./cue.ts";
import { codesOf, standIn } from "./spelling.ts";

/** A decoder need not show more rows at once: 47 CFR 15.119 (d)(1). */
export const MOST_ROWS = 4;

/** The attributes that the channel can carry. */
interface Look {
  color: Color;
  italic: boolean;
  underline: boolean;
  flash: boolean;
}

/** Text that is not broken. Each cell is a character with its marks. */
interface Word {
  cells: string[];
  look: Look;
  /** The spaces before it. Thai words have none. */
  gap: number;
}

/** A row of words, and its place if the cue gave it one. */
export interface SetRow {
  words: Word[];
  row?: number;
  column?: number;
}

/** Hears of a character that cannot be sent, and of what is sent instead. */
export type Substituted = (character: string, instead: string) => void;

const COMMON_COLORS: ReadonlyMap<string, Color> = new Map([
  ["orange", "yellow"],
  ["gold", "yellow"],
  ["purple", "magenta"],
  ["pink", "magenta"],
  ["teal", "cyan"],
]);

function colorOf(written: string = "white"): Color {
  if (written[0] !== "#") {
    return COLORS.slice(0, 7).find((name) => name === written) ?? COMMON_COLORS.get(written) ??
      "white";
  }
  const levels = [1, 3, 5].map((at) => parseInt(written.slice(at, at + 2), 16));
  const bits = levels.reduce((sum, level) => sum * 2 + Number(level > Math.max(...levels) / 2), 0);
  return (["white", "blue", "green", "cyan", "red", "magenta", "yellow", "white"] as const)[bits]!;
}

function lookOf({ color, italic = false, underline = false, flash = false }: CaptionStyle): Look {
  return { color: colorOf(color), italic, underline, flash };
}

/** The spacing codes that change one look to another, in the order of 47 CFR 15.119 (h)(1)(iv). */
function changeCodes(from: Look, to: Look): number[] {
  const { color, underline } = to, codes: number[] = [];
  const differs = from.italic !== to.italic || from.underline !== underline ||
    (from.flash && !to.flash);
  if (from.color !== color || (differs && !to.italic)) {
    codes.push(CODE.midRow({ color, underline }));
  }
  if (to.italic && (differs || codes.length > 0)) codes.push(CODE.midRow({ underline }));
  if (to.flash && (!from.flash || codes.length > 0)) codes.push(CODE.command("FON"));
  return codes;
}

/** The most of `look` that a preamble can set, and the codes that must follow for the rest. */
function opening(look: Look, atMargin: boolean): { pen: Pen; codes: number[] } {
  const { underline } = look, color = atMargin ? look.color : "white";
  const italic = atMargin && look.italic && color === "white";
  const codes = changeCodes({ color, italic, underline, flash: false }, look);
  return { pen: italic ? { underline } : { color, underline }, codes };
}

let thaiWords: Intl.Segmenter | undefined;

function wordsOf(line: CueLine, language: CaptionLanguage, substituted: Substituted): Word[] {
  let text = "";
  const looks: Look[] = [];
  for (const span of line.spans) {
    const look = lookOf(span.style);
    for (const character of span.text.normalize("NFC").replace(/[^\S\ufeff]/g, " ")) {
      const sent = codesOf(character, language) ? character : standIn(character, language);
      if (sent === undefined || (sent && /\p{L}/u.test(character) && sent !== character)) {
        substituted(character, sent ?? "");
      }
      text += sent ?? "";
      while (looks.length < text.length) looks.push(look);
    }
  }
  const words: Word[] = [];
  for (const { 1: spaces, 2: run, index } of text.matchAll(/( *)([^ ]+)| +$/g)) {
    if (!run) break;
    const parts = hasThai(run)
      ? [...(thaiWords ??= new Intl.Segmenter("th", { granularity: "word" })).segment(run)]
      : [{ segment: run, index: 0 }];
    for (const part of parts) {
      const letter = Math.max(0, part.segment.search(/[\p{L}\p{N}]/u));
      const look = looks[index + spaces!.length + part.index + letter]!, cells: string[] = [];
      for (const character of part.segment) {
        if (markLevel(character) && cells.length > 0) cells[cells.length - 1] += character;
        else cells.push(character);
      }
      // A word longer than a row is cut.
      const most = COLUMNS - opening(look, true).codes.length;
      for (let at = 0; at < cells.length; at += most) {
        const gap = part.index + at > 0 ? 0 : Math.max(1, spaces!.length);
        words.push({ cells: cells.slice(at, at + most), look, gap });
      }
    }
  }
  return words;
}

/** The columns that a word adds to a row, after `previous` or at the margin. */
function advance(word: Word, previous: Word | undefined): number {
  return word.cells.length +
    (previous
      ? Math.max(word.gap, changeCodes(previous.look, word.look).length)
      : opening(word.look, true).codes.length);
}

function widthOf(words: readonly Word[]): number {
  return words.reduce((sum, word, at) => sum + advance(word, words[at - 1]), 0);
}

function fill(words: readonly Word[], columns: number): Word[][] {
  const rows: Word[][] = [];
  let used = Infinity;
  for (const word of words) {
    used += advance(word, rows.at(-1)?.at(-1));
    if (used <= columns) rows.at(-1)!.push(word);
    else {
      rows.push([word]);
      used = advance(word, undefined);
    }
  }
  return rows;
}

/** The fewest rows, made as even as they can be. */
function wrap(words: readonly Word[]): Word[][] {
  let best = fill(words, COLUMNS);
  for (let columns = COLUMNS - 1; best.length > 1 && columns > 0; columns--) {
    const narrower = fill(words, columns);
    if (narrower.length > best.length) break;
    best = narrower;
  }
  return best;
}

/** A cue's rows. Its own line breaks stay if they can; a new speaker's always does. */
export function setRows(
  lines: readonly CueLine[],
  language: CaptionLanguage,
  substituted: Substituted,
): SetRow[] {
  const rows = lines.map((line) => ({ ...line, words: wordsOf(line, language, substituted) }))
    .filter(({ words }) => words.length > 0);
  const fits = rows.every(({ words }) => widthOf(words) <= COLUMNS);
  if (fits && rows.length <= MOST_ROWS) return rows;
  const paragraphs: Word[][] = [];
  for (const row of rows) {
    if (paragraphs.length === 0 || /^([-–—♪[(]|>>)/.test(textOf(row))) paragraphs.push([]);
    for (const word of row.words) paragraphs.at(-1)!.push(word);
  }
  const wrapped = paragraphs.flatMap(wrap).map((words) => ({ words }));
  return fits && wrapped.length > MOST_ROWS ? rows : wrapped;
}

/** The row of the first of `count` lines. */
export function firstRow({ top }: CuePlace, count: number): number {
  const wanted = 1 + Math.round(((top ?? 1) - SAFE_AREA.margin) / SAFE_AREA.size * ROWS);
  return Math.max(1, Math.min(wanted, ROWS - count + 1));
}

function firstColumn({ across, align = "center" }: CuePlace, width: number): number {
  const share = { left: 0, center: 0.5, right: 1 }[align];
  const anchor = across === undefined ? share : (across - SAFE_AREA.margin) / SAFE_AREA.size;
  return 1 + Math.round(anchor * COLUMNS - share * width - 0.01);
}

/** The codes that address a row and write it. Values over FF are control pairs, for CC1. */
export function spellRow(
  { words, column }: SetRow,
  row: number,
  place: CuePlace,
  language: CaptionLanguage,
): number[] {
  const { look } = words[0]!, atMargin = opening(look, true), indented = opening(look, false);
  const width = widthOf(words) - atMargin.codes.length;
  const blanks = Math.min((column ?? firstColumn(place, width)) - 1, COLUMNS - width);
  const { pen, codes: lead } = blanks < 4 + indented.codes.length ? atMargin : indented;
  const skip = Math.max(0, blanks - lead.length), indent = lead === atMargin.codes ? 0 : skip & ~3;
  const codes = [CODE.preamble(row, indent, pen)];
  for (let rest = skip - indent; rest > 0; rest -= 3) codes.push(CODE.tab(Math.min(3, rest)));
  codes.push(...lead);
  words.forEach((word, at) => {
    const change = at > 0 ? changeCodes(words[at - 1]!.look, word.look) : [];
    for (let gap = change.length; at > 0 && gap < word.gap; gap++) codes.push(0x20);
    codes.push(...change);
    for (const character of word.cells.join("")) codes.push(...codesOf(character, language)!);
  });
  return codes;
}
