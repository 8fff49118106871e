/**
 * Where this copy of rasterlab is: a checkout of TypeScript, or a package that `deno pack` built.
 * @module
 */
export const HOME = new URL("../../", import.meta.url);
export const IS_CHECKOUT = import.meta.url.endsWith(".ts");

export function version(): string {
  const manifest = new URL(IS_CHECKOUT ? "deno.json" : "package.json", HOME);
  return JSON.parse(Deno.readTextFileSync(manifest)).version;
}
