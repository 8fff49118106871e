// Paths, scratch folders and outside programs for tests and benchmarks.
import { existsSync } from "node:fs";
import { join } from "node:path";

export const ROOT = join(import.meta.dirname!, "..");
export const HAS_SHARED = existsSync(join(ROOT, "../shared"));

/** A path in `../shared`. Only peer tests and benchmarks use it, with `ignore: !HAS_SHARED`. */
export const shared = (path: string) => join(ROOT, "../shared", path);

export async function inScratch<T>(work: (folder: string) => T | Promise<T>): Promise<T> {
  const folder = Deno.makeTempDirSync({ prefix: "rasterlab-" });
  try {
    return await work(folder);
  } finally {
    Deno.removeSync(folder, { recursive: true });
  }
}

type RunOptions = { cwd?: string; env?: Record<string, string> };

/** Runs a program to its end, whatever its exit code. */
export function tryProgram(program: string, args: string[], { cwd, env }: RunOptions = {}) {
  const result = new Deno.Command(program, { args, cwd, env, stdin: "null" }).outputSync();
  const decoder = new TextDecoder();
  return {
    code: result.code,
    bytes: result.stdout,
    get stdout() {
      return decoder.decode(result.stdout);
    },
    stderr: decoder.decode(result.stderr),
  };
}

/** Runs a program that must succeed. */
export function runProgram(program: string, args: string[], options?: RunOptions) {
  const result = tryProgram(program, args, options);
  if (result.code === 0) return result;
  throw new Error(`${program} exited with ${result.code}: ${result.stderr}${result.stdout}`);
}

/** What makes `deno` run the command line. */
export const LAB_ARGS = [
  "run",
  "-qA",
  "-c",
  join(ROOT, "deno.json"),
  join(ROOT, "lib/cli/main.ts"),
];

/** Runs the command line as a user in `cwd` would. */
export function lab(args: string[], cwd = ROOT) {
  return tryProgram(Deno.execPath(), [...LAB_ARGS, ...args], {
    cwd,
    env: { INIT_CWD: cwd, NO_COLOR: "1" },
  });
}
