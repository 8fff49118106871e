/**
 * The CEA-608 decoder: pairs in, the screens of all eight channels out.
 *
 * Not modelled: the smooth motion of a roll-up, disabling the display while data is bad, and the
 * double-size, Chinese and Korean character sets.
 * @module
 */
import { type CaptionLanguage, characterOf } from "./characters.ts";
import { type CaptionChannel, CHANNELS, COLUMNS } from "./codes.ts";
import { type CueLine, textOf } from "./cue.ts";
import { Demultiplexer, type Reading } from "./demultiplexer.ts";
import { Service } from "./service.ts";

/** How pairs are turned into text. */
export interface Cea608Options {
  /** How one-byte codes are read, on every channel. The default is `english`. */
  language?: CaptionLanguage;
  /** Past column 32, a television will `replace` the last character. `keep` loses no text. */
  overflow?: "replace" | "keep";
}

/** The width of a row under `overflow: keep`. */
const MAX_KEPT_COLUMNS = 128;

/** Row number to text, for the rows that have any. Leading blanks are kept. */
export function rowsOf(lines: readonly CueLine[]): Record<number, string> {
  return Object.fromEntries(
    lines.map((line) => [line.row, " ".repeat(line.column! - 1) + textOf(line)]),
  );
}

/** The decoder with its insides in view, for cues, listings and screens. */
export class Decoder {
  readonly #fields: readonly Demultiplexer[] = [new Demultiplexer(1), new Demultiplexer(2)];
  readonly #nextFrame: number[] = [0, 0];
  readonly #services: ReadonlyMap<CaptionChannel, Service>;
  readonly #language: CaptionLanguage;

  constructor({ language = "english", overflow = "replace" }: Cea608Options = {}) {
    const columns = overflow === "keep" ? MAX_KEPT_COLUMNS : COLUMNS;
    this.#language = language;
    this.#services = new Map(CHANNELS.map((name) => [name, new Service(name[0] === "T", columns)]));
  }

  /** Acts on one pair, parity included. Without a `frame`, it follows the field's last pair. */
  feed(pair: number, field: 1 | 2 = 1, frame: number = this.#nextFrame[field - 1]!): Reading {
    this.#nextFrame[field - 1] = frame + 1;
    const reading = this.#fields[field - 1]!.read(pair, frame);
    if (!reading.channel) return reading;
    const service = this.service(reading.channel);
    service.effects = 0;
    if (reading.kind === "control") service.control(reading.control);
    if (reading.kind === "characters") {
      for (const code of reading.codes) {
        const character = characterOf(code, this.#language);
        if (character) service.print(character);
      }
    }
    return reading;
  }

  service(channel: CaptionChannel): Service {
    return this.#services.get(channel)!;
  }

  /** What a channel shows now. */
  rows(channel: CaptionChannel): Record<number, string> {
    return rowsOf(this.service(channel).displayed.lines());
  }
}

/**
 * A CEA-608 decoder for all eight channels, to be stepped one pair at a time.
 * @example A pop-on caption is hidden until its End Of Caption
 * ```ts
 * import assert from "node:assert/strict";
 * const decoder = new Cea608Decoder();
 * for (const pair of [0x9420, 0x9470, 0xc8e9]) decoder.feed(pair);
 * assert.deepEqual(decoder.rows(), {});
 * decoder.feed(0x942f);
 * assert.deepEqual(decoder.rows(), { 15: "Hi" });
 * ```
 */
export class Cea608Decoder {
  readonly #decoder: Decoder;

  /** Starts with every screen empty. */
  constructor(options: Cea608Options = {}) {
    this.#decoder = new Decoder(options);
  }

  /** Acts on a field's next pair: first byte high, parity included. */
  feed(pair: number, field: 1 | 2 = 1): void {
    this.#decoder.feed(pair, field);
  }

  /** Row number to text, for the rows of a channel that have any. Leading blanks are kept. */
  rows(channel: CaptionChannel = "CC1"): Record<number, string> {
    return this.#decoder.rows(channel);
  }
}
