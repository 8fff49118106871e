/**
 * Runs the decoder over a whole stream.
 * @module
 */
import { type CaptionChannel, CHANNELS, fieldOf } from "./codes.ts";
import type { Cue } from "./cue.ts";
import { CueCutter } from "./cues.ts";
import { type Cea608Options, Decoder, rowsOf } from "./decoder.ts";
import type { CaptionPairs, FrameWarning } from "./pairs.ts";
import { Effect, type Service } from "./service.ts";

/** Which captions are wanted, and how they are cut into cues. */
export interface CaptionDecoderOptions extends Cea608Options {
  /** The default is CC1. */
  channel?: CaptionChannel;
  /** Roll-up and text cues are whole `screens` (the default), or `lines`, each given once. */
  rollUp?: "screens" | "lines";
}

/** What a stream of pairs says. */
export interface CaptionTranscript {
  /** Those of the chosen channel. */
  cues: Cue[];
  /** Damaged pairs and overlong rows on the chosen channel. */
  warnings: FrameWarning[];
  /** The channels that were sent any characters. */
  channels: CaptionChannel[];
  /** The styles that the chosen channel's text came in. */
  styles: string[];
  /** Whether it carries extended data (XDS) as well. */
  hasXds: boolean;
  /** Pairs, on any channel, with bad parity or no function. */
  faults: number;
  /** Row number to text at a time in seconds, or else at the end. Leading blanks are kept. */
  rows(time?: number): Record<number, string>;
}

const KEEP_HINT = '. Set overflow to "keep" to have them';

/**
 * Decodes a stream of pairs into timed cues.
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { encodeCaptions } from "rasterlab";
 * const { pairs } = encodeCaptions([{ start: 2, end: 4, text: "Hello" }], { frameRate: 25 });
 * const { cues, rows } = decodeCaptions(pairs);
 * assert.deepEqual([cues[0]!.start, cues[0]!.end, cues[0]!.text], [2, 4, "Hello"]);
 * assert.equal(rows(3)[15]!.trim(), "Hello");
 * ```
 */
export function decodeCaptions(
  pairs: CaptionPairs,
  options: CaptionDecoderOptions = {},
): CaptionTranscript {
  const { channel = "CC1", rollUp = "screens" } = options;
  const decoder = new Decoder(options), service = decoder.service(channel);
  const cutter = new CueCutter(rollUp === "lines"), warnings: FrameWarning[] = [];
  const heard = new Set<CaptionChannel>(), styles = new Set<string>();
  const wantedField = fieldOf(channel);
  let hasXds = false, faults = 0, overflowing = false, strays = false;
  for (const { frame, field, pair } of pairs) {
    const reading = decoder.feed(pair, field, frame), isText = reading.kind === "characters";
    hasXds ||= reading.kind === "xds";
    if (isText && reading.channel) heard.add(reading.channel);
    if (reading.fault) faults++;
    if (field !== wantedField || (reading.channel ?? channel) !== channel) continue;
    if (!reading.channel && isText) {
      if (!strays) warnings.push({ frame, message: "Text before any control code is ignored" });
      strays = true;
      continue;
    }
    if (reading.fault) warnings.push({ frame, message: `A pair has ${reading.fault}` });
    if (!reading.channel) continue;
    if (isText) styles.add(service.style);
    if (service.effects & Effect.OVERFLOWED && !overflowing) {
      const message = `Row ${service.row} runs past its last column, so characters are lost`;
      warnings.push({ frame, message: message + (options.overflow === "keep" ? "" : KEEP_HINT) });
    }
    if (isText || service.effects & Effect.OVERFLOWED) {
      overflowing = (service.effects & Effect.OVERFLOWED) !== 0;
    }
    if (service.effects) cutter.see(service, frame / pairs.frameRate);
  }
  const end = (pairs.videoFrames ?? pairs.endFrame) / pairs.frameRate;
  return {
    cues: cutter.finish(end, pairs.videoFrames !== undefined),
    warnings,
    channels: CHANNELS.filter((name) => heard.has(name)),
    styles: [...styles],
    hasXds,
    faults,
    rows: (time = Infinity) => rowsOf(serviceAt(pairs, time, options).displayed.lines()),
  };
}

/** A channel as it stands once every pair up to `time` has been handled. */
export function serviceAt(
  pairs: CaptionPairs,
  time: number,
  options: CaptionDecoderOptions = {},
): Service {
  // Times that were rounded to a millisecond still find their frame.
  const decoder = new Decoder(options), last = (time + 0.0005) * pairs.frameRate;
  for (const { frame, field, pair } of pairs) {
    if (frame > last) break;
    decoder.feed(pair, field, frame);
  }
  return decoder.service(options.channel ?? "CC1");
}
