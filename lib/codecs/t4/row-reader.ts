/**
 * Reads the code words of one row into a list of changes. The bytes are followed by zeros, which
 * are no code word, so the loops need not look for the end of the data.
 * @module
 */
import * as changes from "./changes.ts";
import * as codes from "./codes.ts";

// Local constants are folded into compiled loops; imported ones are loaded at every use.
const { closeChanges, FIRST, newChanges } = changes;
const { HORIZONTAL, MODE_LOOKUP, NO_MODE, PASS, RUN_LOOKUP } = codes;

/** In the log: a run of a one-dimensional row. */
export const RUN = NO_MODE;
/** Zero bytes that must follow the data. */
export const SLACK_BYTES = 12;

/** Why a row could not be read. */
export interface Fault {
  why: string;
  /** The first bit of the word at fault. */
  at: number;
  /** The bits up to here were looked at. If some have not arrived, the row may yet be good. */
  seen: number;
}

export class RowReader {
  view: DataView = new DataView(new ArrayBuffer(SLACK_BYTES));
  /** The next bit. */
  at = 0;
  /** The row that was read last, and the next free place in it. */
  row: Int32Array;
  end = FIRST;
  fault: Fault | undefined;
  /** If set, gets four numbers for each word: mode, a1, the new a0 and the bit after it. */
  log: number[] | undefined;
  #above: Int32Array;
  #emptyRuns = 0;
  readonly #width: number;
  readonly #split: boolean;

  constructor(width: number, splitLongRuns: boolean) {
    this.#width = width;
    this.#split = splitLongRuns;
    this.row = newChanges(width);
    this.#above = newChanges(width);
  }

  /** At least 25 bits from `at`, at the top of a word. */
  peek(at: number): number {
    return this.view.getInt32(at >> 3) << (at & 7);
  }

  /** Reads a row, or sets `fault`. */
  read(oneDimensional: boolean): void {
    this.fault = undefined;
    this.#emptyRuns = 0;
    if (this.log) this.log.length = 0;
    const end = oneDimensional ? this.#runs() : this.#modes();
    if (end >= 0) closeChanges(this.row, this.end = end, this.#width);
  }

  /** Makes the row that was read the reference for the next. */
  accept(): void {
    const { row } = this;
    this.row = this.#above;
    this.#above = row;
  }

  #fail(why: string, at: number, seen: number): -1 {
    this.fault = { why, at, seen };
    return -1;
  }

  #unknown(what: string, at: number, longest: number, column: number): -1 {
    const bits = this.peek(at), word = (bits >>> -longest).toString(2).padStart(longest, "0");
    const why = bits >>> 21 === 0
      ? `the row stops after ${Math.max(column, 0)} of ${this.#width} pixels`
      : word === "0000001"
      ? "0000001 starts an extension, such as uncompressed mode, which is not read"
      : `${word} does not start with ${what}`;
    return this.#fail(why, at, at + longest);
  }

  #overrun(column: number, at: number, seen: number): -1 {
    return this.#fail(`the row reaches ${column} pixels and the width is ${this.#width}`, at, seen);
  }

  /** The column where the run that starts at `from` ends, or -1. */
  #run(from: number, color: number, oneWord: boolean): number {
    for (let at = this.at;;) {
      const entry = RUN_LOOKUP[color << 13 | this.peek(at) >>> 19]!, next = at + (entry & 15);
      if (entry === 0) return this.#unknown(`a ${color ? "black" : "white"} run`, at, 13, from);
      from += entry >> 4;
      if (from > this.#width) return this.#overrun(from, at, next);
      at = next;
      if (entry < 64 << 4 || oneWord) {
        this.at = at;
        return from;
      }
    }
  }

  /**
   * Adds a change. The standard has no empty run inside a row, but some coders send them and let
   * the next row refer to them, so they stay in the list, as they do in libtiff. Those that the
   * split of long runs makes are no changes, and undo the one before.
   */
  #add(end: number, column: number): number {
    if (this.row[end - 1] === column) {
      if (++this.#emptyRuns > this.#width + 2) {
        return this.#fail("the row has more empty runs than pixels", this.at, this.at);
      }
      if (this.#split) return end - 1;
    }
    this.row[end] = column;
    return end + 1;
  }

  #runs(): number {
    let end = FIRST;
    for (let a0 = 0; a0 < this.#width;) {
      a0 = this.#run(a0, end & 1, false);
      if (a0 < 0 || (end = this.#add(end, a0)) < 0) return -1;
      this.log?.push(RUN, a0, a0, this.at);
    }
    return end;
  }

  /** The hot loop. `| 0` tells the compiler that a field holds a small integer. */
  #modes(): number {
    const { view, row, log } = this, above = this.#above, width = this.#width | 0;
    let end = FIRST, at = this.at | 0;
    for (let a0 = -1, b = FIRST; a0 < width;) {
      let b1 = above[b]!;
      while (b1 <= a0) b1 = above[b += 2]!;
      let bits = view.getInt32(at >> 3) << (at & 7);
      if (bits < 0 && log === undefined) {
        // V0 is the commonest word, and a string of them copies the row above.
        const first = b;
        do row[end++] = a0 = b1; while ((b1 = above[++b]!) > a0 && (bits <<= 1) < 0);
        at += b - first;
        continue;
      }
      const entry = MODE_LOOKUP[bits >>> 25]!;
      const mode = entry >> 4, start = at;
      let a1 = b1 + mode - 3;
      at += entry & 15;
      if (mode < HORIZONTAL) {
        if (a1 > a0 && a1 <= width) row[end++] = a1;
        else {
          if (a1 > width) return this.#overrun(a1, start, at);
          if (a1 < a0 || a1 < 0) {
            return this.#fail(`${codes.MODES[mode]![0]} goes back to column ${a1}`, start, at);
          }
          this.at = at;
          if ((end = this.#add(end, a1)) < 0) return -1;
        }
        a0 = a1;
        b += (a1 - above[b - 1]!) >> 31 | 1; // back one if that change is still ahead, else on one
      } else if (mode === HORIZONTAL) {
        const color = (end & 1) << 13;
        const one = RUN_LOOKUP[color | bits << 3 >>> 19]!, next = at + (one & 15);
        const two = RUN_LOOKUP[color ^ 1 << 13 | view.getInt32(next >> 3) << (next & 7) >>> 19]!;
        const first = one >> 4, second = two >> 4;
        // Two runs of 1 to 63 inside the row are the usual case, and need no further checks.
        const short = first > 0 && second > 0 && (first | second) < 64;
        if (short && a0 >= 0 && a0 + first + second <= width && log === undefined) {
          row[end++] = a0 += first;
          row[end++] = a0 += second;
          at = next + (two & 15);
          continue;
        }
        this.at = at;
        a1 = this.#run(Math.max(a0, 0), end & 1, this.#split);
        if (a1 < 0 || (end = this.#add(end, a1)) < 0) return -1;
        a0 = this.#run(a1, end & 1, this.#split);
        if (a0 < 0 || (end = this.#add(end, a0)) < 0) return -1;
        at = this.at | 0;
      } else if (mode === PASS) a0 = a1 = above[b + 1]!;
      else return this.#unknown("a mode", at, 7, a0);
      if (log !== undefined) log.push(mode, a1, a0, at);
    }
    this.at = at;
    return end;
  }
}
