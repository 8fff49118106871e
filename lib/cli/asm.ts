/**
 * `rasterlab asm`: assembles and disassembles for both CPUs.
 * @module
 */
import type { Command } from "commander";
import type { AsmOptions } from "./asm-files.ts";

const HELP = `
The extension of each -o chooses its format:
  .mif        Quartus memory file          .coe   Xilinx coefficient file
  .mem, .hex  text for $readmemh           .bin   raw bytes, high byte first
  .lst        listing                      .lal, .asm   disassembled source
LAL4 has two memories: -o NAME.mif also writes NAME_memory.mif. A name with no
extension is a folder for the usual files.

Examples:
  rasterlab asm draw.lal                   both MIFs, both .mem files and a listing
  rasterlab asm firmware.asm -o rom.bin -o rom.coe
  rasterlab asm draw_program.mif           prints the disassembly`;

export function register(program: Command): void {
  program.command("asm")
    .description("Assemble a program for either CPU, or disassemble a memory file")
    .argument("<file>", "source (.lal, .asm), or machine code (.mif, .mem, .hex, .bin)")
    .option("--cpu <cpu>", "lal4 or caption (default: told from the file)")
    .option(
      "-o, --output <file>",
      "a file to write; may be repeated (default: the usual files, in rasterlab-out)",
      (path: string, paths: string[] = []): string[] => [...paths, path],
    )
    .option("--listing", "print the listing, and write only the files that -o names")
    .addHelpText("after", HELP)
    .action(async (file: string, options: AsmOptions): Promise<void> => {
      await (await import("./asm-files.ts")).assembleFile(file, options);
    });
}
