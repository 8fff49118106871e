import { waveformFigure, waveformRows } from "../../lib/figures/waveform.ts";
import { Waveform } from "../../lib/signal/waveform.ts";
import { assert, assertNear, fc } from "../assert.ts";
import { placeOf, wordsOf } from "./support.ts";

function inChunks(samples: Float32Array, size: number) {
  return new Waveform(1e6, function* () {
    for (let at = 0; at < samples.length; at += size) yield samples.subarray(at, at + size);
  });
}

Deno.test("a short window has every sample, counted from its origin", () => {
  const ramp = inChunks(Float32Array.from({ length: 10 }, (_, at) => at), 3);
  const rows = waveformRows(ramp, { from: 2e-6, to: 5e-6, origin: 3e-6 });
  assert.deepEqual(rows.map((row) => [Math.round(row.time_s * 1e6), row.volts]), [[-1, 2], [0, 3], [
    1,
    4,
  ], [2, 5]]);
});

Deno.test("no spike is lost from a long window", async () => {
  const place = fc.nat(49_999);
  await fc.assert(
    fc.property(place, place, fc.integer({ min: 100, max: 9000 }), (up, down, size) => {
      const samples = new Float32Array(100_000);
      samples[up * 2] = 1;
      samples[down * 2 + 1] = -1;
      const rows = waveformRows(inChunks(samples, size), { to: 0.1 });
      assert.ok(rows.length <= 2800);
      assert.ok(rows.every((row, at) => at === 0 || row.time_s > rows[at - 1]!.time_s));
      assert.equal(rows.find((row) => row.volts === 1)?.time_s, up * 2 / 1e6);
      assert.equal(rows.find((row) => row.volts === -1)?.time_s, (down * 2 + 1) / 1e6);
    }),
  );
});

Deno.test("spans and levels stand at their times and voltages", async () => {
  const figure = await waveformFigure(inChunks(new Float32Array(65), 64), {
    spans: [{ from: 10e-6, to: 30e-6, label: "Sync", row: "Measured" }],
    levels: [{ at: 0.7, label: "White" }],
  });
  assertNear(placeOf(figure, "Sync").x, placeOf(figure, "20").x, 0.1);
  assertNear(placeOf(figure, "White").y, placeOf(figure, "0.7").y, 1);
  for (const word of ["Measured", "Time (µs)", "Level (V)"]) {
    assert.ok(wordsOf(figure).includes(word));
  }
});

Deno.test("a window past the end says that it is empty", async () => {
  const figure = await waveformFigure(inChunks(new Float32Array(5), 5), { from: 1, to: 2 });
  assert.ok(wordsOf(figure).includes("The waveform has no samples here"));
});
