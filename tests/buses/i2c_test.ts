import { decodeI2c, I2cMaster, willingSlave } from "../../lib/buses/i2c.ts";
import { playWires } from "../../lib/buses/serial.ts";
import { assert, assertNear, fc } from "../assert.ts";
import { wires } from "./wires.ts";

/** `S` is a START, `P` a STOP, and `0`, `1` and `x` are clocked bits. Each takes 4 us. */
function decode(symbols: string) {
  const list = [...symbols.replaceAll(" ", "")];
  const scl = list.map((one) => one === "P" ? "0111" : "0110").join("");
  const sda = list.map((one) => ({ S: "1100", P: "0011" })[one] ?? one.repeat(4)).join("");
  return decodeI2c(wires(1e-6, scl, sda), 0, 1);
}

Deno.test("a register read, as UM10204 draws it: repeated START, and NACK at the end", () => {
  const { transfers, errors, clock } = decode("S 10100000 0 00010010 0 S 10100001 0 11000101 1 P");
  assert.deepEqual(
    transfers.map(({ repeated, stop, bytes }) => [
      repeated,
      stop !== undefined,
      ...bytes.map(({ value, ack }) => [value, ack]),
    ]),
    [[false, false, [0xa0, true], [0x12, true]], [true, true, [0xa1, true], [0xc5, false]]],
  );
  assert.deepEqual(errors, []);
  assertNear(clock, 250e3, 1);
  assertNear(transfers[0]!.bytes[1]!.start, 41e-6, 1e-12);
});

Deno.test("errors carry their time, and decoding goes on after them", () => {
  const { transfers, errors } = decode("S 101 P S P S 1x S 1010101 P S 01010101 0");
  assert.deepEqual(errors.map(({ kind, time }) => [kind, Math.round(time * 1e6)]), [
    ["short-byte", 18],
    ["no-address", 26],
    ["unknown-level", 36],
    ["short-byte", 74],
    ["no-stop", 116],
  ]);
  assert.deepEqual(transfers.map(({ bytes }) => bytes.map(({ value }) => value)), [[0x55]]);
});

Deno.test("clocks before the first START are not bytes", () => {
  assert.equal(decode("1 0110100 10110 P S 11110000 0 P").transfers.length, 1);
});

Deno.test("what the master writes is what the decoder reads", async () => {
  const transfers = fc.array(fc.uint8Array({ minLength: 1 }), { maxLength: 4 });
  await fc.assert(fc.property(transfers, fc.boolean(), (sent, answered) => {
    const master = new I2cMaster(400e3, answered ? willingSlave() : undefined);
    for (const bytes of sent) assert.ok(master.write(bytes).every((ack) => ack === answered));
    const { transfers, errors } = decodeI2c(master.toTrace(), 0, 1);
    assert.deepEqual(transfers.map(({ bytes }) => Uint8Array.from(bytes, (b) => b.value)), sent);
    assert.deepEqual(errors, []);
  }));
});

Deno.test("the master keeps UM10204's least SCL low and high times", () => {
  for (const [clock, ...least] of [[100e3, 4.7e-6, 4e-6], [400e3, 1.3e-6, 0.6e-6]]) {
    const master = new I2cMaster(clock!, willingSlave());
    master.write([0xba, 0x55]);
    const edges = playWires(master.toTrace(), [0]).map((state) => ({ ...state })).toArray();
    assert.equal(edges.length, 2 + 2 * 19);
    edges.slice(1).forEach(({ time }, at) => {
      assert.ok(time - edges[at]!.time > least[edges[at]!.first]! - 1e-12);
    });
  }
});
