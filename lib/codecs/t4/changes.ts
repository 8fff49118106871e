/**
 * A row as the list of its changing elements: the columns where the color changes, starting from
 * white. An even place in the list starts a black run and an odd place a white one.
 * @module
 */

/** Lists start with two entries of -1 and end with three of the width, so searches need no bounds. */
export const FIRST = 2;

/** One word for every 32 pixels of the widest row. All zero between rows. */
const flips = new Int32Array(2048);

/** A list for rows of this width, with room for as many empty runs, holding a white row. */
export function newChanges(width: number): Int32Array {
  const changes = new Int32Array(FIRST + 2 * width + 8).fill(-1, 0, FIRST);
  closeChanges(changes, FIRST, width);
  return changes;
}

/** Ends a list whose next free place is `end`. */
export function closeChanges(changes: Int32Array, end: number, width: number): void {
  changes[end] = changes[end + 1] = changes[end + 2] = width;
}

/** Lists the changes in the packed row at byte `start`, 32 pixels at a time. */
export function findChanges(
  pixels: DataView,
  start: number,
  width: number,
  changes: Int32Array,
): void {
  const wholeWords = width & ~31;
  let end = FIRST, color = 0;
  for (let x = 0, at = start; x < width; x += 32, at += 4) {
    const word = x < wholeWords ? pixels.getInt32(at) : lastWord(pixels, at, width - x);
    if (word === color) continue;
    let edges = word ^ (word >>> 1 | color << 31);
    color = word << 31 >> 31;
    do {
      const offset = Math.clz32(edges);
      changes[end++] = x + offset;
      edges &= 0x7fffffff >> offset;
    } while (edges !== 0);
  }
  closeChanges(changes, end, width);
}

/** The last `count` pixels of a row, followed by white. */
function lastWord(pixels: DataView, at: number, count: number): number {
  let word = 0;
  for (let bit = 0; bit < count; bit += 8) word |= pixels.getUint8(at++) << (24 - bit);
  return word & -1 << (32 - count);
}

/**
 * Packs a row into the zeros at byte `start`, of which there are 4 to spare. Each change flips the rest of its
 * word and each word takes its color from the one before, so no branch depends on the picture.
 */
export function paintChanges(
  changes: Int32Array,
  end: number,
  pixels: DataView,
  start: number,
): void {
  // An odd list is closed by the width that follows it, which leaves the padding white.
  const last = end + (end & 1) - 1;
  if (last < FIRST) return;
  for (let at = FIRST; at < last; at = at + 2 | 0) {
    const black = changes[at]!, white = changes[at + 1 | 0]!;
    flips[black >> 5]! ^= -1 >>> black;
    flips[white >> 5]! ^= -1 >>> white;
  }
  for (let at = changes[FIRST]! >> 5, stop = changes[last]! >> 5, color = 0; at <= stop; at++) {
    const word = flips[at]! ^ color;
    flips[at] = 0;
    pixels.setInt32(start + (at << 2) | 0, word);
    color = word << 31 >> 31;
  }
}
