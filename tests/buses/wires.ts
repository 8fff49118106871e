import { FLOATING, TraceRecorder, UNKNOWN } from "../../lib/signal/trace.ts";

/** A trace from one string of `0`, `1`, `x` and `z` for each wire. A character lasts `tick`. */
export function wires(tick: number, ...lanes: string[]) {
  const levels = lanes.map((lane) => lane.replaceAll(" ", ""));
  const recorder = new TraceRecorder(lanes.map((_, at) => ({ name: `D${at}`, width: 1 })), tick);
  const value = (one: string) => one === "x" ? UNKNOWN : one === "z" ? FLOATING : Number(one);
  for (let at = 0; at <= levels[0]!.length; at++) {
    recorder.record(at, levels.map((lane) => value(lane[at] ?? lane.at(-1)!)));
  }
  return recorder.toTrace();
}
