import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { bytesOf, writeFile } from "../../lib/formats/write.ts";
import { assert, assertRefuses } from "../assert.ts";
import { inScratch } from "../support.ts";

Deno.test("a write that fails half way leaves the old file and no litter", () =>
  inScratch((folder) => {
    const path = join(folder, "a.txt");
    writeFile(path, "old");
    function* broken() {
      yield "new";
      assert.equal(Deno.readTextFileSync(path), "old");
      throw new RangeError("stop");
    }
    assert.throws(() => writeFile(path, broken()), RangeError);
    assert.deepEqual([...Deno.readDirSync(folder)].map(({ name }) => name), ["a.txt"]);
    assert.equal(Deno.readTextFileSync(path), "old");
    assertRefuses(() => writeFile(join(path, "b"), ""), /Cannot write ".*a\.txt.b"/);
  }));

Deno.test("a patch replaces earlier bytes, and .gz packs", () =>
  inScratch((folder) => {
    const content = ["?bc", { at: 0, bytes: Uint8Array.of(97) }, "d"];
    writeFile(join(folder, "deep/a"), content);
    assert.equal(Deno.readTextFileSync(join(folder, "deep/a")), "abcd");
    assert.deepEqual(bytesOf(content), Uint8Array.of(97, 98, 99, 100));
    writeFile(join(folder, "a.GZ"), ["ab", "c"]);
    assert.equal(gunzipSync(Deno.readFileSync(join(folder, "a.GZ"))).toString(), "abc");
  }));
