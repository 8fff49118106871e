/**
 * `rasterlab schema`: prints the JSON Schema of scenarios.
 * @module
 */
import type { Command } from "commander";
import { loadDevices } from "./devices.ts";
import { loadOption } from "./options.ts";
import { print } from "./terminal.ts";

const HELP = `
Save it with
  rasterlab schema > rasterlab.schema.json
and open each scenario file with this line, for the YAML language server:
  # yaml-language-server: $schema=rasterlab.schema.json`;

export function register(program: Command): void {
  program.command("schema")
    .description("Print the JSON Schema with which editors complete and check scenarios")
    .addOption(loadOption())
    .addHelpText("after", HELP)
    .action(async (options: { load?: string[] }): Promise<void> => {
      const { scenarioSchema } = await import("../scenario/json-schema.ts");
      print(
        `${JSON.stringify(scenarioSchema(await loadDevices(undefined, options.load)), null, 2)}\n`,
      );
    });
}
