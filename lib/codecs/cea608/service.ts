/**
 * One caption or text channel: its cursor, its style and its memories. Paragraph numbers are those
 * of 47 CFR 15.119.
 * @module
 */
import { markLevel } from "./characters.ts";
import { type Command, type Control, type Pen, ROWS } from "./codes.ts";
import { type Cell, Page } from "./page.ts";

export type Style = "pop-on" | "roll-up" | "paint-on" | "text";

/** What one pair did, as bits. Cues are cut, and warnings given, by these. */
export const Effect = {
  /** The displayed memory was swapped or erased. */
  REPLACED: 1,
  /** A displayed cell changed. */
  WROTE: 2,
  /** The first write after a preamble destroyed displayed text. */
  OVERWROTE: 4,
  /** A carriage return, or the command that opens a paint-on caption. */
  BROKE: 8,
  /** The roll-up window moved or changed size. */
  MOVED: 16,
  /** A character replaced the one in the last column. */
  OVERFLOWED: 32,
} as const;

export class Service {
  style: Style;
  displayed: Page = new Page();
  row: number;
  /** The `Effect` bits since the decoder last cleared them. */
  effects: number = 0;
  #hidden: Page = new Page();
  #column: number = 1;
  /** The last column has just been written, so the cursor is on that character, not after it. */
  #full: boolean = false;
  #depth: number = 2;
  /** A preamble's attributes, until the next character takes them. */
  #pen?: Pen;
  readonly #columns: number;

  /** Captions start as pop-on, so that a stream which never says so still works: (f)(2). */
  constructor(isText: boolean, columns: number) {
    this.style = isText ? "text" : "pop-on";
    this.row = isText ? 1 : ROWS;
    this.#columns = columns;
  }

  /** Shows a character, or stacks a Thai mark on the one before. */
  print(character: string): void {
    const level = markLevel(character);
    if (!level) return this.#put({ character });
    const column = this.#full ? this.#column : this.#column - 1;
    const base = this.#page.cell(this.row, column);
    if (base && !base.code) this.#set(column, { ...base, [level]: character });
  }

  control(code: Control): void {
    switch (code.kind) {
      case "command":
        return code.name === "FON" ? this.#put({ character: " ", code }) : this.#command(code.name);
      case "preamble":
        if (this.style === "roll-up") this.#placeWindow(code.row, this.#depth);
        else if (this.style !== "text") this.row = code.row;
        this.#moveTo(code.column);
        this.#pen = code.pen;
        return;
      case "tab":
        return this.#moveTo(Math.min(this.#column + code.columns, this.#columns));
      case "special":
        return this.#put({ character: code.character });
      case "mid-row":
      case "transparent-space":
        return this.#put({ character: " ", code });
      // The optional codes of CEA-608 each follow a stand-in for older decoders, and replace it.
      case "extended":
        return this.#replace({ character: code.character });
      case "background":
      case "black":
        return this.#replace({ character: " ", code });
    }
  }

  get #page(): Page {
    return this.style === "pop-on" ? this.#hidden : this.displayed;
  }

  #command(name: Command): void {
    switch (name) {
      case "RCL":
        this.style = "pop-on";
        return;
      case "RDC":
        this.style = "paint-on";
        this.effects |= Effect.BROKE;
        return;
      case "RU2":
      case "RU3":
      case "RU4":
        return this.#rollUp(Number(name[2]));
      case "EOC":
        [this.displayed, this.#hidden] = [this.#hidden, this.displayed];
        this.style = "pop-on";
        this.effects |= Effect.REPLACED;
        return this.#startRow(this.row);
      case "EDM":
        return this.#eraseDisplayed();
      case "ENM":
        return this.#hidden.erase();
      case "TR":
        this.#eraseDisplayed();
        return this.#startRow(1);
      case "CR":
        return this.#carriageReturn();
      case "BS":
        if (this.#column === 1) return;
        this.#moveTo(this.#column - 1);
        this.#pen ??= this.#page.cell(this.row, this.#column)?.pen;
        return this.#set(this.#column, undefined);
      case "DER":
        this.#full = false;
        if (this.#page.eraseFrom(this.row, this.#column) && this.style !== "pop-on") {
          this.effects |= Effect.WROTE | (this.#pen ? Effect.OVERWROTE : 0);
        }
    }
  }

  #moveTo(column: number): void {
    this.#column = column;
    this.#full = false;
  }

  #startRow(row: number): void {
    this.row = row;
    this.#pen = undefined;
    this.#moveTo(1);
  }

  #set(column: number, cell: Cell | undefined): void {
    this.#page.set(this.row, column, cell);
    if (this.style !== "pop-on") this.effects |= Effect.WROTE;
  }

  #put(cell: Cell): void {
    const column = this.#column, old = this.#page.cell(this.row, column);
    if (this.#full && cell.character !== " ") this.effects |= Effect.OVERFLOWED;
    if (this.#pen && old && this.style !== "pop-on") this.effects |= Effect.OVERWROTE;
    // A preamble in the midst of a row of characters changes no attribute: (h)(1)(i).
    cell.pen = this.#pen && !this.#page.cell(this.row, column - 1) ? this.#pen : old?.pen;
    this.#pen = undefined;
    this.#set(column, cell);
    if (column < this.#columns) this.#column++;
    else this.#full = true;
  }

  #replace(cell: Cell): void {
    this.#moveTo(this.#full ? this.#column : Math.max(1, this.#column - 1));
    this.#put(cell);
  }

  #eraseDisplayed(): void {
    this.displayed.erase();
    this.effects |= Effect.REPLACED;
  }

  #rollUp(depth: number): void {
    // Already rolling, the cursor stays, so that an interrupted row resumes in place: (f)(1)(ix).
    if (this.style !== "roll-up") {
      this.style = "roll-up";
      this.#eraseDisplayed();
      this.#hidden.erase();
      this.#startRow(ROWS);
    }
    this.#placeWindow(this.row, depth);
  }

  /** Moves the window intact, (f)(1)(ii), but no higher than leaves room for all of its rows. */
  #placeWindow(baseRow: number, depth: number): void {
    const base = Math.max(baseRow, depth);
    if (base === this.row && depth === this.#depth) return;
    this.displayed.keep(this.row - depth + 1, this.row, base - this.row);
    [this.row, this.#depth] = [base, depth];
    this.effects |= Effect.MOVED;
  }

  #carriageReturn(): void {
    if (this.style === "pop-on" || this.style === "paint-on") return;
    this.effects |= Effect.BROKE;
    if (this.style === "text" && this.row < ROWS) return this.#startRow(this.row + 1);
    const depth = this.style === "text" ? ROWS : this.#depth;
    this.displayed.keep(this.row - depth + 2, this.row, -1);
    this.#startRow(this.row);
  }
}
