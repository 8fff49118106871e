import { simulate } from "../../../lib/scenario/simulate.ts";
import type { Picture } from "../../../lib/signal/image.ts";
import { assert, assertRefuses } from "../../assert.ts";

const machine = async (config: object, inputs: object) =>
  (await simulate("triangle-machine", { config, inputs })).outputs;
const lit = (picture: Picture) => picture.pixels.filter((pixel) => pixel & 0xffffff).length;
const HALF = [{ vertices: [[0, 0], [160, 0], [0, 120]], color: 15 }];

Deno.test("the animation grows from black to the finished screen", async () => {
  const outputs = await machine({ cpu_clock: "4MHz" }, { triangles: HALF });
  const counts = Array.from(outputs.animation.frames(), lit);
  assert.equal(counts[0], 0);
  assert.deepEqual(counts, counts.toSorted((a, b) => a - b));
  assert.ok(new Set(counts).size > 2, `${counts}`);
  assert.equal(counts.at(-1), 16 * outputs.framebuffer.data.filter(Boolean).length);
  assert.equal(lit(outputs.screen), counts.at(-1));
});

Deno.test("a pixel shows from the very clock at which it is written", async () => {
  // The beam is on pixel 0 for clocks 32160 to 32163. At 50 MHz, instruction n ends at clock n.
  const program = "#\nlda v10719\nfunc wait\ndeca\nifa wait\n#\ndeca\nsetim\nend";
  const { screen, instructions } = await machine({ stop: { frames: 1 } }, { program });
  assert.equal(instructions - 1, 32162);
  assert.deepEqual([0, 1, 2, 3].map((x) => screen.get(x, 0)[1]), [0, 0, 255, 255]);
});

Deno.test("a slow clock gives a screen, but too long an animation is refused", async () => {
  const outputs = await machine({ cpu_clock: "1Hz" }, { triangles: HALF });
  assert.deepEqual(outputs.screen.get(0, 0), [0, 255, 255]);
  assertRefuses(() => outputs.animation, /the limit is 3600/);
});

Deno.test("a trace keeps within the run", async () => {
  const numbers = async (trace: object) =>
    (await machine({ trace }, { program: "inca\ninca\ninca\nend" })).trace.map((
      row: { instruction: number },
    ) => row.instruction);
  assert.deepEqual(await numbers({ count: 2 }), [3, 4]);
  assert.deepEqual(await numbers({ from: 2, count: 2 }), [2, 3]);
  assert.deepEqual(await numbers({ from: 5 }), []);
});

Deno.test("a stop that is never reached is reported", async () => {
  const { stopped, warnings } = await machine({ stop: { write: 9 } }, { program: "end" });
  assert.deepEqual([stopped, warnings], ["end", [
    "The program ended before config.stop was reached",
  ]]);
});
