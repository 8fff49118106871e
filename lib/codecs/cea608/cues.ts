/**
 * Cuts a channel's changing screen into cues.
 * @module
 */
import { type Cue, type CueLine, textOf } from "./cue.ts";
import { Effect, type Service } from "./service.ts";

/** In paint-on, what is written after a pause this long, in seconds, is a new cue. */
const PAINT_PAUSE = 1;
/** How long, in seconds, a caption is taken to stay when the data ends without erasing it. */
const LAST_STAY = 4;

/**
 * A pop-on cue runs from its End Of Caption to the next, or to an erasure. In the other styles a cue
 * starts at the first character of a line, and holds what the screen shows when that line is done.
 */
export class CueCutter {
  readonly #cues: Cue[] = [];
  readonly #linesOnce: boolean;
  #start: number = 0;
  #lines: readonly CueLine[] = [];
  #lastChange: number = 0;
  /** The next character starts a cue. */
  #broken: boolean = false;

  /** With `linesOnce`, a scrolling cue has only its new line, not the whole screen. */
  constructor(linesOnce: boolean) {
    this.#linesOnce = linesOnce;
  }

  /** Looks at a service after a pair that had effects. */
  see(service: Service, time: number): void {
    const { effects, style } = service;
    if (effects & Effect.REPLACED) {
      this.#cut(time, service.displayed.lines());
    } else if (effects & Effect.WROTE) {
      const scrolls = style !== "paint-on";
      const lines = service.displayed.lines()
        .filter((line) => !(scrolls && this.#linesOnce) || line.row === service.row);
      const isNew = this.#broken || this.#lines.length === 0 || lines.length === 0 ||
        effects & Effect.OVERWROTE || (!scrolls && time - this.#lastChange > PAINT_PAUSE);
      // Blanks and attribute codes at the start of a line are not yet a new cue.
      if (scrolls && lines.length > 0 && !lines.some((line) => line.row === service.row)) return;
      if (isNew) this.#cut(time, lines);
      else this.#lines = lines;
      this.#lastChange = time;
    } else if (effects & (Effect.BROKE | Effect.MOVED)) {
      if (service.displayed.lines().length === 0) this.#cut(time, []);
      this.#broken = true;
    }
  }

  /** The cues, once the data has ended at `time`. If the video ends there too, so does the last. */
  finish(time: number, videoEnds: boolean): Cue[] {
    this.#cut(videoEnds ? time : Math.max(time, this.#lastChange + LAST_STAY), []);
    return this.#cues;
  }

  #cut(time: number, next: readonly CueLine[]): void {
    const lines = this.#lines, start = this.#start;
    if (lines.length > 0) {
      this.#cues.push({ start, end: time, text: lines.map(textOf).join("\n"), lines });
    }
    this.#lines = next;
    this.#start = this.#lastChange = time;
    this.#broken = false;
  }
}
