/**
 * The annotated timing diagram of a serial bus: its wires, each bit, and what the bytes mean.
 * Traffic is wrapped over several strips, and idle time between them is left out.
 * @module
 */
import type { I2cByte, I2cDecoding } from "../buses/i2c.ts";
import type { Ps2Decoding } from "../buses/ps2.ts";
import { ScanCodeReader } from "../buses/ps2-keys.ts";
import type { BusError } from "../buses/serial.ts";
import type { UartDecoding, UartFormat } from "../buses/uart.ts";
import { hex } from "../signal/hex.ts";
import { formatQuantity } from "../signal/quantity.ts";
import type { Trace } from "../signal/trace.ts";
import type { Marker, Span } from "./annotate.ts";
import { drawFigure } from "./draw.ts";
import type { Figure } from "./figure.ts";
import { COLORS } from "./theme.ts";
import { type Lane, type Timing, timingPanel, timingRows, traceLanes } from "./timing.ts";

const MAX_STRIPS = 5;

/** One byte on a bus, in words. */
export interface BusWord {
  /** When its first and last bits are sampled, in seconds. */
  start: number;
  end: number;
  value: number;
  /** A label for each bit, in the order sent. */
  bits(): string[];
  meaning: string;
  kind: "data" | "control" | "fault";
}

/** A decoding of any of the buses, as the figure and the listing want it. */
export interface BusTraffic {
  words: BusWord[];
  errors: readonly BusError[];
  /** START and STOP. */
  conditions: Marker[];
  /** Bytes that fit side by side. */
  perStrip: number;
}

function bitsOf(value: number, count: number): string[] {
  return Array.from({ length: count }, (_, bit) => String(value >> bit & 1));
}

/** `explain` may say what a byte means to the slave. */
export function i2cTraffic(
  { transfers, errors }: I2cDecoding,
  explain?: (byte: I2cByte) => string | undefined,
): BusTraffic {
  const words = transfers.flatMap(({ bytes }) =>
    bytes.map((byte, at): BusWord => {
      const { value, ack, start, end } = byte, reading = bytes[0]!.value & 1;
      const direction = reading ? "read" : "write";
      const meaning = at === 0 ? `${direction} at ${hex(value >> 1)}h` : explain?.(byte) ?? "";
      // A master ends a read with a NACK, which is no fault.
      const refused = !ack && (at === 0 || !reading);
      return {
        ...{ start, end, value, meaning: refused ? `${meaning} (NACK)`.trim() : meaning },
        bits: () => [...bitsOf(value, 8).reverse(), ack ? "A" : "N"],
        kind: refused ? "fault" : at === 0 ? "control" : "data",
      };
    })
  );
  const conditions = transfers.flatMap(({ start, repeated, stop }) => [
    { at: start, label: repeated ? "Sr" : "START", color: COLORS.green },
    ...stop === undefined ? [] : [{ at: stop, label: "STOP", color: COLORS.grey }],
  ]);
  return { words, errors, conditions, perStrip: explain ? 3 : 5 };
}

const CONTROLS: Readonly<Record<number, string>> = { 9: "TAB", 10: "LF", 13: "CR", 27: "ESC" };

export function uartTraffic({ frames, errors }: UartDecoding, format: UartFormat): BusTraffic {
  const { baud, dataBits = 8, parity = "none" } = format;
  const words = frames.map(({ value, start, end, error }): BusWord => {
    const printed = value >= 0x20 && value < 0x7f ? `"${String.fromCharCode(value)}"` : "";
    return {
      ...{ start: start + 0.5 / baud, end, value, kind: error ? "fault" : "data" },
      bits: () => ["S", ...bitsOf(value, dataBits), ...parity === "none" ? [] : ["P"], "T"],
      meaning: error ? `${error} error` : CONTROLS[value] ?? printed,
    };
  });
  return { words, errors, conditions: [], perStrip: 4 };
}

const PREFIXES: Readonly<Record<number, string>> = {
  0xaa: "self-test passed",
  0xe0: "extended key",
  0xf0: "break prefix",
  0xfa: "acknowledge",
  0xfe: "resend",
};

export function ps2Traffic({ frames, errors }: Ps2Decoding): BusTraffic {
  const keys = new ScanCodeReader();
  const words = frames.map(({ value, from, start, end, error }): BusWord => {
    const event = from === "device" && !error ? keys.take(value) : undefined;
    const meaning = event
      ? `key ${event.key} ${event.down ? "down" : "up"}`
      : PREFIXES[value] ?? "";
    return {
      ...{ start, end, value, kind: error ? "fault" : from === "host" ? "control" : "data" },
      bits: () => from === "host" ? [] : ["S", ...bitsOf(value, 8), "P", "T"],
      meaning: error ? `${error} error` : from === "host" ? "from the host" : meaning,
    };
  });
  return { words, errors, conditions: [], perStrip: 3 };
}

/** Runs of words that are close enough in time to share an axis. */
function stripsOf(words: readonly BusWord[], perStrip: number): BusWord[][] {
  const strips: BusWord[][] = [];
  for (const word of words) {
    const strip = strips.at(-1), first = strip?.[0];
    const fits = first && word.end - first.start < 1.35 * perStrip * (first.end - first.start);
    if (fits && strip.length < perStrip) strip.push(word);
    else if (strips.length === MAX_STRIPS) break;
    else strips.push([word]);
  }
  return strips;
}

/** A word's bits, each around the edge of `clock` that samples it, or else evenly spread. */
function bitSpans({ start, end, bits }: BusWord, clock?: Lane): Span[] {
  const labels = bits(), period = (end - start) / (labels.length - 1);
  const inside = clock?.changes?.filter(({ at }) => at >= start && at <= end) ?? [];
  const edges = inside.filter(({ value }) => value === inside[0]!.value);
  return labels.map((label, bit) => {
    const at = edges.length === labels.length ? edges[bit]!.at : start + bit * period;
    const color = /\d/.test(label) ? COLORS.sky : COLORS.grey;
    return { from: at - 0.45 * period, to: at + 0.45 * period, label, color };
  });
}

const KIND_COLORS = { data: COLORS.green, control: COLORS.purple, fault: COLORS.red } as const;

function stripTiming(wires: Trace, traffic: BusTraffic, strip: BusWord[]): Timing {
  const first = strip[0]!, bit = (first.end - first.start) / 9;
  const from = Math.max(0, first.start - 2.5 * bit);
  const last = strip.at(-1)!.end, next = traffic.conditions.find(({ at }) => at > last);
  const closed = next?.label === "STOP" && next.at < last + 9 * bit ? next.at : last;
  const to = Math.max(closed + 3 * bit, from + (traffic.perStrip * 10 + 4) * bit);
  const { lanes } = traceLanes(wires, { from, to });
  const bytes = strip.map(({ start, end, value, meaning, kind }): Span => ({
    ...{ from: start - 0.45 * bit, to: end + 0.45 * bit, color: KIND_COLORS[kind] },
    label: meaning ? `${hex(value)}: ${meaning}` : hex(value),
  }));
  const faults = traffic.errors.map(({ time, kind }) => ({
    at: time,
    label: kind,
    color: COLORS.red,
  }));
  const clock = lanes.length > 1 ? lanes[0] : undefined;
  return {
    from,
    to,
    lanes: [
      ...lanes.map((lane) => ({ ...lane, name: lane.name.toUpperCase() })),
      { name: "Bits", spans: strip.flatMap((word) => bitSpans(word, clock)) },
      { name: "Bytes", spans: bytes },
    ],
    markers: [...traffic.conditions, ...faults].filter(({ at }) => at >= from && at <= to),
  };
}

/**
 * Draws traffic from the time `from`; without one, from just before the first error, or else from
 * the start. `wires` holds only the bus, with its clock first.
 */
export function busFigure(
  title: string,
  wires: Trace,
  traffic: BusTraffic,
  from?: number,
): Promise<Figure> {
  const { words, errors, perStrip } = traffic, time = from ?? errors[0]?.time ?? 0;
  const next = words.findIndex(({ end }) => end >= time), reached = next < 0 ? words.length : next;
  const skipped = Math.max(0, reached - (from === undefined || next < 0 ? 1 : 0));
  const strips = stripsOf(words.slice(skipped, skipped + MAX_STRIPS * perStrip), perStrip);
  const timings = strips.length
    ? strips.map((strip) => stripTiming(wires, traffic, strip))
    : [traceLanes(wires)];
  const many = errors.length === 1 ? "1 error," : `${errors.length} errors, the first`;
  const fault = errors[0] ? `; ${many} at ${formatQuantity(errors[0].time, "s")}` : "";
  const subtitle = strips.length
    ? `Bytes ${skipped + 1} to ${skipped + strips.flat().length} of ${words.length}, in hex`
    : "No byte was decoded";
  const caption = traffic.conditions.length
    ? "A: acknowledged. N: not acknowledged. Sr: repeated START."
    : "S: start bit. P: parity bit. T: stop bit. Data goes out from bit 0.";
  return drawFigure({
    ...{ title, caption, data: timings.flatMap(timingRows) },
    subtitle: subtitle + fault,
  }, () => timings.map(timingPanel));
}
