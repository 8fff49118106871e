// One figure with every kind of element. Run as a program, it saves itself in a folder.
import { join } from "node:path";
import { drawFigure } from "../../lib/figures/draw.ts";
import { FIGURE_WRITES } from "../../lib/figures/figure.ts";
import { picturePanel } from "../../lib/figures/picture.ts";
import { timingPanel } from "../../lib/figures/timing.ts";
import { Picture } from "../../lib/signal/image.ts";

export const SCRIPTS = "Zażółć gęślą ที่นี่ µ ± ° × ≥ →";

export function sampleFigure() {
  const data = [0, 1, 2, 3].flatMap((
    x,
  ) => [{ x, y: x * x, of: "square" }, { x, y: x, of: "line" }]);
  const picture = new Picture(8, 6);
  for (let at = 0; at < 48; at++) picture.set(at % 8, at >> 3, [at * 5, at % 2 * 255, 90]);
  return drawFigure({ title: SCRIPTS, caption: "Small print", data }, (Plot, page) => [
    {
      color: { legend: true },
      x: { label: "Time (µs)" },
      y: { label: "Level (V)", grid: true },
      marks: [Plot.line(data, { x: "x", y: "y", stroke: "of", marker: "arrow", clip: true })],
    },
    picturePanel(picture, page, { maxHeight: 120, boxes: [{ x: 2, y: 3, label: "here" }] }),
    timingPanel({ axis: "Clock", lanes: [{ name: "bus", values: [1, 2, "idle"] }] }),
  ]);
}

if (import.meta.main) {
  const figure = await sampleFigure();
  for (const extension of FIGURE_WRITES) {
    await figure.save(join(Deno.args[0]!, `sample${extension}`));
  }
}
