import { ArithmeticDecoder, ArithmeticEncoder } from "../../../lib/codecs/bilevel/arithmetic.ts";
import { assert, fc } from "../../assert.ts";

Deno.test("decisions come back, in at most a byte more than their information", async () => {
  const chance = fc.oneof(fc.integer({ min: 1, max: 65535 }), fc.constantFrom(1, 65535, 32768));
  await fc.assert(
    fc.property(fc.array(fc.tuple(fc.nat(1), chance), { maxLength: 400, size: "max" }), (steps) => {
      const encoder = new ArithmeticEncoder();
      for (const [bit, chance] of steps) encoder.code(bit, chance);
      const code = encoder.finish(), decoder = new ArithmeticDecoder(code);
      assert.deepEqual(
        steps.map(([, chance]) => decoder.code(0, chance)),
        steps.map(([bit]) => bit),
      );
      const bits = steps.reduce(
        (sum, [bit, chance]) => sum - Math.log2((bit ? chance : 65536 - chance) / 65536),
        0,
      );
      assert.ok(code.length <= Math.ceil(bits * 1.001 / 8) + 1);
    }),
    { numRuns: 300 },
  );
});
