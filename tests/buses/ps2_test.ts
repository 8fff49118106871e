import { decodePs2, drivePs2 } from "../../lib/buses/ps2.ts";
import { KEY_NAMES, ScanCodeReader, scanCodesOf } from "../../lib/buses/ps2-keys.ts";
import { parseHex } from "../../lib/signal/hex.ts";
import { assert, fc } from "../assert.ts";
import { wires } from "./wires.ts";

/** Clock and Data in steps of 20 us. */
type Part = [string, string];
const bits = (text: string) => [...text.replaceAll(" ", "")];
const device = (text: string): Part[] => bits(text).map((bit) => ["1001", bit.repeat(4)]);
const host = (text: string, ack: string): Part[] => [
  ["0000000 11", "1111100 00"],
  ...bits(text).map((bit): Part => ["0011", bit.repeat(4)]),
  ["1001", `${ack.repeat(3)}1`],
];
const INHIBIT: Part = ["0000001", "1111111"], PAUSE: Part = ["1".repeat(50), "1".repeat(50)];
const A = device("0 00111000 0 1");

function decode(...parts: Part[]) {
  const lane = (at: 0 | 1) => `1${parts.map((part) => part[at]).join("")}`;
  const { frames, errors } = decodePs2(wires(20e-6, lane(0), lane(1)), 0, 1);
  return {
    frames: frames.map(({ from, value }) => `${from} ${value.toString(16)}`),
    errors: errors.map(({ kind, time }) => `${kind} ${Math.round(time * 1e6)}`),
  };
}

Deno.test("a host that inhibits after each byte adds no bit", () => {
  assert.deepEqual(decode(...A, INHIBIT, ...A, INHIBIT), {
    frames: ["device 1c", "device 1c"],
    errors: [],
  });
});

Deno.test("the host's byte is read on rising edges, and the device acknowledges it", () => {
  assert.deepEqual(decode(...host("10110111 1 1", "0"), ...device("0 01011111 1 1")), {
    frames: ["host ed", "device fa"],
    errors: [],
  });
  assert.deepEqual(decode(...host("10110111 1 1", "1")).errors, ["no-ack 160"]);
});

Deno.test("errors carry their time, and the next frame is read", () => {
  const after = (...parts: Part[]) => {
    const { frames, errors } = decode(...parts, ...A);
    assert.equal(frames.at(-1), "device 1c");
    return errors;
  };
  assert.deepEqual(after(...device("0 00111000 1 1")), ["parity 40"]);
  assert.deepEqual(after(...device("0 00111000 0 0")), ["framing 40"]);
  assert.deepEqual(after(...device("0 001"), INHIBIT), ["inhibited 340"]);
  assert.deepEqual(after(...device("0 001"), PAUSE), ["incomplete 320"]);
  assert.deepEqual(decode(...device("0 001")).errors, ["cut-off 340"]);
});

Deno.test("what the device sends is what the decoder reads", async () => {
  await fc.assert(fc.property(fc.uint8Array(), (bytes) => {
    const { frames, errors } = decodePs2(drivePs2([{ bytes }]), 0, 1);
    assert.deepEqual([frames.map(({ value }) => value), errors], [[...bytes], []]);
  }));
});

function keysOf(bytes: Iterable<number>) {
  const reader = new ScanCodeReader();
  return [...bytes].flatMap((byte) => reader.take(byte) ?? [])
    .map(({ key, down }) => `${down ? "+" : "-"}${key}`).join(" ");
}

Deno.test("set 2: prefixes, replies, Pause and the make-believe Shift", () => {
  assert.equal(keysOf(parseHex("AA 1C F0 1C FA 11 E0 11 E0 F0 11")), "+a -a +Alt +AltGr -AltGr");
  assert.equal(keysOf(parseHex("E1 14 77 E1 F0 14 F0 77 5A")), "+Enter");
  assert.equal(keysOf(parseHex("E0 12 E0 6B E0 F0 6B E0 F0 12 6B")), "+Left -Left +Pad4");
});

Deno.test("no two keys share a code", () => {
  assert.equal(KEY_NAMES.length, 104);
  for (const key of KEY_NAMES) assert.equal(keysOf(scanCodesOf({ key, down: false })), `-${key}`);
});
