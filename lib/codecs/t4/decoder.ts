/**
 * The fax decoder: T.4 one- and two-dimensional, and T.6, from bytes in pieces of any size.
 *
 * Not modelled: uncompressed mode, and recovery at the next end-of-line code after an error.
 * @module
 */
import { InputError } from "../../signal/errors.ts";
import { Bitmap } from "../../signal/image.ts";
import { checkPictureSize, LIMITS } from "../../signal/limits.ts";
import { paintChanges } from "./changes.ts";
import {
  checkCoding,
  EOL_BITS,
  EOLS_IN_RTC,
  type FaxCoding,
  MAX_CODE_BYTES,
  MODES,
} from "./codes.ts";
import { RowReader, RUN, SLACK_BYTES } from "./row-reader.ts";

/** Vertical, horizontal and pass mode; a run of a one-dimensional row; fill, EOL and tag bit. */
export type FaxMode =
  | "V0"
  | "VL1"
  | "VL2"
  | "VL3"
  | "VR1"
  | "VR2"
  | "VR3"
  | "H"
  | "P"
  | "run"
  | "EOL";

/** One step of a code stream: a mode with its runs, if it has any. */
export interface FaxWord {
  /** What it does. */
  mode: FaxMode;
  /** Its row, counted from 0. */
  y: number;
  /** The column where it starts (a0). */
  from: number;
  /** In horizontal mode, the column between its two runs (a1). Otherwise the same as `to`. */
  middle: number;
  /** The column where the next step starts. */
  to: number;
  /** Its first bit in the stream, counted from 0. */
  bit: number;
  /** Its length. */
  bits: number;
}

/** What a code stream does not say about itself. */
export interface FaxDecodeOptions {
  /** Pixels in a row. */
  width: number;
  /** Rows. Without it the picture ends at the end code, or with the data. */
  height?: number;
  /** The default is `t6`. */
  coding?: FaxCoding;
  /** Every row starts on a byte, as in TIFF compression 2. */
  alignRows?: boolean;
  /** The non-standard split of long runs: see `FaxEncodeOptions`. */
  splitLongRuns?: boolean;
  /** Hears each step of a row once the row is complete. */
  onWord?: (word: FaxWord) => void;
}

/** A code stream that is corrupt or stops short. */
export class FaxCodeError extends InputError {
  /** The row that could not be decoded, counted from 1. */
  readonly row: number;
  /** The first bit of the word at fault, counted from 0. */
  readonly bit: number;
  /** The cause alone. */
  readonly why: string;

  /** Made by the decoder. */
  constructor(why: string, row: number, bit: number) {
    super(`Cannot decode row ${row} at bit ${bit}: ${why}`);
    this.row = row;
    this.bit = bit;
    this.why = why;
  }
}

/**
 * Decodes one picture from bytes as they arrive. The result does not depend on the pieces.
 * @example A white row is one V0 word, of one bit
 * ```ts
 * import assert from "node:assert/strict";
 * const decoder = new FaxDecoder({ width: 112, height: 11 });
 * assert.equal(decoder.push(Uint8Array.of(0xff)), 8);
 * assert.equal(decoder.push(Uint8Array.of(0xe0)), 11);
 * assert.equal(decoder.finish().height, 11);
 * ```
 */
export class FaxDecoder {
  readonly #options: FaxDecodeOptions;
  readonly #reader: RowReader;
  readonly #stride: number;
  #pixels: DataView;
  /** The bytes that are not used up, then zeros. Bits below are counted from its start. */
  #buffer = new Uint8Array(SLACK_BYTES);
  #rowStart = 0;
  #end = 0;
  /** Bits that went before the buffer. */
  #dropped = 0;
  #rows = 0;
  #done = false;
  #seenEol = false;

  /** Refuses a size that is past the limits. */
  constructor(options: FaxDecodeOptions) {
    const { width, height, coding = "t6", splitLongRuns = false } = options;
    checkCoding(coding);
    checkPictureSize(width, height ?? 1, LIMITS.bitmapPixels);
    this.#options = { ...options, coding };
    this.#reader = new RowReader(width, splitLongRuns);
    if (options.onWord) this.#reader.log = [];
    this.#stride = (width + 7) >> 3;
    this.#pixels = new DataView(new ArrayBuffer(this.#stride * (height ?? 64) + 4));
  }

  /** Rows that are complete. */
  get rows(): number {
    return this.#rows;
  }

  /** Bits that those rows took. */
  get bits(): number {
    return this.#dropped + this.#rowStart;
  }

  /** Whether the last row, or the end code, has been read. Further bytes are ignored. */
  get done(): boolean {
    return this.#done;
  }

  /** The picture so far, sharing the decoder's memory. Rows that are still to come are white. */
  get picture(): Bitmap {
    const height = this.#options.height ?? Math.max(this.#rows, 1);
    const data = new Uint8Array(this.#pixels.buffer, 0, height * this.#stride);
    return new Bitmap(this.#options.width, height, data);
  }

  /** Takes more bytes and gives the number of complete rows. Throws a `FaxCodeError`. */
  push(bytes: Uint8Array): number {
    if (this.#done) return this.#rows;
    this.#append(bytes);
    while (!this.#done && this.#readRow());
    return this.#rows;
  }

  /** Gives the picture when no more bytes will come. Throws a `FaxCodeError` if it is not whole. */
  finish(): Bitmap {
    const { height } = this.#options;
    const ended = this.#done || height === undefined && this.#framing().waiting;
    if (ended && this.#rows > 0) return this.picture;
    const of = height === undefined ? "" : ` of ${height}`;
    const why = `the data is truncated after ${this.#rows}${of} rows`;
    throw this.#error(why, this.#end);
  }

  #error(why: string, at: number): FaxCodeError {
    return new FaxCodeError(why, this.#rows + 1, this.#dropped + at);
  }

  #append(bytes: Uint8Array): void {
    const from = this.#rowStart >> 3, kept = (this.#end >> 3) - from;
    const length = kept + bytes.length, old = this.#buffer;
    if (length > MAX_CODE_BYTES) {
      throw this.#error(`the limit is ${MAX_CODE_BYTES / 2 ** 20} MiB of code`, this.#rowStart);
    }
    if (length + SLACK_BYTES > old.length) {
      this.#buffer = new Uint8Array(length + kept + SLACK_BYTES);
      this.#buffer.set(old.subarray(from, from + kept));
      this.#reader.view = new DataView(this.#buffer.buffer);
    } else old.copyWithin(0, from, from + kept).fill(0, length, length + SLACK_BYTES);
    this.#buffer.set(bytes, kept);
    this.#dropped += 8 * from;
    this.#rowStart &= 7;
    this.#end = 8 * length;
  }

  /** The first 1 bit at or after `at`, or the end of the data. */
  #nextOne(at: number): number {
    for (; at < this.#end; at += 24) {
      const zeros = Math.clz32(this.#reader.peek(at));
      if (zeros < 24) return at + zeros;
    }
    return this.#end;
  }

  /** Passes fill, end-of-line codes and their tag bits. `at` is where the row's own words start. */
  #framing(): { at: number; eols: number; waiting: boolean } {
    const { coding, alignRows } = this.#options;
    let at = alignRows ? (this.#rowStart + 7) & ~7 : this.#rowStart;
    for (let eols = 0;; eols++) {
      const one = this.#nextOne(at);
      if (one >= this.#end) return { at, eols, waiting: true };
      // T.6 has no fill, so more zeros than an end-of-line code has are an error there.
      const eol = coding === "t6" ? one - at === EOL_BITS - 1 : one - at >= EOL_BITS - 1;
      const pageEnded = eols === EOLS_IN_RTC && this.#rows > 0;
      if (!eol || pageEnded) return { at, eols, waiting: false };
      at = one + (coding === "t4-2d" ? 2 : 1);
    }
  }

  /** Reads the next row if all of it has arrived. An unfinished row is read again next time. */
  #readRow(): boolean {
    const { height, coding } = this.#options, reader = this.#reader;
    const { at, eols, waiting } = this.#framing();
    if (coding === "t6" ? eols >= 2 : eols === EOLS_IN_RTC && this.#rows > 0) {
      if (height === undefined && this.#rows > 0) return this.#done = true;
      const of = height === undefined ? "" : ` of ${height}`;
      throw this.#error(`the end code comes after ${this.#rows}${of} rows`, this.#rowStart);
    }
    if (waiting) return false;
    if (coding === "t6" && eols > 0) {
      throw this.#error("T.6 has no end-of-line code", at - EOL_BITS);
    }
    if (eols === 0 && (this.#seenEol || coding === "t4-2d")) {
      throw this.#error("expected an end-of-line code", at);
    }
    reader.at = at;
    reader.read(coding === "t4-1d" || (coding === "t4-2d" && reader.peek(at - 1) < 0));
    if ((reader.fault?.seen ?? reader.at) > this.#end) return false;
    if (reader.fault) throw this.#error(reader.fault.why, reader.fault.at);
    if (height === undefined) this.#makeRoom();
    const start = this.#rows * this.#stride;
    paintChanges(reader.row, reader.end, this.#pixels, start);
    if (reader.log) this.#report(reader.log, at);
    reader.accept();
    this.#seenEol ||= eols > 0;
    this.#rowStart = reader.at;
    this.#done = ++this.#rows === height;
    return true;
  }

  #makeRoom(): void {
    checkPictureSize(this.#options.width, this.#rows + 1, LIMITS.bitmapPixels);
    const buffer = this.#pixels.buffer as ArrayBuffer;
    if ((this.#rows + 1) * this.#stride + 4 <= buffer.byteLength) return;
    this.#pixels = new DataView(buffer.slice().transfer(2 * buffer.byteLength));
  }

  #report(log: readonly number[], firstBit: number): void {
    let from = 0, at = this.#rowStart;
    const tell = (mode: FaxMode, middle: number, to: number, next: number): void => {
      const bit = this.#dropped + at;
      this.#options.onWord!({ mode, y: this.#rows, from, middle, to, bit, bits: next - at });
      [from, at] = [to, next];
    };
    if (firstBit > at) tell("EOL", 0, 0, firstBit);
    for (let n = 0; n < log.length; n += 4) {
      tell(log[n] === RUN ? "run" : MODES[log[n]!]![0], log[n + 1]!, log[n + 2]!, log[n + 3]!);
    }
  }
}

/**
 * Decodes a whole code stream. Throws a `FaxCodeError` that names the row and the bit.
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * const picture = decodeFax(Uint8Array.of(0x2a, 0x61, 0x20), { width: 112 });
 * assert.deepEqual([picture.get(49, 0), picture.get(50, 0), picture.height], [0, 1, 1]);
 * ```
 */
export function decodeFax(data: Uint8Array, options: FaxDecodeOptions): Bitmap {
  const decoder = new FaxDecoder(options);
  decoder.push(data);
  return decoder.finish();
}
