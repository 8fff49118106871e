import { formatQuantity, parseQuantity } from "../../lib/signal/quantity.ts";
import { assert, assertNear, assertRefuses, fc } from "../assert.ts";
import { fuzz } from "../fuzz.ts";

Deno.test("quantities read as people type them", () => {
  for (const text of ["4.7us", "4.7 µs", "4.7 μs", "4,7 US", "4700ns", "4.7e-6", 4.7e-6]) {
    assert.equal(parseQuantity(text, "s"), 4.7e-6);
  }
  for (const text of ["25.175MHz", "25.175 mhz", "25175k"]) {
    assert.equal(parseQuantity(text, "Hz"), 25_175_000);
  }
  assert.deepEqual([
    parseQuantity("-300mV", "V"),
    parseQuantity("0.5%", "%"),
    parseQuantity("3 dB", "dB"),
  ], [-0.3, 0.005, 3]);
});

Deno.test("a wrong unit or an ambiguous comma is refused", () => {
  assertRefuses(() => parseQuantity("4.7MHz", "s"), /wrong unit; expected a time/);
  assertRefuses(() => parseQuantity("25,175MHz", "Hz"), /decimals or thousands/);
  assertRefuses(() => parseQuantity("1 constructor", "s"), /wrong unit/);
  assertRefuses(() => parseQuantity("1e999"), /too large/);
  assertRefuses(() => parseQuantity(""), /expected a plain number/);
});

Deno.test("values are written with a fitting prefix", () => {
  const cases = [[1e-3, "s"], [9.9999999e-7, "s"], [3777.907, "s"], [0.5, "Hz"], [1, "lines"], [
    3488780,
    "",
  ], [0, "V"]];
  assert.deepEqual(cases.map((one) => formatQuantity(...one)), [
    "1 ms",
    "1 µs",
    "3777.91 s",
    "0.5 Hz",
    "1 line",
    "3488780",
    "0 V",
  ]);
});

Deno.test("what is written reads back", async () => {
  await fc.assert(
    fc.property(
      fc.double({ min: 1e-6, max: 1e9, noNaN: true }),
      fc.constantFrom("s", "Hz", "V", "%"),
      (value, unit) => {
        assertNear(parseQuantity(formatQuantity(value, unit), unit), value, value * 1e-5);
      },
    ),
  );
});

for (
  const [text, unit] of [["-4,7e-1 µs", "s"], ["25.175MHz", "Hz"], ["0.5%", "%"], [
    "96 clocks",
    "clocks",
  ]]
) {
  fuzz(`a quantity in ${unit}`, () => [text], (bytes) => {
    assert.ok(Number.isFinite(parseQuantity(new TextDecoder().decode(bytes), unit)));
  });
}
