import type { Notebook } from "../../lib/notebook/format.ts";
import { withParameters } from "../../lib/notebook/parameters.ts";
import { assert, assertRefuses } from "../assert.ts";
import { fuzz } from "../fuzz.ts";

const SOURCE = `const rows = 3, code = "0030"; // const ghost = 1;
let color: boolean = true;
const levels: number[] = [1, 2], note = 'const inside = 1';`;

function notebookOf(source: string, tags = ["parameters"]): Notebook {
  return { metadata: {}, cells: [{ cell_type: "code", metadata: { tags }, source }] };
}

const set = (values: object, notebook = notebookOf(SOURCE)) =>
  withParameters(notebook, new Map(Object.entries(values)));

Deno.test("each value takes its default's type and keyword", () => {
  const { cells } = set({ rows: "+1e3", code: "0042", color: "false", levels: "[3]" });
  assert.equal(
    cells[1]!.source,
    'const rows = 1000;\nconst code = "0042";\nlet color = false;\nconst levels = [3];',
  );
});

Deno.test("a value is never code", () => {
  assert.equal(
    set({ note: '"; Deno.exit(); "' }).cells[1]!.source,
    'const note = "\\"; Deno.exit(); \\"";',
  );
  assertRefuses(() => set({ rows: "Deno.exit()" }), /"rows" to "Deno.exit\(\)": expected a number/);
  assertRefuses(() => set({ rows: "1e999" }), /expected a number/);
});

Deno.test("new values replace those of an earlier run", () => {
  const { cells } = set({ code: "b" }, set({ rows: "5" }));
  assert.deepEqual(cells.slice(1).map(({ source }) => source), ['const code = "b";']);
});

Deno.test("a name that the cell does not declare is refused", () => {
  assertRefuses(() => set({ row: "1" }), /Did you mean "rows"/);
  for (const name of ["ghost", "inside"]) {
    assertRefuses(() => set({ [name]: "1" }), /Unknown parameter/);
  }
  assertRefuses(
    () => set({ rows: "1" }, notebookOf(SOURCE, [])),
    /no code cell is tagged "parameters"/,
  );
});

fuzz(
  "parameter cell",
  () => [new TextEncoder().encode(SOURCE)],
  (bytes) => set({ rows: "1" }, notebookOf(new TextDecoder().decode(bytes))),
);
