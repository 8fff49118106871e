// `deno task bench [NAME...]` runs each NAME.bench.ts in a process of its own, and prints a table.
import { runProgram } from "../support.ts";
import type { Row } from "./measure.ts";

const SUFFIX = ".bench.ts";
const round = (value: number) => Number(value.toPrecision(3)).toLocaleString("en");

function format({ name, value, unit, peer, goal }: Row) {
  const score = peer ? value / peer.value : value;
  const met = score >= (goal?.min ?? -Infinity) && score <= (goal?.max ?? Infinity);
  const bound = goal?.min === undefined ? `≤ ${goal?.max}` : `≥ ${goal.min}`;
  const cells = [
    name,
    `${round(value)} ${unit}`,
    peer ? `${peer.name}: ${round(peer.value)}` : "",
    peer ? round(score) : "",
    goal ? `${bound}, ${met ? "met" : "**missed**"}` : "",
  ];
  return `| ${cells.join(" | ")} |`;
}

if (Deno.args[0] === "--one") {
  const rows: Row[] = await (await import(`./${Deno.args[1]}${SUFFIX}`)).default();
  console.log(rows.map(format).join("\n"));
} else {
  const all = [...Deno.readDirSync(import.meta.dirname!)]
    .flatMap(({ name }) => name.endsWith(SUFFIX) ? [name.slice(0, -SUFFIX.length)] : []).sort();
  console.log("| Benchmark | rasterlab | Peer | Ratio | Goal |\n| --- | --- | --- | --- | --- |");
  for (const name of Deno.args.length ? Deno.args : all) {
    try {
      const args = ["run", "-qA", import.meta.filename!, "--one", name];
      console.log(runProgram(Deno.execPath(), args).stdout.trimEnd());
    } catch (error) {
      console.error(`${name} could not run: ${(error as Error).message}`);
      Deno.exitCode = 1;
    }
  }
}
