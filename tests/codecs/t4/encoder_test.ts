import { encodeFax, type FaxEncodeOptions } from "../../../lib/codecs/t4/encoder.ts";
import type { Bitmap } from "../../../lib/signal/image.ts";
import { assert, assertRefuses } from "../../assert.ts";
import { drawn, fromRuns, packed } from "./pictures.ts";

const EOL = "000000000001";

function assertCodes(bitmap: Bitmap, options: FaxEncodeOptions, rows: string[], end = "") {
  const { data, bits, rowBits } = encodeFax(bitmap, options);
  assert.deepEqual(data, packed(rows.join("") + end));
  assert.deepEqual([...rowBits], rows.map((row) => row.replaceAll(" ", "").length));
  assert.equal(bits, rows.join("").replaceAll(" ", "").length);
}

Deno.test("T.6 picks vertical mode up to 3 away, then horizontal, and passes what vanished", () => {
  const bitmap = fromRuns([4, 4, 8], [7, 4, 5], [3, 8, 5], [16]);
  assertCodes(bitmap, {}, ["001 1011 011 1", "0000011 0000011 1", "001 1000 000101 1", "0001 1"]);
});

Deno.test("a row that starts black starts with an empty white run", () => {
  assertCodes(drawn("##......"), { coding: "t4-1d" }, [`${EOL} 00110101 11 1110`]);
  assertCodes(drawn("##......", "##......"), {}, ["001 00110101 11 1", "1 1 1"]);
});

Deno.test("long runs take make-up codes, and 2560 repeats", () => {
  assertCodes(fromRuns([64, 896]), { coding: "t4-1d" }, [
    `${EOL} 11011 00110101 0000001110010 0000110111`,
  ]);
  assertCodes(fromRuns([5186]), { coding: "t4-1d" }, [
    `${EOL} 000000011111 000000011111 11011 0111`,
  ]);
});

Deno.test("T.4 2-D tags every kth row as one-dimensional", () => {
  const [runs, modes] = [`${EOL} 1 1011`, `${EOL} 0 1`];
  const white = fromRuns([4], [4], [4], [4]);
  assertCodes(white, { coding: "t4-2d" }, [runs, modes, runs, modes]);
  assertCodes(white, { coding: "t4-2d", k: 3 }, [runs, modes, modes, runs]);
});

Deno.test("the end code is in the data and not in the count", () => {
  const white = fromRuns([4]);
  assertCodes(white, { endCode: true }, ["1"], EOL.repeat(2));
  assertCodes(white, { coding: "t4-1d", endCode: true }, [`${EOL} 1011`], EOL.repeat(6));
  assertCodes(white, { coding: "t4-2d", endCode: true }, [`${EOL} 1 1011`], `${EOL}1`.repeat(6));
});

Deno.test("the split sends black 95 as H(64, 0) H(31, 0)", () => {
  assertCodes(fromRuns([0, 5, 90], [0, 95]), { splitLongRuns: true }, [
    "001 00110101 0011 1",
    "1 001 0000001111 00110101 001 000001101001 00110101",
  ]);
  assertCodes(fromRuns([2, 66, 9]), { splitLongRuns: true }, [
    "001 0111 0000001111 001 00110101 11 1",
  ]);
});

Deno.test("set padding bits are not coded", () => {
  const bitmap = drawn("....");
  bitmap.data[0] = 0x05;
  assertCodes(bitmap, {}, ["1"]);
});

Deno.test("an unknown coding or a k of 0 is refused", () => {
  assertRefuses(() => encodeFax(drawn("."), { coding: "t4-2" as "t6" }), /Unknown coding "t4-2"/);
  assertRefuses(() => encodeFax(drawn("."), { k: 0 }), /k = 0/);
});
