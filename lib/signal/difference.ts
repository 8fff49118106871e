/**
 * How two pictures, or two lists of words, differ.
 * @module
 */
import { Bitmap, type Image, packRgb, Picture } from "./image.ts";

/** The outcome of comparing two pictures of one size. */
export interface ImageDifference {
  /** Pixels that differ. */
  wrong: number;
  /** The first of them in reading order. */
  first?: { x: number; y: number };
}

function differs(a: Picture, b: Picture, at: number, within: number): boolean {
  if (a.pixels[at] === b.pixels[at]) return false;
  for (let byte = at * 4; byte < at * 4 + 3; byte++) {
    if (Math.abs(a.data[byte]! - b.data[byte]!) > within) return true;
  }
  return false;
}

/** Compares as seen, so a bitmap can equal a color picture. A channel may be `within` levels off. */
export function compareImages(expected: Image, actual: Image, within: number = 0): ImageDifference {
  if (expected instanceof Bitmap && actual instanceof Bitmap && expected.equals(actual)) {
    return { wrong: 0 };
  }
  const a = expected.toPicture(), b = actual.toPicture();
  const difference: ImageDifference = { wrong: 0 };
  for (let at = 0; at < a.pixels.length; at++) {
    if (!differs(a, b, at, within)) continue;
    difference.wrong++;
    difference.first ??= { x: at % a.width, y: Math.floor(at / a.width) };
  }
  return difference;
}

/** The expected picture, faded, with every differing pixel in vermilion. */
export function differenceImage(expected: Image, actual: Image, within: number = 0): Picture {
  const a = expected.toPicture(), b = actual.toPicture();
  const marked = new Picture(a.width, a.height);
  for (let at = 0; at < a.pixels.length; at++) {
    const faded = 200 + (a.data[at * 4]! + a.data[at * 4 + 1]! + a.data[at * 4 + 2]!) / 14;
    marked.pixels[at] = differs(a, b, at, within)
      ? packRgb(213, 60, 0)
      : packRgb(faded, faded, faded);
  }
  return marked;
}

/** Beyond this many insertions and deletions, two lists count as unrelated. */
const MAX_EDITS = 20_000;

/** The length of the longest common subsequence (Myers, "An O(ND) Difference Algorithm", 1986). */
export function commonLength<T>(a: ArrayLike<T>, b: ArrayLike<T>): number {
  const most = Math.min(a.length + b.length, MAX_EDITS);
  // The furthest position in `a` reached on each diagonal.
  const reach = new Int32Array(2 * most + 3), middle = most + 1;
  for (let edits = 0; edits <= most; edits++) {
    for (let k = -edits; k <= edits; k += 2) {
      const below = reach[middle + k - 1]!, above = reach[middle + k + 1]!;
      let x = k === -edits || (k !== edits && below < above) ? above : below + 1;
      while (x < a.length && x - k < b.length && a[x] === b[x - k]) x++;
      if (x >= a.length && x - k >= b.length) return (a.length + b.length - edits) / 2;
      reach[middle + k] = x;
    }
  }
  return 0;
}
