import { Random } from "../../lib/signal/random.ts";
import { assert, assertNear } from "../assert.ts";

const draw = (random, count) => Array.from({ length: count }, () => random.gaussian());

Deno.test("a seed repeats, and other seeds and streams differ", () => {
  assert.deepEqual(draw(new Random(1), 9), draw(new Random(1), 9));
  assert.notDeepEqual(draw(new Random(1), 9), draw(new Random(2), 9));
  assert.notDeepEqual(draw(new Random(1), 9), draw(new Random(1, 1), 9));
});

Deno.test("noise has the moments of a white normal distribution", () => {
  const noise = draw(new Random(7), 200_000);
  const mean = (term) =>
    noise.reduce((sum, x, at) => sum + term(x, noise.at(at - 1)), 0) / noise.length;
  assertNear(mean((x) => x), 0, 0.01);
  assertNear(mean((x) => x ** 2), 1, 0.015);
  assertNear(mean((x) => x ** 4), 3, 0.1);
  assertNear(mean((x, before) => x * before), 0, 0.01);
});
