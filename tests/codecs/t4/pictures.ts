// Pictures and code streams for the fax and picture file tests.
import { Bitmap } from "../../../lib/signal/image.ts";
import { Random } from "../../../lib/signal/random.ts";
import { fc } from "../../assert.ts";

/** Rows drawn with `#` for black. */
export function drawn(...rows: string[]) {
  const bitmap = new Bitmap(rows[0]!.length, rows.length);
  rows.forEach((row, y) => [...row].forEach((dot, x) => bitmap.set(x, y, dot === "#")));
  return bitmap;
}

/** Rows given as run lengths, white first. */
export const fromRuns = (...rows: number[][]) =>
  drawn(...rows.map((runs) => runs.map((run, at) => ".#"[at & 1]!.repeat(run)).join("")));

/** Bytes from ones and zeros, with spaces between words. */
export function packed(words: string) {
  const bytes = words.replaceAll(" ", "").match(/.{1,8}/g)!;
  return Uint8Array.from(bytes, (byte) => parseInt(byte.padEnd(8, "0"), 2));
}

/** Edges that wander, appear and vanish, so that every mode is needed. */
export function wandering(width: number, height: number, longestRun: number, seed: number) {
  const random = new Random(seed), bitmap = new Bitmap(width, height);
  let edges: number[] = [];
  for (let y = 0; y < height; y++) {
    if (y === 0 || random.below(6) === 0) {
      edges = [];
      for (let x = -1; x < width;) edges.push(x += 1 + random.below(longestRun));
    }
    edges = edges.map((x) => x + random.below(2) * (random.below(9) - 4)).sort((a, b) => a - b);
    for (let x = 0, at = 0; x < width; x++) {
      while (edges[at]! <= x) at++;
      bitmap.set(x, y, at & 1);
    }
  }
  return bitmap;
}

export const bitmaps = fc.tuple(
  fc.oneof(fc.integer({ min: 1, max: 70 }), fc.integer({ min: 1, max: 6000 })),
  fc.integer({ min: 1, max: 12 }),
  fc.constantFrom(1, 2, 5, 30, 200, 6000),
  fc.nat(),
).map((parts) => wandering(...parts));
