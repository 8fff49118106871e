import { chartFigure } from "../../lib/figures/chart.ts";
import { assert, assertRefusesAsync } from "../assert.ts";
import { placeOf, touchesEdge, wordsOf } from "./support.ts";

const data = [
  { clock: 24e6, share: 0.25, coding: "t4", k: 1 },
  { clock: 26e6, share: 0.75, coding: "t6", k: 2 },
];

Deno.test("axes take the prefix that fits, and series get a legend", async () => {
  const x = { key: "clock", label: "Clock", unit: "Hz" },
    y = { key: "share", label: "Right", unit: "%" };
  const words = wordsOf(await chartFigure({ title: "", data, x, y, series: "coding" }));
  for (const word of ["Clock (MHz)", "25", "Right (%)", "50", "t4", "t6"]) {
    assert.ok(words.includes(word), word);
  }
});

Deno.test("a count has no fractional ticks", async () => {
  assert.doesNotMatch(wordsOf(await chartFigure({ title: "", data, x: "k", y: "k" })).join(), /\./);
});

Deno.test("categories are bars with their values, in the order given", async () => {
  const figure = await chartFigure({
    title: "",
    data,
    x: "coding",
    y: { key: "share", unit: "%" },
  });
  assert.ok(placeOf(figure, "t4").y < placeOf(figure, "t6").y);
  assert.ok(placeOf(figure, "25%").x < placeOf(figure, "75%").x);
  assert.equal(await touchesEdge(figure), false);
});

Deno.test("categories name the ticks of a dot chart", async () => {
  const figure = await chartFigure({ title: "", data, x: "coding", y: "share", kind: "dot" });
  assert.ok(placeOf(figure, "t4").x < placeOf(figure, "t6").x);
});

Deno.test("missing values, and zero on a logarithmic axis, are left out", async () => {
  const rows = [1e-4, 0, null, NaN, Infinity, 0.1].map((y, x) => ({ x, y }));
  const { svg } = await chartFigure({ title: "", data: rows, x: "x", y: { key: "y", log: true } });
  assert.equal(svg.match(/<circle/g)?.length, 2);
});

Deno.test("no data still gives a figure", async () => {
  for (const kind of ["line", "bar"] as const) {
    const figure = await chartFigure({ title: "Empty", data: [], x: "x", y: "y", kind });
    assert.ok(figure.height > 0 && wordsOf(figure).includes("Empty"));
  }
});

Deno.test("an unknown column is refused", () =>
  assertRefusesAsync(
    () => chartFigure({ title: "", data, x: "clok", y: "k" }),
    /Did you mean "clock"/,
  ));

Deno.test("a column that is undefined throughout is refused, not drawn blank", () =>
  assertRefusesAsync(
    () => chartFigure({ title: "", data: [{ x: 1, y: undefined }], x: "x", y: "y" }),
    /"y": it is undefined in every row/,
  ));
