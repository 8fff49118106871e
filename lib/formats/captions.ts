/**
 * Any caption file, told by its content where that is plain and otherwise by its extension, and
 * lists of hex pairs.
 * @module
 */
import { isControl } from "../codecs/cea608/codes.ts";
import type { Cue } from "../codecs/cea608/cue.ts";
import { CaptionPairs, type FrameWarning } from "../codecs/cea608/pairs.ts";
import { InputError, within } from "../signal/errors.ts";
import { isTiming } from "./captions-markup.ts";
import { looksLikeScc, readScc, type Warn } from "./scc.ts";
import type { Source } from "./source.ts";
import { readSrt } from "./srt.ts";
import { formatTimecode } from "./timecode.ts";
import { readWebVtt } from "./webvtt.ts";

export const MAX_WARNINGS = 100;
/** Ten hours of reading. */
export const MAX_TEXT_BYTES = 2 ** 20;

/** Gathers warnings. Past `MAX_WARNINGS` it only counts them. */
export class Warnings {
  readonly #kept: string[] = [];
  #count: number = 0;

  add(message: string): void {
    if (++this.#count <= MAX_WARNINGS) this.#kept.push(message);
  }

  /** For warnings about the lines of a file. */
  about({ name }: Source): Warn {
    return (message, line) => this.add(`${name}${line ? `:${line}` : ""}: ${message}`);
  }

  /** Adds warnings about moments of `pairs`, under their timecodes. */
  addTimed(warnings: readonly FrameWarning[], { frameRate, dropFrame }: CaptionPairs): void {
    for (const { frame, message } of warnings) {
      this.add(`${formatTimecode(frame, frameRate, dropFrame)}: ${message}`);
    }
  }

  get list(): string[] {
    const more = this.#count - this.#kept.length;
    return more > 0 ? [...this.#kept, `... and ${more} more`] : [...this.#kept];
  }
}

export type CaptionFormat = "SCC" | "SubRip" | "WebVTT" | "text";

const BY_EXTENSION: ReadonlyMap<string, CaptionFormat> = new Map([
  [".scc", "SCC"],
  [".sc2", "SCC"],
  [".srt", "SubRip"],
  [".vtt", "WebVTT"],
  [".webvtt", "WebVTT"],
  [".txt", "text"],
]);

export const CAPTION_READS: readonly string[] = [...BY_EXTENSION.keys()];

export function captionFormatOf(source: Source): CaptionFormat | undefined {
  // Dropping all but ASCII makes the start of UTF-16, and of any legacy encoding, readable too.
  const head = String.fromCharCode(...source.head(1024).filter((byte) => byte > 0 && byte < 0x80));
  if (looksLikeScc(head)) return "SCC";
  if (/^\s*WEBVTT/.test(head)) return "WebVTT";
  const named = BY_EXTENSION.get(source.extension);
  const hasTiming = head.trimStart().split(/\r\n?|\n/, 4).some(isTiming);
  return hasTiming && named !== "WebVTT" ? "SubRip" : named;
}

/** An SCC file holds pairs, a subtitle file timed cues, and plain text neither. */
export type CaptionFile =
  | { format: "SCC"; pairs: CaptionPairs }
  | { format: "SubRip" | "WebVTT"; cues: Cue[] }
  | { format: "text"; text: string };

/** `field` is the one that an SCC file is taken to hold. */
export function readCaptionFile(source: Source, field: 1 | 2, warnings: Warnings): CaptionFile {
  const format = captionFormatOf(source), warn = warnings.about(source);
  switch (format) {
    case "SCC":
      return { format, pairs: readScc(source, field, warn) };
    case "SubRip":
      return { format, cues: readSrt(source, warn) };
    case "WebVTT":
      return { format, cues: readWebVtt(source, warn) };
    case "text":
      return { format, text: source.text(MAX_TEXT_BYTES) };
    default:
      throw source.error(`Cannot read the file as captions: expected ${CAPTION_READS.join(", ")}`);
  }
}

/** In a list of pairs, a field with no signal. */
const NO_SIGNAL = "----";

function wordsOf(line: string): string[] {
  return line.replace(/#.*/, "").split(/[\s,;]+/).filter(Boolean).flatMap((token) => {
    const digits = token.replace(/^0x/i, "");
    if (token === NO_SIGNAL) return [token];
    if (digits.length % 4 === 0 && /^[0-9a-f]+$/i.test(digits)) return digits.match(/.{4}/g)!;
    throw new InputError(
      `Cannot read "${token.slice(0, 40)}" as a caption pair: expected four hex digits, as in 942f`,
    );
  });
}

/** Two columns are two fields if control codes repeat down them, not across, or one has gaps. */
function hasTwoFields(rows: readonly string[][]): boolean {
  if (rows.length < 2 || rows.some((row) => row.length !== 2)) return false;
  let down = 0;
  rows.forEach(([first, second], at) => {
    if (second === NO_SIGNAL) down++;
    if (!isControl(parseInt(first!, 16))) return;
    if (first === rows[at - 1]?.[0]) down++;
    if (first === second || first === rows[at - 1]?.[1]) down--;
  });
  return down > 0;
}

/** Where a list of hex words belongs. */
export interface PairLayout {
  frameRate: number;
  /** The field that carries a list of one field. */
  field: 1 | 2;
  /** With 2, the words are of field 1 and field 2 by turns. */
  fields?: 1 | 2;
}

function toPairs(words: readonly string[], { frameRate, field, fields }: PairLayout): CaptionPairs {
  const pairs = new CaptionPairs(frameRate);
  words.forEach((word, at) => {
    if (word === NO_SIGNAL) return;
    if (fields === 2) pairs.add(at >> 1, at % 2 ? 2 : 1, parseInt(word, 16));
    else pairs.add(at, field, parseInt(word, 16));
  });
  return pairs;
}

/** Reads hex words, one a frame from frame 0. */
export function parsePairs(text: string, layout: PairLayout): CaptionPairs {
  return toPairs(text.split("\n").flatMap(wordsOf), layout);
}

/** Six hours of both fields. */
const MAX_PAIR_FILE_BYTES = 2 ** 23;

/** Reads a file of hex words. If `layout` does not say how many fields it has, its columns do. */
export function readPairs(source: Source, layout: PairLayout, warnings: Warnings): CaptionPairs {
  const rows = source.text(MAX_PAIR_FILE_BYTES).split("\n")
    .map((text, at) => text ? within({ file: source.name, line: at + 1 }, () => wordsOf(text)) : [])
    .filter((row) => row.length > 0);
  const fields = layout.fields ?? (hasTwoFields(rows) ? 2 : 1);
  if (fields !== (layout.fields ?? 1)) {
    warnings.about(source)(
      "Read the two columns as fields 1 and 2. If they are not, set fields: 1",
    );
  }
  return toPairs(rows.flat(), { ...layout, fields });
}
