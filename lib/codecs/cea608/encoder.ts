/**
 * The CEA-608 encoder: cues in, timed pairs out. The channel carries one pair a frame, so a pop-on
 * caption is loaded ahead of its time, and its End Of Caption falls on the cue's first frame.
 * @module
 */
import { InputError } from "../../signal/errors.ts";
import { type CaptionLanguage, hasThai } from "./characters.ts";
import {
  type CaptionChannel,
  CODE,
  type Command,
  fieldOf,
  onChannel,
  ROWS,
  withParity,
} from "./codes.ts";
import { type Cue, type CuePlace, linesOf } from "./cue.ts";
import { firstRow, MOST_ROWS, type SetRow, setRows, spellRow } from "./layout.ts";
import { CaptionPairs, type FrameWarning, NTSC_FRAME_RATE } from "./pairs.ts";

/** How cues are sent. */
export interface CaptionEncoderOptions {
  /** The default is CC1. On a text channel, lines scroll whatever the `style`. */
  channel?: CaptionChannel;
  /** The default is `pop-on`. */
  style?: "pop-on" | "roll-up" | "paint-on";
  /** The height of the roll-up window. The default is 3. */
  rows?: 2 | 3 | 4;
  /** The default is `thai` if most of the letters are Thai. */
  language?: CaptionLanguage;
  /** The default is 30000/1001. */
  frameRate?: number;
}

/** More than a day of steady talk. */
const MAX_ENCODED_CHARACTERS = 1_500_000;
/** Cues that share the screen for less than this, in seconds, were meant to follow each other. */
const LEAST_OVERLAP = 0.5;
/** A caption that comes late still stays this long, in seconds, if it was to. */
const LEAST_STAY = 1;
/** Scrolling text is left up over a pause shorter than this, in seconds. */
const SCROLL_PAUSE = 2;

/** What is on screen from one frame to another. */
interface Caption {
  start: number;
  end: number;
  rows: SetRow[];
  place: CuePlace;
  text: string;
}

/** Pairs that go out back to back: a control code and its repeat, or two characters. */
type Atom = readonly number[];

/** The language that most of the cues' letters are in. */
export function languageOf(cues: readonly Cue[]): CaptionLanguage {
  let balance = 0;
  for (const { text } of cues) {
    if (hasThai(text)) balance += text.match(/[\u0e01-\u0e5b]/g)!.length;
    balance -= text.match(/[a-z]/gi)?.length ?? 0;
  }
  return balance > 0 ? "thai" : "english";
}

/** Cues one after another. Where two share the screen, that stretch has the lines of both. */
function withoutOverlaps(cues: readonly Cue[]): Cue[] {
  const result: Cue[] = [];
  let showing: Cue[] = [], time = 0;
  const advance = (until: number): void => {
    while ((showing = showing.filter((cue) => cue.end > time)).length > 0 && time < until) {
      const end = Math.min(until, ...showing.map((cue) => cue.end));
      const lines = showing.flatMap(linesOf).map(({ spans }) => ({ spans }));
      const text = showing.map((cue) => cue.text).join("\n");
      if (showing.length === 1) result.push({ ...showing[0]!, start: time, end });
      else result.push({ start: time, end, text, lines });
      showing = showing.filter((cue) => cue.end >= end + LEAST_OVERLAP || cue.start >= end);
      time = end;
    }
    time = until;
  };
  for (const cue of cues.toSorted((a, b) => a.start - b.start)) {
    advance(cue.start);
    showing = [...showing.slice(1 - MOST_ROWS), cue];
  }
  advance(Infinity);
  return result;
}

/** Cuts a caption into parts of at most `most` rows, which share its time by their length. */
function inParts(caption: Caption, most: number, frameRate: number): Caption[] {
  const { start, rows } = caption, count = Math.ceil(rows.length / most);
  const length = Number.isFinite(caption.end) ? caption.end - start : rows.length * 2 * frameRate;
  const edge = (part: number): number => Math.ceil(part * rows.length / count);
  const frame = (part: number): number =>
    part === count ? caption.end : start + Math.round(length * edge(part) / rows.length);
  return Array.from({ length: count }, (_, part) => ({
    ...caption,
    start: frame(part),
    end: frame(part + 1),
    rows: rows.slice(edge(part), edge(part + 1)),
  }));
}

/** The start of a text, for a message. */
function quoted(text: string): string {
  return `"${text.slice(0, 32).replaceAll("\n", " ")}${text.length > 32 ? "..." : ""}"`;
}

function framesOf(atoms: readonly Atom[]): number {
  return atoms.reduce((sum, atom) => sum + atom.length, 0);
}

class Encoder {
  readonly pairs: CaptionPairs;
  readonly warnings: FrameWarning[] = [];
  readonly #channel: CaptionChannel;
  readonly #language: CaptionLanguage;
  /** The first frame that is still free. */
  #free: number = 0;
  /** When the caption on screen is to be erased. */
  #eraseAt: number = Infinity;

  constructor(channel: CaptionChannel, language: CaptionLanguage, frameRate: number) {
    this.pairs = new CaptionPairs(frameRate);
    this.#channel = channel;
    this.#language = language;
  }

  captionsOf(cues: readonly Cue[], mostRows: number): Caption[] {
    const { frameRate } = this.pairs, reported = new Set<string>();
    return cues.flatMap((cue) => {
      const start = Math.round(cue.start * frameRate), end = Math.round(cue.end * frameRate);
      const rows = setRows(linesOf(cue), this.#language, (character, instead) => {
        if (reported.has(character)) return;
        reported.add(character);
        const outcome = instead ? `sent as "${instead}"` : "left out";
        const message = `"${character}" is not in the ${this.#language} set, so it is ${outcome}`;
        this.warnings.push({ frame: start, message });
      });
      if (mostRows > 1 && rows.length > mostRows) {
        const message = `${quoted(cue.text)} takes ${rows.length} rows, so it is shown in parts`;
        this.warnings.push({ frame: start, message });
      }
      const caption = { start, end, rows, place: cue.place ?? {}, text: cue.text };
      return inParts(caption, mostRows, frameRate);
    });
  }

  popOn(caption: Caption): void {
    const load = this.#atoms(["RCL", "ENM"], this.#spell(caption));
    // With no room for an erasure before this caption is due, the last one stays until replaced.
    if (this.#eraseAt + 2 > caption.start) this.#eraseAt = Infinity;
    let flip = caption.start, plan = this.#planBack(load, flip);
    while (plan[0]![0] < this.#free) {
      flip += this.#free - plan[0]![0];
      plan = this.#planBack(load, flip);
    }
    for (const [frame, atom] of plan) this.#send(frame, [atom]);
    this.#send(flip, this.#atoms(["EOC"]));
    this.#shown(caption, flip);
  }

  /** Sends a caption that is seen as it arrives, so that its first character falls on its start. */
  direct(caption: Caption, commands: Command[], codes: number[], pause: number): void {
    const atoms = this.#atoms(commands, codes);
    const addressing = codes.findIndex((code) => code < 0x100 || (code & 0x7f70) === 0x1130);
    const lead = 2 * (commands.length + addressing);
    if (this.#eraseAt + 2 + pause <= caption.start - lead) this.finish();
    const first = Math.max(this.#free, caption.start - lead);
    this.#send(first, atoms);
    this.#shown(caption, first + lead);
  }

  paintOn(caption: Caption): void {
    this.direct(caption, ["RDC", "EDM"], this.#spell(caption), 0);
  }

  scroll(caption: Caption, commands: Command[]): void {
    const { words } = caption.rows[0]!;
    const codes = spellRow({ words }, ROWS, { align: "left" }, this.#language);
    this.direct(caption, commands, codes, SCROLL_PAUSE * this.pairs.frameRate);
  }

  /** Erases the last caption when its time is up. Text has no erasure but a restart: it stays. */
  finish(): void {
    if (this.#eraseAt === Infinity || this.#channel[0] === "T") return;
    this.#send(this.#eraseAt, this.#atoms(["EDM"]));
  }

  #spell({ rows, place }: Caption): number[] {
    const top = firstRow(place, rows.length);
    return rows.flatMap((row, at) => spellRow(row, row.row ?? top + at, place, this.#language));
  }

  /** Fits `load` in just before `flip`, around the erasure of the caption on screen. */
  #planBack(load: readonly Atom[], flip: number): [number, Atom][] {
    const plan: [number, Atom][] = [];
    let frame = flip, erase = this.#eraseAt < flip ? this.#eraseAt : undefined;
    for (const atom of load.toReversed()) {
      if (erase !== undefined && frame - atom.length < erase + 2) {
        plan.push([frame = erase, this.#atoms(["EDM"])[0]!]);
        erase = undefined;
      }
      plan.push([frame -= atom.length, atom]);
    }
    if (erase !== undefined) plan.push([erase, this.#atoms(["EDM"])[0]!]);
    return plan.reverse();
  }

  #shown({ start, end, text }: Caption, frame: number): void {
    const { frameRate } = this.pairs, late = frame - start;
    const stay = Math.min(end - start, Math.round(LEAST_STAY * frameRate));
    this.#eraseAt = Math.max(end, Number.isFinite(end) ? frame + stay : end, this.#free);
    if (late === 0) return;
    const delay = `${late} ${late > 1 ? "frames" : "frame"} (${(late / frameRate).toFixed(2)} s)`;
    const message = `The channel is too slow for ${quoted(text)}: it appears ${delay} late`;
    this.warnings.push({ frame: start, message });
  }

  #atoms(commands: readonly Command[], codes: readonly number[] = []): Atom[] {
    const atoms: Atom[] = [], all = [...commands.map(CODE.command), ...codes];
    for (let at = 0; at < all.length; at++) {
      const code = all[at]!;
      if (code > 0xff) atoms.push(Array(2).fill(withParity(onChannel(code, this.#channel))));
      else atoms.push([withParity(code << 8 | ((all[at + 1] ?? 0x100) > 0xff ? 0 : all[++at]!))]);
    }
    return atoms;
  }

  #send(frame: number, atoms: readonly Atom[]): void {
    this.#free = frame + framesOf(atoms);
    for (const pair of atoms.flat()) this.pairs.add(frame++, fieldOf(this.#channel), pair);
  }
}

/**
 * Encodes cues, wrapped to 32 columns. One whose `end` is `Infinity` is never erased. The warnings
 * tell of cues that the channel is too slow for, and of characters that it cannot carry.
 * @example The End Of Caption falls on the cue's first frame
 * ```ts
 * import assert from "node:assert/strict";
 * const { pairs } = encodeCaptions([{ start: 2, end: 4, text: "Hello" }], { frameRate: 25 });
 * assert.equal([...pairs].find(({ pair }) => pair === 0x942f)!.frame, 50);
 * ```
 */
export function encodeCaptions(
  cues: readonly Cue[],
  options: CaptionEncoderOptions = {},
): { pairs: CaptionPairs; warnings: FrameWarning[] } {
  const { channel = "CC1", style = "pop-on", rows = 3, frameRate = NTSC_FRAME_RATE } = options;
  if (cues.reduce((sum, { text }) => sum + text.length, 0) > MAX_ENCODED_CHARACTERS) {
    throw new InputError(
      `Too much text to encode: the limit is ${MAX_ENCODED_CHARACTERS} characters`,
    );
  }
  const encoder = new Encoder(channel, options.language ?? languageOf(cues), frameRate);
  if (channel[0] === "T" || style === "roll-up") {
    const ordered = cues.toSorted((a, b) => a.start - b.start).map((cue, at, all) => {
      const next = all[at + 1]?.start ?? Infinity;
      return next > cue.start && next < cue.end ? { ...cue, end: next } : cue;
    });
    encoder.captionsOf(ordered, 1).forEach((caption, at) => {
      const text: Command[] = at === 0 ? ["TR"] : ["RTD", "CR"];
      encoder.scroll(caption, channel[0] === "T" ? text : [`RU${rows}`, "CR"]);
    });
  } else {
    for (const caption of encoder.captionsOf(withoutOverlaps(cues), MOST_ROWS)) {
      if (style === "pop-on") encoder.popOn(caption);
      else encoder.paintOn(caption);
    }
  }
  encoder.finish();
  return { pairs: encoder.pairs, warnings: encoder.warnings.sort((a, b) => a.frame - b.frame) };
}

/** Characters a second that plain text is timed for. */
const READING_SPEED = 15;

/**
 * Times plain text for reading: a cue for each paragraph, or for each line if no line is blank. The
 * first comes as soon as it can be loaded, and the last stays up if `hold` says so.
 */
export function timeText(text: string, options: CaptionEncoderOptions, hold: boolean): Cue[] {
  const tidy = text.normalize("NFC").split("\n").map((line) => line.trim()).join("\n").trim();
  const parts = tidy.split(tidy.includes("\n\n") ? /\n\n+/ : "\n").filter(Boolean);
  const { frameRate = NTSC_FRAME_RATE } = options;
  const language = options.language ??
    languageOf(parts.map((text) => ({ start: 0, end: 0, text })));
  const loadTime = (text: string): number =>
    encodeCaptions([{ start: 0, end: Infinity, text }], { ...options, language }).pairs.length /
    frameRate;
  const loads = parts.map(loadTime);
  let end = loads[0] ?? 0;
  return parts.map((text, at) => {
    const start = end;
    end += Math.max(1.5, text.length / READING_SPEED, loads[at]!, loads[at + 1] ?? 0);
    return { start, end: hold && at === parts.length - 1 ? Infinity : end, text };
  });
}
