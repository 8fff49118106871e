// Traces as plain rows, for tests to write down and compare.
import { type Trace, TraceRecorder } from "../lib/signal/trace.ts";

/** Every row of a trace: its time, then each pin's value. */
export function rowsOf(trace: Trace) {
  const rows: number[][] = [];
  for (const { count, time, values } of trace.read(trace.pins.map((_, index) => index))) {
    for (let row = 0; row < count; row++) {
      rows.push([
        time[row]!,
        ...values.map((pin) => pin[row]!),
      ]);
    }
  }
  return rows;
}

/** A trace from pin names with their widths, and rows of values one nanosecond apart. */
export function traceOf(widths: Record<string, number>, rows: number[][] = [[]]) {
  const pins = Object.entries(widths).map(([name, width]) => ({ name, width }));
  const recorder = new TraceRecorder(pins, 1e-9);
  rows.forEach((row, time) => recorder.record(time, pins.map((_, pin) => row[pin] ?? 0)));
  return recorder.toTrace();
}
