import { DOMParser } from "linkedom";
import { parse } from "yaml";
import { REPORTERS } from "../../lib/scenario/reporters.ts";
import { assert } from "../assert.ts";
import { run } from "./harness.ts";

const NAME = '<script>alert(1)</script> & "x" # SKIP';
const { suite } = await run([
  "name: good\ndevice: toy\nexpect: {timing.period: 32us}\n",
  `name: '${NAME}'\ndevice: toy\nexpect: {level: 2V}\n`,
  'name: "bad\\e[2J"\ndevice: nothing\n',
].join("---\n"));

function print(name) {
  const reporter = REPORTERS[name](false);
  return suite.scenarios.map((result) => reporter.result(result)).join("") + reporter.end(suite);
}

Deno.test("pretty ends with the tally and lets no control code through", () => {
  assert.match(
    print("pretty"),
    /ok +good\n {2}FAIL {2}<script>[^]*ERROR bad[^]*\n1 passed, 2 failed\n$/,
  );
  assert.ok(!print("pretty").includes("\x1b"));
});

Deno.test("json holds the checked values in base units", () => {
  const { passed, failed, scenarios } = JSON.parse(print("json"));
  assert.deepEqual([passed, failed, scenarios[0].outputs], [1, 2, { "timing.period": 32e-6 }]);
  assert.deepEqual(scenarios.map(({ status }) => status), ["passed", "failed", "error"]);
});

Deno.test("junit keeps a name as text, and tells failures from errors", () => {
  const text = print("junit"), xml = new DOMParser().parseFromString(text, "text/xml");
  assert.ok(text.includes("&lt;script&gt;alert(1)&lt;/script&gt; &amp; &quot;x&quot;"));
  assert.deepEqual(
    ["testcase", "failure", "error", "script"].map((tag) => xml.querySelectorAll(tag).length),
    [3, 1, 1, 0],
  );
  assert.match(text, /<testsuites name="rasterlab" tests="3" failures="1" errors="1"/);
});

Deno.test("tap has a plan, YAML diagnostics and no accidental directive", () => {
  const text = print("tap");
  assert.match(
    text,
    /^TAP version 13\nok 1 - good\nnot ok 2 - <script>.* \\# SKIP\n[^]*\n1\.\.3\n$/,
  );
  assert.match(
    parse(/ {2}---\n([^]*?) {2}\.\.\./.exec(text)[1]).message,
    /expected: +2 V\n +actual: +1 V/,
  );
});
