import { FAX_CODINGS } from "../../../lib/codecs/t4/codes.ts";
import {
  decodeFax,
  FaxCodeError,
  type FaxDecodeOptions,
  FaxDecoder,
  type FaxWord,
} from "../../../lib/codecs/t4/decoder.ts";
import { encodeFax } from "../../../lib/codecs/t4/encoder.ts";
import { assert, assertRefuses, fc } from "../../assert.ts";
import { fuzz } from "../../fuzz.ts";
import { bitmaps, drawn, fromRuns, packed, wandering } from "./pictures.ts";

const EOL = "000000000001";
const settings = fc.record({
  coding: fc.constantFrom(...FAX_CODINGS),
  k: fc.integer({ min: 1, max: 5 }),
  endCode: fc.boolean(),
  splitLongRuns: fc.boolean(),
});

Deno.test("every picture comes back, with or without its height", async () => {
  await fc.assert(
    fc.property(bitmaps, settings, (bitmap, options) => {
      const { data } = encodeFax(bitmap, options), { width, height } = bitmap;
      assert.ok(decodeFax(data, { ...options, width, height }).equals(bitmap));
      assert.ok(decodeFax(data, { ...options, width }).equals(bitmap));
    }),
    { numRuns: 400 },
  );
});

Deno.test("a row is done as soon as its last bit has arrived", async () => {
  await fc.assert(
    fc.property(bitmaps, settings, fc.constantFrom(7, 48), (bitmap, options, size) => {
      const { data, rowBits, bits } = encodeFax(bitmap, options);
      const decoder = new FaxDecoder({ ...options, width: bitmap.width, height: bitmap.height });
      let sum = 0;
      const ends = [...rowBits].map((count) => sum += count);
      for (let at = 0; at < data.length; at += size) {
        const whole = ends.filter((end) => end <= 8 * (at + size)).length;
        assert.equal(decoder.push(data.subarray(at, at + size)), whole);
      }
      assert.equal(decoder.bits, bits);
      assert.ok(decoder.done && decoder.finish().equals(bitmap));
    }),
  );
});

Deno.test("a damaged stream gives the same result whole and a byte at a time", async () => {
  const outcome = (data: Uint8Array, options: FaxDecodeOptions, size: number) => {
    try {
      const decoder = new FaxDecoder(options);
      for (let at = 0; at < data.length; at += size) decoder.push(data.subarray(at, at + size));
      return decoder.finish().data;
    } catch (error) {
      assert.ok(error instanceof FaxCodeError);
      return [error.row, error.bit];
    }
  };
  await fc.assert(
    fc.property(settings, fc.nat(), fc.nat(), (options, seed, flip) => {
      const { data } = encodeFax(wandering(90, 8, 30, seed), options);
      data[(flip >> 3) % data.length]! ^= 1 << (flip & 7);
      const all = { ...options, width: 90, height: seed & 1 ? 8 : undefined };
      assert.deepEqual(outcome(data, all, 1), outcome(data, all, data.length));
      // A listener turns the reader's short cuts off.
      assert.deepEqual(outcome(data, { ...all, onWord() {} }, 48), outcome(data, all, 48));
    }),
    { numRuns: 1000 },
  );
});

Deno.test("a corrupt code names its row, its bit and the cause", () => {
  const refuses = (words: string, pattern: RegExp, options: Partial<FaxDecodeOptions> = {}) =>
    assertRefuses(() => decodeFax(packed(words), { width: 8, height: 3, ...options }), pattern);
  const ones = "1".repeat(24);
  refuses(`1 1 011 ${ones}`, /row 3 at bit 2: the row reaches 9 pixels and the width is 8/);
  refuses(`1 001 10100 ${ones}`, /row 2 at bit 4: the row reaches 9 pixels/);
  refuses(`0000001111 ${ones}`, /row 1 at bit 0: .* uncompressed mode/);
  refuses(`1 00000001 ${ones}`, /row 2 at bit 1: 0000000 does not start with a mode/);
  refuses(`001 1011 000000001 ${ones}`, /bit 7: 0000000011111 does not start with a black run/);
  refuses(`010 0000010 ${ones}`, /row 1 at bit 3: VL3 goes back to column 5/);
  refuses(`1 ${EOL} ${EOL}`, /row 2 at bit 1: the end code comes after 1 of 3 rows/);
  refuses(`1 ${EOL} 1`, /row 2 at bit 1: T.6 has no end-of-line code/);
  refuses("1 1", /row 3 at bit 8: the data is truncated after 2 of 3 rows/);
  refuses("1 001 1011", /truncated after 1 rows/, { height: undefined });
  refuses(`${EOL} 1011 ${EOL} 1`, /bit 16: the row stops after 4 of 8 pixels/, { coding: "t4-1d" });
  refuses(`${EOL} 10011 11 ${EOL}`, /row 2 at bit 17: expected an end/, { coding: "t4-1d" });
  refuses("001 00110101 0000110111".repeat(12), /more empty runs than pixels/);
});

Deno.test("the rows before a fault are kept", () => {
  const decoder = new FaxDecoder({ width: 8, height: 3 });
  assert.throws(() => decoder.push(packed("010 1 0000001 1")), { row: 2, bit: 4 });
  assert.ok(decoder.picture.equals(drawn(".......#", "........", "........")));
});

Deno.test("fill, repeated EOLs, missing EOLs and aligned rows are read", () => {
  const expected = drawn("....####", "........"), coding = "t4-1d";
  for (
    const [words, alignRows] of [
      [`0000 ${EOL} 1011 011 ${"0".repeat(70)} ${EOL} 10011`, false],
      [`${EOL.repeat(7)} 1011 011 ${EOL.repeat(2)} 10011 ${EOL.repeat(6)} 1111`, false],
      ["1011 011 10011", false],
      ["1011 011 0 10011", true],
    ] as const
  ) assert.ok(decodeFax(packed(words), { width: 8, coding, alignRows }).equals(expected), words);
});

Deno.test("the next row refers to an empty run, unless long runs are split", () => {
  const first = "001 0111 0000110111 001 0111 11 1"; // H(2, 0) H(2, 2) V0
  const expected = fromRuns([4, 2, 2], [4, 2, 2]);
  assert.ok(decodeFax(packed(`${first} 0001 1 1 1`), { width: 8 }).equals(expected));
  const split = { width: 8, splitLongRuns: true };
  assert.ok(decodeFax(packed(`${first} 1 1 1`), split).equals(expected));
});

Deno.test("words are reported with their columns and bits", () => {
  const words: FaxWord[] = [], onWord = (word: FaxWord) => words.push(word);
  const stream = `${EOL}1 1011 011 10011 ${EOL}0 0001 001 0111 11 1`;
  decodeFax(packed(stream), { width: 16, coding: "t4-2d", onWord });
  assert.deepEqual(words.map((word) => Object.values(word).join(" ")), [
    "EOL 0 0 0 0 0 13",
    "run 0 0 4 4 13 4",
    "run 0 4 8 8 17 3",
    "run 0 8 16 16 20 5",
    "EOL 1 0 0 0 25 13",
    "P 1 0 8 8 38 4",
    "H 1 8 10 12 42 9",
    "V0 1 12 16 16 51 1",
  ]);
});

Deno.test("a stream with no height stops at the limit on rows", () => {
  assertRefuses(() => decodeFax(new Uint8Array(9000).fill(0xff), { width: 8 }), /8x65536.*limit/);
});

for (const coding of FAX_CODINGS) {
  fuzz(
    `${coding} code`,
    () => [encodeFax(wandering(200, 30, 70, 1), { coding, endCode: true }).data],
    (data) => decodeFax(data, { width: 200, coding }),
  );
}
