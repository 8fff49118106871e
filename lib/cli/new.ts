/**
 * `rasterlab new`: prints a scenario to start from.
 * @module
 */
import type { Command } from "commander";
import { loadDevices } from "./devices.ts";
import { loadOption } from "./options.ts";
import { print } from "./terminal.ts";

export function register(program: Command): void {
  program.command("new")
    .description("Print a working scenario for a device, to start from")
    .argument("<name>", "a device; `rasterlab devices` lists them")
    .addOption(loadOption())
    .addHelpText(
      "after",
      "\nExample:\n  rasterlab new vga-text > hello.yaml && rasterlab run hello.yaml",
    )
    .action(async (name: string, options: { load?: string[] }): Promise<void> => {
      const [device] = await loadDevices(name, options.load);
      print(`${device!.example.trim()}\n`);
    });
}
