import { timingFigure, traceFigure, traceLanes } from "../../lib/figures/timing.ts";
import { Trace, TraceRecorder, UNKNOWN } from "../../lib/signal/trace.ts";
import { assert, assertNear, assertRefuses } from "../assert.ts";
import { placeOf, touchesEdge, wordsOf } from "./support.ts";

function shortTrace() {
  const pins = [{ name: "tb.a.sync", width: 1 }, { name: "tb.b.sync", width: 1 }, {
    name: "tb.data",
    width: 12,
  }];
  const recorder = new TraceRecorder(pins, 1e-6);
  recorder.record(0, [0, 0, UNKNOWN]);
  recorder.record(10, [1, 0, 0xab]);
  recorder.record(20, [0, 0, 0xab]);
  recorder.record(30, [0, 1, 0xfff]);
  recorder.record(40, [0, 1, 0xfff]);
  return recorder.toTrace();
}

Deno.test("a bus value is written between its own clock edges", async () => {
  const lanes = [{ name: "clk", kind: "clock" as const }, {
    name: "bus",
    values: [null, 0xab, 0xab, "ack"],
  }];
  const figure = await timingFigure({ title: "", axis: "Clock", lanes });
  assertNear(placeOf(figure, "AB").x, placeOf(figure, "2").x, 0.1);
  assertNear(placeOf(figure, "ack").x, (placeOf(figure, "3").x + placeOf(figure, "4").x) / 2, 0.1);
});

Deno.test("a window starts with the values that hold there, and stops at its end", () => {
  const { lanes, to } = traceLanes(shortTrace(), {
    pins: ["A.sync", "data"],
    from: 15e-6,
    to: 25e-6,
  });
  assert.equal(to, 25e-6);
  assert.deepEqual(lanes.map((lane) => lane.changes!.map(({ value }) => value)), [[1, 0], [0xab]]);
  assert.equal(lanes[0]!.changes![0]!.at, 15e-6);
});

Deno.test("a trace shows padded hex, unknown values and a time unit", async () => {
  const words = wordsOf(await traceFigure(shortTrace()));
  for (const word of ["tb.data", "X", "0AB", "FFF", "Time (µs)", "40"]) {
    assert.ok(words.includes(word), word);
  }
});

Deno.test("an unknown or ambiguous pin is refused", () => {
  assertRefuses(() => traceLanes(shortTrace(), { pins: ["sync"] }), /tb.a.sync and tb.b.sync/);
  assertRefuses(() => traceLanes(shortTrace(), { pins: ["tb.dta"] }), /Did you mean "tb.data"/);
});

Deno.test("an endless clock makes a small figure, which says that it was cut", async () => {
  const trace = new Trace([{ name: "clk", width: 1 }], 1e-9, function* () {
    for (let start = 0;; start += 1000) {
      const time = Float64Array.from({ length: 1000 }, (_, at) => start + at);
      yield { count: 1000, time, values: [time.map((at) => at % 2)] };
    }
  });
  const figure = await traceFigure(trace, { to: 1 });
  assert.ok(figure.svg.length < 20_000);
  assert.match(wordsOf(figure).at(-1)!, /Cut short after 200000 changes/);
});

Deno.test("labels of narrow spans are moved apart, and long names stay on the page", async () => {
  const spans = ["first", "second", "third"].map((label, at) => ({ from: at, to: at + 1, label }));
  const lanes = [{ name: "top.".repeat(40), values: [1] }];
  const figure = await timingFigure({ title: "", axis: "Clock", to: 800, lanes, spans });
  const [first, second, third] = spans.map(({ label }) => placeOf(figure, label).x);
  assert.ok(second! - first! > 30 && third! - second! > 30);
  assert.equal(await touchesEdge(figure), false);
});
