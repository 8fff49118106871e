/**
 * Sweeps the beam: turns pin changes into whole frames, blanking included.
 * @module
 */
import { packRgb, Picture } from "../signal/image.ts";
import type { TraceChunk } from "../signal/trace.ts";
import type { Lock } from "./vga-lock.ts";
import { hTotalOf, vTotalOf } from "./vga-modes.ts";
import type { VgaPins } from "./vga-pins.ts";
import type { Survey } from "./vga-survey.ts";

/** A raster pixel is packed as in `Picture`, with alpha 0 while the blank pin blanks it. */
export const COLOR_BITS = 0xffffff;
/** A pixel whose color pins are x or z. It shows as magenta. */
export const UNKNOWN_PIXEL = 0x01ff00ff;
const BLACK = packRgb(0, 0, 0);
/** As in a real monitor, a pulse this early in a line or frame does not start the next. */
const HOLD_LINE = 0.75, HOLD_FRAME = 0.5;

/** A rectangle of the raster, in clocks from HSYNC and lines from VSYNC. */
export interface Area {
  left: number;
  top: number;
  width: number;
  height: number;
}

/** Something that a sync pin did out of turn. */
export interface Upset {
  kind: "early-hsync" | "early-vsync" | "unknown-sync";
  time: number;
  line: number;
}

/** One frame as the beam swept it. Times are in ticks. */
export class Raster {
  readonly width: number;
  /** Lines that there is room for. One more row takes any beyond. */
  readonly capacity: number;
  readonly pixels: Int32Array;
  readonly lineStart: Float64Array;
  /** NaN for a line that the monitor counted although its HSYNC was missing. */
  readonly linePeriod: Float64Array;
  readonly syncWidth: Float64Array;
  lines: number = 0;
  vsync: { start: number; end: number } = { start: NaN, end: NaN };
  /** The first of each kind. */
  upsets: Upset[] = [];
  hasUnknown: boolean = false;
  /** False for what follows the last VSYNC. */
  complete: boolean = false;

  constructor(width: number, capacity: number) {
    this.width = width;
    this.capacity = capacity;
    this.pixels = new Int32Array(width * (capacity + 1));
    this.lineStart = new Float64Array(capacity + 1);
    this.linePeriod = new Float64Array(capacity + 1);
    this.syncWidth = new Float64Array(capacity + 1);
  }

  /** Lines that are held. */
  get height(): number {
    return Math.min(this.lines, this.capacity);
  }

  row(line: number): Int32Array {
    return this.pixels.subarray(line * this.width, (line + 1) * this.width);
  }

  /** What a viewer sees of an area: black where it is blanked or was never swept. */
  crop({ left, top, width, height }: Area, into: Picture = new Picture(width, height)): Picture {
    const out = into.pixels.fill(BLACK), columns = Math.min(width, this.width - left);
    for (let y = 0; y < height && top + y < this.height; y++) {
      for (let x = 0, from = (top + y) * this.width + left; x < columns; x++) {
        const pixel = this.pixels[from + x]!;
        if (pixel >>> 24) out[y * width + x] = pixel | BLACK;
      }
    }
    return into;
  }
}

/** Each value of a channel scaled to 0-255 and shifted into its byte. */
function levelsOf(bits: number, shift: number): Int32Array {
  const top = 2 ** bits - 1;
  return Int32Array.from({ length: top + 1 }, (_, value) => Math.round(value * 255 / top) << shift);
}

class Beam {
  /** The frame being swept, and the one before it. */
  current: Raster;
  previous: Raster;
  /** Set when `previous` has just been completed. */
  frameReady: boolean = false;
  /** Whether the first VSYNC has come. */
  framed: boolean = false;
  readonly #survey: Survey;
  readonly #lock: Lock;
  readonly #levels: Int32Array[];
  #hsync: number = -1;
  #vsync: number = -1;
  #lineStart: number = NaN;
  #syncWidth: number = NaN;
  /** A VSYNC pulse whose line has not ended yet. */
  #pending?: Raster["vsync"];
  #pulse?: Raster["vsync"];
  #color: number = 0;
  /** Pixels of this line that are painted. */
  #x: number = 0;

  constructor(survey: Survey, lock: Lock, channelBits: readonly number[]) {
    const { mode, hTotal, vTotal } = lock;
    const width = Math.max(hTotal, mode ? hTotalOf(mode) : 0);
    const capacity = Math.ceil(1.25 * Math.max(vTotal, mode ? vTotalOf(mode) : 0));
    this.current = new Raster(width, capacity);
    this.previous = new Raster(width, capacity);
    this.#survey = survey;
    this.#lock = lock;
    this.#levels = channelBits.map((bits, channel) => levelsOf(bits, 8 * channel));
  }

  /** Follows rows from `row` until they run out or a frame is ready. Returns the next row. */
  sweep(count: number, time: Float64Array, columns: readonly Float64Array[], row: number): number {
    const [hsync, vsync] = columns as [Float64Array, Float64Array];
    while (row < count && !this.frameReady) {
      if (hsync[row] !== this.#hsync) this.#onHsync(time[row]!, hsync[row]!);
      if (vsync[row] !== this.#vsync) this.#onVsync(time[row]!, vsync[row]!);
      row = this.#paint(count, time, columns, row);
    }
    return row;
  }

  /** Paints from `row` up to the next change of a sync pin. Each pixel is sampled at its middle. */
  #paint(count: number, time: Float64Array, columns: readonly Float64Array[], row: number): number {
    const hsync = columns[0]!, vsync = columns[1]!, blank = columns[5]!;
    const reds = columns[2]!, greens = columns[3]!, blues = columns[4]!;
    const redLevels = this.#levels[0]!,
      greenLevels = this.#levels[1]!,
      blueLevels = this.#levels[2]!;
    const { pixels, width, height } = this.current, base = height * width;
    const { pixel, phase } = this.#lock, rate = 1 / pixel, blanking = this.#survey.blankLevel ?? 2;
    const origin = this.#lineStart + (phase - 0.5) * pixel, h = hsync[row]!, v = vsync[row]!;
    let color = this.#color, x = this.#x;
    do {
      const until = Math.min((time[row]! - origin) * rate, width) | 0;
      for (; x < until; x++) pixels[base + x] = color;
      const red = reds[row]! | 0, green = greens[row]! | 0, blue = blues[row]! | 0;
      const shown = blank[row] !== blanking;
      if ((red | green | blue) >= 0) {
        color = redLevels[red]! | greenLevels[green]! | blueLevels[blue]! | (shown ? BLACK : 0);
      } else {
        color = shown ? UNKNOWN_PIXEL : 0;
        this.current.hasUnknown = true;
      }
    } while (++row < count && hsync[row] === h && vsync[row] === v);
    this.#color = color;
    this.#x = x;
    return row;
  }

  #upset(kind: Upset["kind"], time: number): void {
    const { upsets, lines } = this.current;
    if (this.framed && !upsets.some((upset) => upset.kind === kind)) {
      upsets.push({ kind, time, line: lines });
    }
  }

  #onHsync(time: number, level: number): void {
    const { level: active, period } = this.#survey.hsync, before = this.#hsync;
    this.#hsync = level;
    if (level < 0) this.#upset("unknown-sync", time);
    else if (level !== active) this.#syncWidth ||= time - this.#lineStart;
    else if (time < this.#survey.settledAt || (before < 0 && !this.framed)) return;
    else if (time - this.#lineStart < HOLD_LINE * period) this.#upset("early-hsync", time);
    else this.#endLine(time);
  }

  #onVsync(time: number, level: number): void {
    const { level: active, period } = this.#survey.vsync, before = this.#vsync;
    this.#vsync = level;
    if (level < 0) this.#upset("unknown-sync", time);
    else if (level !== active && this.#pulse) this.#pulse.end ||= time;
    else if (level !== active || time < this.#survey.settledAt || (before < 0 && !this.framed)) {
      return;
    } else if (time - (this.#pulse?.start ?? NaN) < HOLD_FRAME * period) {
      this.#upset("early-vsync", time);
    } else this.#pending = this.#pulse = { start: time, end: NaN };
  }

  #endLine(time: number): void {
    const { pixel, slack } = this.#lock, period = time - this.#lineStart;
    const row = this.current.row(this.current.height), swept = Math.round(period / pixel);
    row.fill(this.#color, this.#x, swept).fill(0, Math.max(this.#x, swept));
    // Skew or sampling can put VSYNC a hair before the HSYNC edge that it really goes with.
    if (this.#pending && time - this.#pending.start > Math.max(slack, 0.6 * pixel)) {
      this.#startFrame();
    }
    if (this.framed) {
      const raster = this.current,
        count = Math.max(1, Math.round(period / this.#survey.hsync.period));
      for (let missed = 0; missed < count && raster.lines + missed < raster.capacity; missed++) {
        const line = raster.lines + missed;
        if (missed) raster.row(line).fill(0);
        raster.lineStart[line] = this.#lineStart + missed * period / count;
        raster.linePeriod[line] = missed ? NaN : period;
        raster.syncWidth[line] = missed ? NaN : this.#syncWidth;
      }
      raster.lines += count;
    }
    this.#lineStart = time;
    this.#syncWidth = NaN;
    this.#x = 0;
  }

  /** The line in hand is the one in which VSYNC started, so it becomes line 0 of a new frame. */
  #startFrame(): void {
    const ended = this.current, next = this.previous;
    next.row(0).set(ended.row(ended.height));
    next.lines = 0;
    next.upsets = [];
    next.vsync = this.#pending!;
    next.hasUnknown = this.#color === UNKNOWN_PIXEL;
    next.complete = false;
    ended.complete = this.frameReady = this.framed;
    this.framed = true;
    this.#pending = undefined;
    this.previous = ended;
    this.current = next;
  }

  /** The trace may end within the first line of a frame; the one before is complete all the same. */
  finish(): void {
    if (this.#pending) this.#startFrame();
  }
}

/**
 * Yields each complete frame, then the unfinished rest, and returns the time at which the trace
 * ends. A raster stays as it is until the next complete one has been yielded.
 */
export function* sweepFrames(pins: VgaPins, survey: Survey, lock: Lock): Generator<Raster, number> {
  const { hsync, vsync, red, green, blue, blank } = pins.index;
  const wanted = [
    hsync,
    vsync,
    red,
    green,
    blue,
    survey.blankLevel === undefined ? undefined : blank,
  ];
  const read = wanted.filter((pin) => pin !== undefined);
  const beam = new Beam(
    survey,
    lock,
    [red, green, blue].map((pin) => pins.trace.pins[pin!]?.width ?? 1),
  );
  let zeros = new Float64Array(0), end = 0;
  const columnsOf = ({ count, values }: TraceChunk): Float64Array[] => {
    if (zeros.length < count) zeros = new Float64Array(count);
    return wanted.map((pin) => pin === undefined ? zeros : values[read.indexOf(pin)]!);
  };
  for (const chunk of pins.trace.read(read)) {
    const { count, time } = chunk, columns = columnsOf(chunk);
    for (let row = 0; row < count; beam.frameReady = false) {
      row = beam.sweep(count, time, columns, row);
      if (beam.frameReady) yield beam.previous;
    }
    end = time[count - 1] ?? end;
  }
  beam.finish();
  if (beam.frameReady) yield beam.previous;
  if (beam.framed) yield beam.current;
  return end;
}
