import { join } from "node:path";
import { assert } from "../assert.ts";
import { inScratch, ROOT, runProgram } from "../support.ts";

const ignore = Deno.build.os === "windows";

Deno.test(
  "the tasks find the checkout wherever the shell has been",
  { ignore },
  () =>
    inScratch((cwd) => {
      // Deno's task shell passes OLDPWD on as it found it.
      const env = { OLDPWD: cwd, INIT_CWD: cwd, NO_COLOR: "1" };
      const task = (...args) =>
        runProgram(Deno.execPath(), ["task", "-q", "-c", join(ROOT, "deno.json"), ...args], {
          cwd,
          env,
        }).stdout;
      const version = task("lab", "--version");
      assert.match(version, /^\d+\.\d+\.\d+\n$/);
      task("install", "bin");
      assert.equal(runProgram(join(cwd, "bin/rasterlab"), ["--version"], { cwd }).stdout, version);
    }),
);
