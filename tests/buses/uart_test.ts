import { decodeUart, driveUart, measureBaud, type UartFormat } from "../../lib/buses/uart.ts";
import { Trace } from "../../lib/signal/trace.ts";
import { assert, assertNear, assertRefuses, fc } from "../assert.ts";
import { wires } from "./wires.ts";

function decode(bits: string, format: Partial<UartFormat> = {}) {
  return decodeUart(wires(1e-3, bits), 0, { baud: 1000, ...format });
}

Deno.test("bits arrive from bit 0 up, with either parity and polarity", () => {
  assert.equal(decode("1 0 10000010 1").frames[0]!.value, 0x41);
  assert.equal(decode("0 1 01111101 0", { inverted: true }).frames[0]!.value, 0x41);
  assert.deepEqual(decode("1 0 1000001 0 1", { dataBits: 7, parity: "even" }).errors, []);
  assert.deepEqual(decode("1 0 1000001 1 1", { dataBits: 7, parity: "odd" }).errors, []);
});

Deno.test("errors carry the time of their character", () => {
  const { errors } = decode(
    "1 0 10000010 1 1 0 10000010 0 0 1 0 00000000 0 0 0 1 0 1x 1 0 101",
    { parity: "even" },
  );
  assert.deepEqual(errors.map(({ kind, time }) => [kind, Math.round(time * 1e3)]), [
    ["parity", 1],
    ["framing", 12],
    ["break", 24],
    ["unknown-level", 39],
    ["cut-off", 45],
  ]);
});

Deno.test("a pulse under half a bit is no start bit", () => {
  assert.deepEqual(decode(`110${"1".repeat(50)}`, { baud: 250 }), { frames: [], errors: [] });
});

Deno.test("any format survives a round trip with clocks 4% apart", async () => {
  const format = fc.record({
    baud: fc.integer({ min: 50, max: 3e6 }),
    dataBits: fc.integer({ min: 5, max: 8 }),
    parity: fc.constantFrom("none" as const, "even" as const, "odd" as const),
    stopBits: fc.constantFrom(1, 1.5, 2),
    inverted: fc.boolean(),
  });
  await fc.assert(
    fc.property(fc.uint8Array(), format, fc.constantFrom(0.96, 1.04), (bytes, sent, off) => {
      const { frames, errors } = decodeUart(driveUart(bytes, sent), 0, {
        ...sent,
        baud: sent.baud * off,
      });
      assert.deepEqual(
        frames.map(({ value }) => value),
        [...bytes].map((b) => b % 2 ** sent.dataBits),
      );
      assert.deepEqual(errors, []);
    }),
  );
});

Deno.test("a receiver that is 13% fast samples data bit 2 twice", () => {
  // Its samples fall 1.33, 2.21, 3.09, 3.97, 4.86, 5.74, 6.62 and 7.51 bits after the start edge.
  const { frames } = decodeUart(driveUart([0b1101_0100], { baud: 28800 }), 0, { baud: 32609 });
  assert.equal(frames[0]!.value, 0b1010_1100);
});

Deno.test("the baud rate is measured from the pulses", () => {
  const text = new TextEncoder().encode("Hello");
  assertNear(measureBaud(driveUart(text, { baud: 115200 }), 0)!, 115200, 60);
  assert.equal(measureBaud(wires(1, "1110011"), 0), undefined);
});

Deno.test("an endless capture is refused at the limit", () => {
  const time = new Float64Array(1000), values = [time.map((_, row) => +(row % 2 === 0))];
  const endless = new Trace([{ name: "TX", width: 1 }], 1, function* () {
    for (let from = 0;; from += 1000) {
      yield { count: 1000, time: time.map((_, row) => 10 * (from + row)), values };
    }
  });
  assertRefuses(() => decodeUart(endless, 0, { baud: 1 }), /the limit is 1000000 bytes/);
});
