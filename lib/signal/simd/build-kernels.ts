/**
 * Assembles `kernels.wat` into `kernels-binary.ts`. Run it with `deno task kernels`.
 * @module
 */
import wabt from "wabt";

/** The text of `kernels-binary.ts` for this source. */
export async function buildKernels(source: string): Promise<string> {
  const module = (await wabt()).parseWat("kernels.wat", source, { simd: true });
  module.validate();
  const base64 = btoa(String.fromCharCode(...module.toBinary({}).buffer));
  return "// Made from kernels.wat by build-kernels.ts. Do not edit.\n" +
    `export const KERNELS_BASE64: string = \`\n${base64.match(/.{1,96}/g)!.join("\n")}\`;\n`;
}

if (import.meta.main) {
  const source = Deno.readTextFileSync(new URL("kernels.wat", import.meta.url));
  Deno.writeTextFileSync(new URL("kernels-binary.ts", import.meta.url), await buildKernels(source));
}
