/**
 * `rasterlab inspect`: says what a file is, measures it and draws it.
 * @module
 */
import { basename, join } from "node:path";
import type { Command } from "commander";
import { withinAsync } from "../signal/errors.ts";
import { alignColumns, indent, printable, slugOf } from "../signal/layout.ts";
import { formatQuantity } from "../signal/quantity.ts";
import type { Fact, Inspection } from "./files/kind.ts";
import { kindOf, openNamedFile, type ReadOptions, settingsFor } from "./files/open.ts";
import { addReadOptions, formatsOption, outOption } from "./options.ts";
import { print } from "./terminal.ts";

type InspectOptions = ReadOptions & { json?: boolean; out: string; formats: string[] };

const HELP = `
It reads logic traces (VCD, sigrok .sr, CSV), composite captures (raw samples, WAV,
.tbc, oscilloscope CSV), captions (SCC, SRT, WebVTT) and pictures, gzipped or not.

Examples:
  rasterlab inspect dump.vcd
  rasterlab inspect tape.s16 --rate 13.5MHz --formats pdf`;

const MAX_LISTED = 24;

function factRows({ name, value, unit }: Fact): string[][] {
  const label = name.replaceAll("_", " ");
  if (typeof value !== "object") {
    return [[label, typeof value === "number" ? formatQuantity(value, unit) : `${value}`]];
  }
  const more = value.length > MAX_LISTED
    ? [`and ${value.length - MAX_LISTED} more; --json lists all`]
    : [];
  const items = value.length ? [...value.slice(0, MAX_LISTED), ...more] : ["none"];
  return items.map((item, at) => [at ? "" : label, item]);
}

async function draw(
  { figures }: Inspection,
  folder: string,
  formats: readonly string[],
): Promise<string[]> {
  const files: string[] = [];
  for (const [name, make] of formats.length ? Object.entries(figures) : []) {
    const figure = await make();
    for (const format of formats) {
      files.push(join(folder, `${name}.${format}`));
      await figure.save(files.at(-1)!);
    }
  }
  return files;
}

async function inspect(file: string, options: InspectOptions): Promise<void> {
  const source = openNamedFile(file, options), kind = await kindOf(source, options);
  const settings = settingsFor(kind, options), folder = join(options.out, slugOf(basename(file)));
  const inspection = await withinAsync({ file }, () => kind.inspect(source, settings));
  const { format, facts } = inspection;
  if (!options.json) {
    print(printable(`${file}: ${format}\n${indent(alignColumns(facts.flatMap(factRows)), 2)}\n`));
  }
  const files = await withinAsync({ file }, () => draw(inspection, folder, options.formats));
  if (options.json) {
    const measured = Object.fromEntries(facts.map(({ name, value }) => [name, value]));
    print(`${JSON.stringify({ file, kind: kind.name, format, ...measured, files }, null, 2)}\n`);
  } else if (files.length) {
    print(printable(`Drew ${Object.keys(inspection.figures).join(", ")} in ${folder}\n`));
  }
}

export function register(program: Command): void {
  const command = program.command("inspect")
    .description("Say what a capture, trace, caption file or picture is; measure it and draw it")
    .argument("<file>", "the file")
    .option("--json", "print one JSON object, with quantities in SI base units");
  addReadOptions(command)
    .addOption(outOption("its figures"))
    .addOption(formatsOption())
    .addHelpText("after", HELP)
    .action(inspect);
}
