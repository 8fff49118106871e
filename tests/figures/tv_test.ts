import { vectorscopeFigure } from "../../lib/figures/tv.ts";
import { generateVideo } from "../../lib/video/generator.ts";
import { watchVideo } from "../../lib/video/tv.ts";
import { assert } from "../assert.ts";

Deno.test("on the vectorscope a flat color is drawn stronger than a transition", async () => {
  const { svg } = await vectorscopeFigure(watchVideo(generateVideo()));
  const radii = [...svg.matchAll(/<circle[^>]* r="([\d.]+)"/g)].map(([, radius]) => Number(radius));
  // Six colors, grey, and PAL's two bursts. One that lies on a square's edge is drawn twice.
  const strong = radii.filter((radius) => radius > 3).length;
  assert.ok(strong >= 9 && strong <= 14, `${strong} strong dots`);
  assert.ok(radii.filter((radius) => radius < 2).length > 100);
});
