/**
 * Caption data on its way from a file, an encoder or a slicer to a decoder or a video line.
 * @module
 */
import { InputError } from "../../signal/errors.ts";
import { isControl, NULL_PAIR } from "./codes.ts";

/** Frames a second of 525-line video, and so of SCC files. */
export const NTSC_FRAME_RATE = 30000 / 1001;

/** More than a day of both fields. */
export const MAX_PAIRS = 6_000_000;

/** The two bytes of one caption line. */
export interface TimedPair {
  /** Counted from 0. */
  readonly frame: number;
  /** The field whose line carries it. */
  readonly field: 1 | 2;
  /** First byte high, parity included: 0x942f. */
  readonly pair: number;
}

/** Something that the user should know about one moment of a stream. */
export interface FrameWarning {
  /** Counted from 0. */
  readonly frame: number;
  /** What happened there. */
  readonly message: string;
}

/** A pair in hex, as SCC files spell it. */
export function pairHex(pair: number): string {
  return pair.toString(16).padStart(4, "0");
}

/** Byte pairs in time order, at most one for each field of each frame. Gaps carry no data. */
export class CaptionPairs implements Iterable<TimedPair> {
  /** Frames a second. */
  readonly frameRate: number;
  /** Whether its times are told in drop-frame timecode. */
  dropFrame: boolean;
  /** The length of the video that it was read from, if it was. */
  videoFrames?: number;
  /** Frame, field and pair in one number each, so that an hour of both fields takes 2 MB. */
  readonly #packed: number[] = [];

  /** Starts empty. */
  constructor(frameRate: number = NTSC_FRAME_RATE) {
    this.frameRate = frameRate;
    this.dropFrame = Math.abs(frameRate - NTSC_FRAME_RATE) < 0.001;
  }

  /** How many pairs there are. */
  get length(): number {
    return this.#packed.length;
  }

  /** The frame after the last pair. */
  get endFrame(): number {
    return Math.floor((this.#packed.at(-1) ?? -1) / 0x20000) + 1;
  }

  /** Adds a pair, which must be later than all before it. */
  add(frame: number, field: 1 | 2, pair: number): void {
    if (this.#packed.length >= MAX_PAIRS) {
      throw new InputError(`Too much caption data: the limit is ${MAX_PAIRS} pairs`);
    }
    this.#packed.push((frame * 2 + field - 1) * 0x10000 + pair);
  }

  /** The pairs, from the first. */
  *[Symbol.iterator](): Iterator<TimedPair> {
    for (const packed of this.#packed) {
      const slot = Math.floor(packed / 0x10000);
      yield { frame: Math.floor(slot / 2), field: slot % 2 ? 2 : 1, pair: packed - slot * 0x10000 };
    }
  }

  /** The pairs as hex words. */
  toString(): string {
    return Array.from(this, ({ pair }) => pairHex(pair)).join(" ");
  }
}

/**
 * The same data at another frame rate or `delay` seconds later, each pair as near its time as one a
 * frame allows. Nulls are dropped to make room; a repeat still follows its control code at once.
 */
export function retimed(pairs: CaptionPairs, frameRate: number, delay: number = 0): CaptionPairs {
  if (pairs.frameRate === frameRate && delay === 0) return pairs;
  const fields = ([1, 2] as const).map((wanted) => {
    const moved: TimedPair[] = [];
    let last = { frame: NaN, pair: NULL_PAIR };
    for (const timed of pairs) {
      const { frame, field, pair } = timed;
      const due = Math.round((frame / pairs.frameRate + delay) * frameRate);
      if (field !== wanted || pair === NULL_PAIR || due < 0) continue;
      const next = (moved.at(-1)?.frame ?? -1) + 1, isSame = pair === last.pair && isControl(pair);
      const isRepeat = isSame && frame === last.frame + 1;
      moved.push({ frame: isRepeat ? next : Math.max(due, next + Number(isSame)), field, pair });
      last = timed;
    }
    return moved;
  });
  const result = merged(fields, frameRate);
  if (pairs.frameRate === frameRate) result.dropFrame = pairs.dropFrame;
  return result;
}

/** Puts pairs that take different fields or frames into one stream. */
function merged(parts: readonly Iterable<TimedPair>[], frameRate: number): CaptionPairs {
  const result = new CaptionPairs(frameRate);
  const all = parts.flatMap((part) => [...part])
    .sort((a, b) => a.frame - b.frame || a.field - b.field);
  for (const { frame, field, pair } of all) result.add(frame, field, pair);
  return result;
}
