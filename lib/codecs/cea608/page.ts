/**
 * One caption memory: 15 rows of cells, and how their attribute codes color the characters.
 * @module
 */
import { MARK_LEVELS, type MarkLevel } from "./characters.ts";
import { type Control, type Pen, ROWS } from "./codes.ts";
import { type CaptionStyle, type CueLine, type CueSpan, toSpans } from "./cue.ts";

/** What was addressed to one column. */
export interface Cell extends Partial<Record<MarkLevel, string>> {
  /** A space for an attribute code or a transparent space. */
  character: string;
  /** The code that fills the cell, if it is not a character. */
  code?: Control;
  /** The attributes of a preamble address code that take effect here. */
  pen?: Pen;
}

/** A row as it is seen: each column's character, with any Thai marks, or a hole in the box. */
export type ShownRow = readonly (CueSpan | undefined)[];

/** The attributes after a spacing code: 47 CFR 15.119 (h)(1)(ii) and (iii). */
function restyled(style: CaptionStyle, code: Control): CaptionStyle {
  switch (code.kind) {
    case "mid-row":
      return withPen(style, code.pen);
    case "black":
      return withPen(style, { color: "black", underline: code.underline });
    case "background": {
      const background = code.color === "black" ? undefined : code.color;
      return tidy({ ...style, background, translucent: code.translucent });
    }
    case "command":
      return { ...style, flash: true };
    default:
      return style;
  }
}

function withPen(style: CaptionStyle, { color, underline }: Pen): CaptionStyle {
  const kept = color === undefined ? style.color : color === "white" ? undefined : color;
  return tidy({ ...style, color: kept, italic: color === undefined, underline, flash: false });
}

function tidy(style: CaptionStyle): CaptionStyle {
  return Object.fromEntries(Object.entries(style).filter(([, value]) => value));
}

const PLAIN: CaptionStyle = {};

function show(cells: readonly (Cell | undefined)[]): ShownRow {
  let style = PLAIN;
  return Array.from(cells, (cell) => {
    if (!cell) return undefined;
    if (cell.pen) {
      style = cell.pen.color === "white" && !cell.pen.underline ? PLAIN : withPen(PLAIN, cell.pen);
    }
    if (cell.code?.kind === "transparent-space") return undefined;
    if (cell.code) style = restyled(style, cell.code);
    let text = cell.character;
    for (const level of MARK_LEVELS) text += cell[level] ?? "";
    return { text, style };
  });
}

/** Rows and columns count from 1. */
export class Page {
  #rows: (Cell | undefined)[][] = Array.from({ length: ROWS + 1 }, () => []);
  /** Each row's line, until the row changes: roll-up asks for the lines after every pair. */
  #lines: (CueLine | null | undefined)[] = [];

  cell(row: number, column: number): Cell | undefined {
    return this.#rows[row]![column - 1];
  }

  set(row: number, column: number, cell: Cell | undefined): void {
    this.#rows[row]![column - 1] = cell;
    this.#lines[row] = undefined;
  }

  /** Erases a row from `column` on. Says whether there was anything to erase. */
  eraseFrom(row: number, column: number): boolean {
    this.#lines[row] = undefined;
    return this.#rows[row]!.splice(column - 1).some(Boolean);
  }

  /** Moves rows `first` to `last` down by `shift`, and erases every other row. */
  keep(first: number, last: number, shift: number): void {
    this.#rows = this.#rows.map((_, row, rows) =>
      row - shift >= Math.max(1, first) && row - shift <= last ? rows[row - shift]! : []
    );
    this.#lines = [];
  }

  erase(): void {
    this.keep(1, 0, 0);
  }

  shown(row: number): ShownRow {
    return show(this.#rows[row]!);
  }

  /** The rows that have more than blanks, from the top. */
  lines(): CueLine[] {
    const lines: CueLine[] = [];
    for (let row = 1; row <= ROWS; row++) {
      if (this.#lines[row] === undefined) this.#lines[row] = this.#line(row);
      if (this.#lines[row]) lines.push(this.#lines[row]!);
    }
    return lines;
  }

  #line(row: number): CueLine | null {
    if (this.#rows[row]!.length === 0) return null;
    const cells = this.shown(row);
    const indent = cells.findIndex((cell) => cell !== undefined && cell.text !== " ");
    if (indent < 0) return null;
    let style = PLAIN;
    const pieces = cells.map((cell) => cell ? (style = cell.style, cell) : { text: " ", style });
    // A Thai mark may stand on a space, which is trimmed with the others.
    return {
      row,
      column: indent + (cells[indent]!.text[0] === " " ? 2 : 1),
      spans: toSpans(pieces),
    };
  }
}
