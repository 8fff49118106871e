import { existsSync } from "node:fs";
import { join } from "node:path";
import { assert } from "../assert.ts";
import { inScratch, lab } from "../support.ts";

const SOURCE = "func top\nlda v-2\nsta 7 # keep\nifan top\nend\n";
const names = (folder: string) => [...Deno.readDirSync(folder)].map(({ name }) => name).sort();

function withSource(work: (folder: string) => void) {
  return inScratch((folder) => {
    Deno.writeTextFileSync(join(folder, "my é.LAL"), SOURCE);
    work(folder);
  });
}

Deno.test("asm writes the usual files, and reads them back", () =>
  withSource((folder) => {
    assert.match(
      lab(["asm", "my é.LAL"], folder).stdout,
      /5 of 1024 words, 1 in the constant pool/,
    );
    const out = join(folder, "rasterlab-out");
    assert.deepEqual(
      names(out),
      [".lst", "_memory.mem", "_memory.mif", "_program.mem", "_program.mif"].map((end) =>
        `my é${end}`
      ),
    );
    assert.match(Deno.readTextFileSync(join(out, "my é_memory.mif")), /^3E7 : 1{31}0;\nEND;/m);
    assert.equal(
      lab(["asm", "my é_program.mif"], out).stdout,
      "func L0\n  lda v-2\n  sta 7\n  ifan L0\n  end\n",
    );
  }));

Deno.test("each -o chooses a format, and the data memory goes beside it", () =>
  withSource((folder) => {
    const { stdout } = lab([
      "asm",
      "my é.LAL",
      "--cpu",
      "LAL4",
      "-o",
      "o/a.bin",
      "-o",
      "o/b.coe",
      "--listing",
    ], folder);
    assert.match(stdout, /3 +2 +2800000038 +sta 7 # keep/);
    assert.deepEqual(names(join(folder, "o")), ["a.bin", "a_memory.bin", "b.coe", "b_memory.coe"]);
    assert.equal(Deno.readFileSync(join(folder, "o/a.bin")).slice(5, 10).toHex(), "1000001f38");
  }));

Deno.test("the caption CPU is told by its extension", () =>
  inScratch((folder) => {
    Deno.writeTextFileSync(join(folder, "a.asm"), "  mov r8,#80\n");
    assert.equal(lab(["asm", "a.asm", "-o", "a.bin"], folder).code, 0);
    assert.equal(Deno.readFileSync(join(folder, "a.bin")).toHex(), "0880");
  }));

Deno.test("a refusal exits with 2 and writes nothing", () =>
  withSource((folder) => {
    Deno.writeTextFileSync(join(folder, "bad.txt"), "end\n  shl 1\n");
    for (
      const [args, pattern] of [
        [["bad.txt"], /add --cpu lal4 or --cpu caption/],
        [
          ["bad.txt", "--cpu", "lal4"],
          /bad\.txt:2:3: Unknown mnemonic "shl"\. Did you mean "shla"/,
        ],
        [["my é.LAL", "-o", "rasterlab-out/a.mif", "-o", "a.elf"], /must be one of \.mif/],
      ] as const
    ) {
      const { code, stderr } = lab(["asm", ...args], folder);
      assert.equal(code, 2);
      assert.match(stderr, pattern);
    }
    assert.ok(!existsSync(join(folder, "rasterlab-out")));
  }));
