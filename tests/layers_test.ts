import { dirname, join, relative } from "node:path";
import { filesUnder } from "../lib/scenario/scenario.ts";
import { assert } from "./assert.ts";
import { ROOT } from "./support.ts";

const ROWS = [
  "signal",
  "codecs buses fonts",
  "formats video",
  "figures",
  "devices",
  "scenario notebook",
  "report",
  "cli",
  "api",
];
const LIB = join(ROOT, "lib");
const folderOf = (path) => relative(LIB, path).split("/")[0];
const rowOf = (folder) => ROWS.findIndex((row) => row.split(" ").includes(folder));

Deno.test("a folder imports only from the rows above it", () => {
  // Conversion scripts are tools that stand beside what they generate; nothing imports them.
  const files = filesUnder(LIB, /^(?!convert-).*\.ts$/), upward = [];
  for (const file of files) {
    assert.notEqual(rowOf(folderOf(file)), -1, `${file} is in no row`);
    for (
      const [, target] of Deno.readTextFileSync(file).matchAll(
        /^(?! \*).*(?:from |import\()"(\.[^"]+\.ts)"/gm,
      )
    ) {
      const [from, to] = [folderOf(file), folderOf(join(dirname(file), target))];
      if (from !== to && !(rowOf(to) >= 0 && rowOf(to) < rowOf(from))) {
        upward.push(`${relative(ROOT, file)} imports ${target}`);
      }
    }
  }
  assert.ok(files.length > 50);
  assert.deepEqual(upward, []);
});
