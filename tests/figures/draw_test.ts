import { drawFigure } from "../../lib/figures/draw.ts";
import { loadPlot } from "../../lib/figures/plot.ts";
import { assert, assertNear, fc } from "../assert.ts";
import { pixelsOf, placeOf, touchesEdge, wordsOf } from "./support.ts";

Deno.test("any text stays text, wherever it is put", async () => {
  const pieces = fc.constantFrom("<script>", "]]>", "&amp;", '"', "'", "<!--", "a", "ż", "</text>");
  await fc.assert(
    fc.asyncProperty(fc.array(pieces, { minLength: 1, maxLength: 4 }), async (parts) => {
      const text = parts.join(""), legend = [{ label: text, color: "red" }];
      const figure = await drawFigure({ title: text, caption: text, legend }, (Plot) => ({
        title: text,
        x: { label: text },
        marks: [Plot.text([[0, 0]], { text: () => text, ariaLabel: () => text })],
      }));
      assert.equal(wordsOf(figure).filter((word) => word === text).length, 6);
      assert.doesNotMatch(figure.svg, /<script|<!--/);
    }),
    { numRuns: 20 },
  );
});

Deno.test("characters that XML cannot hold are replaced", async () => {
  const figure = await drawFigure({ title: "a\x00b\x1bc\ud800" }, () => []);
  assert.deepEqual(wordsOf(figure), ["a?b?c\ufffd"]);
});

Deno.test("long titles, ticks and legends are not clipped, and panels stay aligned", async () => {
  const legend = Array.from(
    { length: 9 },
    (_, at) => ({ label: "long ".repeat(at * 9), color: "red" }),
  );
  const figure = await drawFigure(
    { title: "Wide ".repeat(40) + "x".repeat(200), legend },
    (Plot) => [
      { y: { label: "Bits" }, x: { label: "above" }, marks: [Plot.dot([[0, 1e12], [1, 9e12]])] },
      { x: { label: "below" }, marks: [Plot.dot([[1e9, 0], [9e9, 1]])] },
    ],
  );
  assert.equal(await touchesEdge(figure), false);
  assert.equal(placeOf(figure, "above").x, placeOf(figure, "below").x);
  assert.ok(placeOf(figure, "1,000,000,000,000").x - placeOf(figure, "Bits").x > 90);
});

Deno.test("grid lines keep the opacity of their group", async () => {
  const figure = await drawFigure({ title: "" }, (Plot) => ({
    y: { axis: null, domain: [0, 2] },
    marks: [Plot.gridY([1], { stroke: "black", strokeWidth: 10 })],
  }));
  const { data } = await pixelsOf(figure);
  assertNear(data.reduce((a, b) => Math.min(a, b)), 255 * 0.9, 1, "the darkest level");
});

Deno.test("a clipped mark stays inside its frame", async () => {
  const figure = await drawFigure({ title: "" }, (Plot) => ({
    x: { domain: [0, 1] },
    y: { domain: [0, 1] },
    marks: [Plot.line([[-5, -5], [5, 5]], { clip: true })],
  }));
  assert.equal(await touchesEdge(figure), false);
});

Deno.test("a user's Plot.plot gives a figure with its legend, the theme and its data", async () => {
  const Plot = await loadPlot(), rows = [{ at: 1, of: "sync" }, { at: 2, of: "porch" }];
  const marks = [Plot.frame(), Plot.dot(rows, { x: "at", fill: "of" })];
  const figure = Plot.plot({ title: "Mine", color: { legend: true }, marks });
  assert.deepEqual(wordsOf(figure).slice(0, 3), ["Mine", "porch", "sync"]);
  assert.match(figure.svg, /#0072b2.*#e69f00/);
  assert.deepEqual(figure.data, rows);
});

Deno.test("a raster is drawn, with a ramp as its legend", async () => {
  const figure = await drawFigure({ title: "" }, (Plot) => ({
    color: { legend: true, label: "Level", domain: [0, 8], scheme: "greys" },
    marks: [Plot.raster([0, 8], { width: 2, height: 1 })],
  }));
  const picture = await pixelsOf(figure), middle = picture.height >> 1;
  assert.deepEqual(wordsOf(figure).slice(0, 4), ["Level", "0", "4", "8"]);
  assert.deepEqual([picture.get(400, middle), picture.get(1100, middle)], [[255, 255, 255], [
    0,
    0,
    0,
  ]]);
});
