// The outside caption slicers, for the peer tests and the benchmark.
import { join } from "node:path";
import { runProgram } from "../support.ts";

/** Compiles the libzvbi slicer, and gives its path. */
export function buildZvbi(folder: string) {
  const program = join(folder, "zvbi-captions");
  runProgram("gcc", [
    "-O2",
    join(import.meta.dirname!, "zvbi-captions.c"),
    "-lzvbi",
    "-o",
    program,
  ]);
  return program;
}

/** Lines as one file of 8-bit samples. */
export function writeLines(path: string, lines: Float32Array[]) {
  const bytes = new Uint8ClampedArray(lines.length * 720);
  lines.forEach((line, at) => bytes.set(line, at * 720));
  Deno.writeFileSync(path, new Uint8Array(bytes.buffer));
  return bytes;
}

/** What makes ffmpeg pass a file of lines, `height` to a picture, through `filter`. */
export const ffmpegOnLines = (path: string, height: number, filter: string) =>
  `-v error -threads 1 -f rawvideo -pix_fmt gray -s 720x${height} -i`.split(" ")
    .concat(path, "-vf", filter, "-f", "null", "-");
