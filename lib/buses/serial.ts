/**
 * What the serial buses share: how their wires are read from a trace, and how faults are told.
 * @module
 */
import { InputError } from "../signal/errors.ts";
import { FLOATING, type Trace, UNKNOWN } from "../signal/trace.ts";

/** Bytes and errors that one decoding keeps. A saturated 400 kHz I2C bus sends this in 22 s. */
export const MAX_BUS_EVENTS = 1_000_000;

/** Seconds in one tick of the traces that the bus drivers make. */
export const BUS_TICK = 1e-8;

/** A breach of a bus protocol. */
export interface BusError {
  /** Seconds from the start of the trace. */
  time: number;
  /** A short name, such as `parity`. */
  kind: string;
  /** What went wrong, in a sentence. */
  message: string;
}

/** The levels of up to two wires from `time` (seconds) on: 0, 1 or `UNKNOWN`. */
export interface WireState {
  time: number;
  first: number;
  second: number;
}

/** Adds to a list that a hostile or endless capture must not grow without bound. */
export function keep<T>(list: T[], item: T): void {
  if (list.push(item) <= MAX_BUS_EVENTS) return;
  throw new InputError(
    `Cannot decode the capture: the limit is ${MAX_BUS_EVENTS} bytes or errors. Cut it shorter`,
  );
}

/** Holds each change of two wires back until it is known to have lasted. */
class GlitchFilter {
  readonly state: WireState = { time: 0, first: UNKNOWN, second: UNKNOWN };
  readonly #level = Int8Array.of(FLOATING, FLOATING);
  /** When each wire took its latest level, if that is not in `state` yet. */
  readonly #since = Float64Array.of(Infinity, Infinity);

  see(wire: number, value: number, time: number): void {
    const level = value === FLOATING ? 1 : Math.min(value, 1) | 0;
    if (level === this.#level[wire]) return;
    const settled = wire === 0 ? this.state.first : this.state.second;
    this.#since[wire] = this.#since[wire]! < Infinity && level === settled ? Infinity : time;
    this.#level[wire] = level;
  }

  /** Moves `state` on to the oldest change that was held back, if that came by `until`. */
  settle(until: number): boolean {
    const since = this.#since, state = this.state, time = Math.min(since[0]!, since[1]!);
    if (time > until) return false;
    state.time = time;
    if (since[0] === time) {
      state.first = this.#level[0]!;
      since[0] = Infinity;
    }
    if (since[1] === time) {
      state.second = this.#level[1]!;
      since[1] = Infinity;
    }
    return true;
  }
}

/**
 * Plays one or two wires of a trace: a state for the start, each change and the end. A floating
 * wire is pulled up. Pulses shorter than `glitch` seconds are dropped. The state object is reused.
 */
export function* playWires(
  trace: Trace,
  pins: readonly number[],
  glitch: number = 0,
): Generator<WireState, void> {
  const filter = new GlitchFilter(), { state } = filter, wires = pins.length;
  let now = NaN;
  for (const { count, time, values } of trace.read(pins)) {
    for (let row = 0; row < count; row++) {
      now = time[row]! * trace.tick;
      while (filter.settle(now - glitch)) yield state;
      for (let wire = 0; wire < wires; wire++) filter.see(wire, values[wire]![row]!, now);
    }
  }
  while (filter.settle(Number.MAX_VALUE)) yield state;
  if (now > state.time) yield Object.assign(state, { time: now });
}

/** 1 if `value` has an odd number of 1 bits, else 0. */
export function parityOf(value: number): number {
  let parity = 0;
  for (; value; value >>>= 1) parity ^= value & 1;
  return parity;
}
