/**
 * Timed, styled text: what decoders and subtitle files give, and what the encoder takes.
 * @module
 */

/** How a stretch of text looks. What is left out is plain: white on solid black. */
export interface CaptionStyle {
  /** A name such as `yellow`, or `#rrggbb` from a subtitle file. */
  readonly color?: string;
  /** Slanted. */
  readonly italic?: boolean;
  /** Underlined. */
  readonly underline?: boolean;
  /** Only subtitle files have it. */
  readonly bold?: boolean;
  /** Blinking. */
  readonly flash?: boolean;
  /** A color's name, or `transparent`. */
  readonly background?: string;
  /** The picture shows through the background. */
  readonly translucent?: boolean;
}

/** Text in one style. */
export interface CueSpan {
  /** The characters. */
  readonly text: string;
  /** Their look. */
  readonly style: CaptionStyle;
}

/** One line of a cue. */
export interface CueLine {
  /** From left to right. */
  readonly spans: readonly CueSpan[];
  /** Its row on the caption grid, 1 to 15, if it has been given one. */
  readonly row?: number;
  /** The column of its first character, 1 to 32. */
  readonly column?: number;
}

/** Where a subtitle file asks for a cue. What is left out is at the bottom, centered. */
export interface CuePlace {
  /** The top of the first line, as a share of the picture's height. */
  readonly top?: number;
  /** The edge or middle that `align` names, as a share of the picture's width. */
  readonly across?: number;
  /** How the lines line up. */
  readonly align?: "left" | "center" | "right";
}

/** Text that is on screen for a time. */
export interface Cue {
  /** When it appears, in seconds. */
  readonly start: number;
  /** When it goes, in seconds. */
  readonly end: number;
  /** Its lines without styles, joined by newlines. */
  readonly text: string;
  /** The same text with styles and positions. Without this it is plain. */
  readonly lines?: readonly CueLine[];
  /** Where lines that have no row of their own go. */
  readonly place?: CuePlace;
}

/** The caption grid covers the middle 80% of the picture both ways: 47 CFR 15.119 (n)(12). */
export const SAFE_AREA = { margin: 0.1, size: 0.8 } as const;

/** A line without its styles. */
export function textOf(line: CueLine): string {
  return line.spans.map((span) => span.text).join("");
}

/** A cue's lines, whether or not it has styles. */
export function linesOf(cue: Cue): readonly CueLine[] {
  return cue.lines ?? cue.text.split("\n").map((text) => ({ spans: [{ text, style: {} }] }));
}

/** Whether two styles look the same. */
function sameStyle(a: CaptionStyle, b: CaptionStyle): boolean {
  return a === b || a.color === b.color && a.background === b.background &&
      !a.italic === !b.italic && !a.underline === !b.underline && !a.bold === !b.bold &&
      !a.flash === !b.flash && !a.translucent === !b.translucent;
}

/** Joins neighbours of one style, and drops the blanks at both ends. */
export function toSpans(pieces: readonly CueSpan[]): CueSpan[] {
  const spans: { text: string; style: CaptionStyle }[] = [];
  const end = pieces.findLastIndex((piece) => piece.text.trim() !== "") + 1;
  for (let at = 0; at < end; at++) {
    const { text, style } = pieces[at]!, last = spans.at(-1);
    if (last && sameStyle(last.style, style)) last.text += text;
    else if (last) spans.push({ text, style });
    else if (text.trim() !== "") spans.push({ text: text.trimStart(), style });
  }
  if (spans.length > 0) spans.at(-1)!.text = spans.at(-1)!.text.trimEnd();
  return spans;
}
