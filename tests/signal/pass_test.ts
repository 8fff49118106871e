import { Pass } from "../../lib/signal/pass.ts";
import { assert } from "../assert.ts";

Deno.test("a whole playing gives the result for free, and a partial one does not count", () => {
  let plays = 0;
  const make = () =>
    new Pass(function* () {
      plays++;
      yield* [1, 2];
      return "seen";
    });
  const whole = make();
  assert.deepEqual([[...whole.stream()], whole.result, plays], [[1, 2], "seen", 1]);
  const partial = make();
  partial.stream().next();
  assert.deepEqual([partial.result, plays], ["seen", 3]);
});
