import { addParity, correctErrors } from "../../lib/codecs/reed-solomon.ts";
import { assert, fc } from "../assert.ts";

Deno.test("parity equals that of the QR code for HELLO WORLD, version 1-M", () => {
  const block = new Uint8Array(26);
  block.set([32, 91, 11, 120, 209, 114, 220, 77, 67, 64, 236, 17, 236, 17, 236, 17]);
  addParity(block, 10);
  assert.deepEqual([...block.subarray(16)], [196, 35, 39, 119, 235, 215, 231, 226, 93, 23]);
});

const damage = (least, most) =>
  fc.uniqueArray(fc.tuple(fc.nat(95), fc.integer({ min: 1, max: 255 })), {
    minLength: least,
    maxLength: most,
    selector: ([at]) => at,
  });

function damaged(block, errors) {
  addParity(block, 10);
  const copy = block.slice();
  for (const [at, flip] of errors) copy[at] ^= flip;
  return copy;
}

const blocks = fc.uint8Array({ minLength: 96, maxLength: 96 });

Deno.test("any five wrong bytes are mended", async () => {
  await fc.assert(
    fc.property(blocks, damage(0, 5), (block, errors) => {
      const received = damaged(block, errors);
      assert.equal(correctErrors(received, 10), errors.length);
      assert.deepEqual(received, block);
    }),
    { numRuns: 400 },
  );
});

Deno.test("held to three, it notices four to seven and changes nothing", async () => {
  await fc.assert(fc.property(blocks, damage(4, 7), (block, errors) => {
    const received = damaged(block, errors), before = received.slice();
    assert.equal(correctErrors(received, 10, 3), undefined);
    assert.deepEqual(received, before);
  }));
});
