// The manual's way from a Verilog file to a green CI job, as it is written there.
import { join } from "node:path";
import { parse } from "yaml";
import { assert } from "../assert.ts";
import { runPage } from "../docs.ts";
import { inScratch, ROOT, runProgram } from "../support.ts";

const PAGE = "docs/check-your-design.md", page = Deno.readTextFileSync(join(ROOT, PAGE));
const block = (info) => page.split(`\`\`\`${info}\n`)[1]!.split("```")[0]!;

Deno.test("the page's design fails as shown, and passes once mended", async () => {
  const [failure, , check] = await runPage(PAGE);
  for (const line of block("text").trim().split("\n")) assert.ok(failure!.includes(line), failure);
  assert.match(check!, /1 passed, 0 failed[^]*clk: 840001 clocks\nPASS/);
});

Deno.test("the page's workflow installs the command, and runs that script", () =>
  inScratch((cwd) => {
    const { steps } = parse(block("yaml file=.github/workflows/rtl.yml")).jobs.rtl;
    const at = steps.findIndex(({ name }) => name === "Install rasterlab");
    assert.equal(steps[at + 1].run, "sh check.sh");
    Deno.mkdirSync(join(cwd, "tools"));
    Deno.symlinkSync(ROOT, join(cwd, "tools/rasterlab"));
    const env = { RUNNER_TEMP: join(cwd, "temp"), GITHUB_PATH: join(cwd, "path"), INIT_CWD: cwd };
    runProgram("bash", ["-ec", steps[at].run], { cwd, env });
    const command = join(Deno.readTextFileSync(env.GITHUB_PATH).trim(), "rasterlab");
    assert.match(runProgram(command, ["export", "--help"], { cwd }).stdout, /--port/);
  }));
