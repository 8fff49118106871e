/**
 * What the serial buses share: how their wires are read from a trace, and how faults are told.
 * @module
 */
import { InputError } from "../signal/errors.ts";
import { FLOATING, type Trace, UNKNOWN } from "../signal/trace.ts";

/** Bytes and errors that one decoding keeps. A saturated 400 kHz I2C bus sends this in 45 s. */
export const MAX_BUS_EVENTS = 2_000_000;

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

/**
 * Plays one or two wires of a trace: a state for the start, each change and the end. A floating
 * wire is pulled up. Pulses shorter than `glitch` seconds are dropped. The state object is reused.
 */
export function* playWires(
  trace: Trace,
  pins: readonly number[],
  glitch: number = 0,
): Generator<WireState, void> {
  const state = { time: 0, first: UNKNOWN, second: UNKNOWN };
  // Each wire's latest level, and when it began if it is not yet known to outlast a glitch.
  const level = [NaN, NaN], since = [Infinity, Infinity];
  let now = NaN;
  function* settle(until: number): Generator<WireState, void> {
    for (let time; (time = Math.min(since[0]!, since[1]!)) <= until && time < Infinity;) {
      if (since[0] === time) [state.first, since[0]] = [level[0]!, Infinity];
      if (since[1] === time) [state.second, since[1]] = [level[1]!, Infinity];
      state.time = time;
      yield state;
    }
  }
  for (const { count, time, values } of trace.read(pins)) {
    for (let row = 0; row < count; row++) {
      now = time[row]! * trace.tick;
      for (let wire = 0; wire < pins.length; wire++) {
        const value = values[wire]![row]!;
        const next = value === FLOATING ? 1 : Math.min(value, 1);
        if (next === level[wire]) continue;
        if (Math.min(since[0]!, since[1]!) < now) yield* settle(now - Math.max(glitch, 1e-15));
        level[wire] = next;
        const undone = since[wire]! < Infinity && next === (wire ? state.second : state.first);
        since[wire] = undone ? Infinity : now;
      }
    }
  }
  yield* settle(Infinity);
  if (now > state.time) yield Object.assign(state, { time: now });
}

/** 1 if `value` has an odd number of 1 bits, else 0. */
export function parityOf(value: number): number {
  let parity = 0;
  for (; value; value >>>= 1) parity ^= value & 1;
  return parity;
}
