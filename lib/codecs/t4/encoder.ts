/**
 * The fax coder: T.4 one- and two-dimensional, and T.6.
 * @module
 */
import { InputError } from "../../signal/errors.ts";
import type { Bitmap } from "../../signal/image.ts";
import { findChanges, FIRST, newChanges } from "./changes.ts";
import * as codes from "./codes.ts";
import { checkCoding, type FaxCoding } from "./codes.ts";

// Local constants are folded into compiled loops; imported ones are loaded at every use.
const { EOL_BITS, EOLS_IN_RTC, HORIZONTAL, LONGEST_MAKE_UP, MAX_CODE_BYTES } = codes;
const { MODE_CODES, PASS, RUN_CODES } = codes;
const EOL = 1 << 4 | EOL_BITS;

/** How a picture is coded. */
export interface FaxEncodeOptions {
  /** The default is `t6`. */
  coding?: FaxCoding;
  /** For `t4-2d`: every `k`th row is coded one-dimensionally. The default is 2. */
  k?: number;
  /** Appends the end code (EOFB or RTC) to `data`. It is never counted in `bits`. */
  endCode?: boolean;
  /**
   * Not standard: in horizontal mode every run is one code word, and a longer one takes several
   * modes. Black 95 becomes H(64, 0) H(31, next). The decoder must be told the same.
   */
  splitLongRuns?: boolean;
}

/** A coded picture. */
export interface FaxCode {
  /** The code words, the most significant bit first, with zeros up to a whole byte. */
  data: Uint8Array;
  /** Its length without the padding and the end code. */
  bits: number;
  /** The bits of each row, with the end-of-line code and tag bit before it. */
  rowBits: Uint32Array;
}

class CodeWriter {
  bytes = new Uint8Array(0);
  view = new DataView(this.bytes.buffer);
  /** Bits written. */
  length = 0;
  /** The latest of them, at the low end. */
  held = 0;

  /** Makes sure of room for `count` more bytes. */
  reserve(count: number): void {
    const used = this.length >> 3;
    if (used + count <= this.bytes.length) return;
    if (used > MAX_CODE_BYTES) {
      throw new InputError(
        `Cannot code the picture: the limit is ${MAX_CODE_BYTES / 2 ** 20} MiB of code`,
      );
    }
    const larger = new Uint8Array(Math.min(2 * used, MAX_CODE_BYTES) + count);
    larger.set(this.bytes.subarray(0, used + 4));
    this.bytes = larger;
    this.view = new DataView(larger.buffer);
  }

  /** Writes a table entry. The unfinished byte is stored every time, which spares a branch. */
  put(entry: number): void {
    const size = entry & 15, length = this.length, held = this.held << size | entry >> 4;
    this.view.setInt32(length >> 3, held << (32 - size - (length & 7)));
    this.held = held & 0xff;
    this.length = length + size;
  }

  /** Writes a run as make-up codes, if it needs any, and a terminating code. */
  putRun(run: number, color: number): void {
    while (run >= 64) {
      const part = makeUpFor(run);
      this.put(wordFor(part, color));
      run -= part;
    }
    this.put(RUN_CODES[color << 7 | run]!);
  }

  /** Writes two runs in horizontal modes that have one word for each run. */
  putSplit(first: number, second: number, color: number): void {
    do {
      const head = first < 64 ? first : makeUpFor(first);
      const tail = head < first ? 0 : second < 64 ? second : makeUpFor(second);
      this.put(MODE_CODES[HORIZONTAL]!);
      this.put(wordFor(head, color));
      this.put(wordFor(tail, color ^ 1));
      first -= head;
      second -= tail;
    } while (first + second > 0);
  }
}

function makeUpFor(run: number): number {
  return Math.min(run & ~63, LONGEST_MAKE_UP);
}

function wordFor(run: number, color: number): number {
  return RUN_CODES[color << 7 | (run < 64 ? run : 63 + (run >> 6))]!;
}

function putRuns(out: CodeWriter, row: Int32Array, width: number): void {
  for (let at = FIRST, a0 = 0; a0 < width; a0 = row[at++]!) out.putRun(row[at]! - a0, at & 1);
}

/** The standard's names: a0 is where coding has got to, a1 and b1 the next changes after it. */
function putModes(
  out: CodeWriter,
  row: Int32Array,
  above: Int32Array,
  width: number,
  split: boolean,
): void {
  for (let a0 = -1, a = FIRST, b = FIRST; a0 < width;) {
    let b1 = above[b]!;
    while (b1 <= a0) b1 = above[b += 2]!;
    const a1 = row[a]!, b2 = above[b + 1]!, mode = a1 - b1 + 3;
    if (b2 < a1) {
      out.put(MODE_CODES[PASS]!);
      a0 = b2;
    } else if (mode >>> 0 < HORIZONTAL) {
      out.put(MODE_CODES[mode]!);
      a0 = a1;
      a++;
      b += above[b - 1]! > a1 ? -1 : 1;
    } else {
      const a2 = row[a + 1]!, first = a1 - Math.max(a0, 0), color = a & 1;
      if (split) out.putSplit(first, a2 - a1, color);
      else {
        out.put(MODE_CODES[HORIZONTAL]!);
        out.putRun(first, color);
        out.putRun(a2 - a1, color ^ 1);
      }
      a0 = a2;
      a += 2;
    }
  }
}

/**
 * Codes a bilevel picture of any width.
 * @example A row with 50 white, 10 black and 52 white pixels is H(50, 10) V0
 * ```ts
 * import assert from "node:assert/strict";
 * import { Bitmap } from "rasterlab";
 * const row = new Bitmap(112, 1);
 * for (let x = 50; x < 60; x++) row.set(x, 0, 1);
 * assert.equal(encodeFax(row, { coding: "t6" }).bits, 19);
 * ```
 */
export function encodeFax(bitmap: Bitmap, options: FaxEncodeOptions = {}): FaxCode {
  const { coding = "t6", k = 2, endCode = false, splitLongRuns = false } = options;
  checkCoding(coding);
  if (!Number.isInteger(k) || k < 1) throw new InputError(`Cannot use k = ${k}: the least is 1`);
  const { width, height, stride, data } = bitmap;
  const pixels = new DataView(data.buffer, data.byteOffset, data.length);
  const out = new CodeWriter(), rowBits = new Uint32Array(height);
  const putEol = (oneDimensional: boolean): void => {
    out.put(EOL);
    if (coding === "t4-2d") out.put(Number(oneDimensional) << 4 | 1);
  };
  let row = newChanges(width), above = newChanges(width);
  for (let y = 0; y < height; y++) {
    const start = out.length;
    const oneDimensional = coding === "t4-1d" || (coding === "t4-2d" && y % k === 0);
    out.reserve(2 * width + 32); // no pixel takes 16 bits, and the end code takes 10 bytes
    findChanges(pixels, y * stride, width, row);
    if (coding !== "t6") putEol(oneDimensional);
    if (oneDimensional) putRuns(out, row, width);
    else putModes(out, row, above, width, splitLongRuns);
    rowBits[y] = out.length - start;
    [row, above] = [above, row];
  }
  const bits = out.length;
  for (let left = !endCode ? 0 : coding === "t6" ? 2 : EOLS_IN_RTC; left > 0; left--) putEol(true);
  return { data: out.bytes.slice(0, (out.length + 7) >> 3), bits, rowBits };
}
