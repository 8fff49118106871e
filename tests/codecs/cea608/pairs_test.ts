import { assert } from "../../assert.ts";
import { CaptionPairs, retimed } from "../../../lib/codecs/cea608/pairs.ts";

function moved(from: number, to: number, given: [number, number][]) {
  const pairs = new CaptionPairs(from);
  for (const [frame, pair] of given) pairs.add(frame, 1, pair);
  return [...retimed(pairs, to)].map(({ frame }) => frame);
}

Deno.test("at a faster rate a repeat still follows its code at once", () => {
  assert.deepEqual(moved(25, 50, [[10, 0x942f], [11, 0x942f], [12, 0xc1c2]]), [20, 21, 24]);
});

Deno.test("at a slower rate nulls make room, and two codes do not become a repeat", () => {
  assert.deepEqual(moved(50, 25, [[10, 0x94ad], [11, 0x8080], [12, 0x94ad], [13, 0xc1c2]]), [
    5,
    7,
    8,
  ]);
});
