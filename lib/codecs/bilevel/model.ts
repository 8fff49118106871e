/**
 * Predicts each pixel of a bilevel picture from those before it and from the last two pictures.
 * Every number here is part of the stream format: a change needs a new version.
 * @module
 */
import { Bitmap } from "../../signal/image.ts";
import type { BitCoder } from "./arithmetic.ts";
import { Mixer } from "./mixer.ts";

export const WIDTH = 112, HEIGHT = 128;

/** A plane holds, for each pixel, the nine from 4 left (bit 8) to 4 right (bit 0) of it. */
const MARGIN = 8, PITCH = WIDTH + 2 * MARGIN, PLANE = PITCH * (HEIGHT + 2 * MARGIN);
const CONTEXTS = 16, SELECTORS = 4;

/** Where a pixel may have come from, as offsets in a plane, nearest first. */
const MOVES = Int32Array.from(
  Array.from({ length: 49 }, (_, at) => [at % 7 - 3, Math.floor(at / 7) - 3] as const)
    .filter(([x, y]) => x * x + y * y <= 10).sort(([a, b], [c, d]) =>
      a * a + b * b - c * c - d * d
    ),
  ([x, y]) => y * PITCH + x,
);
const ONES = Uint8Array.from(
  { length: 512 },
  (_, bits) => bits.toString(2).replaceAll("0", "").length,
);

/** The middle one, three, five or seven pixels of a plane's nine. */
const one = (nine: number): number => nine >> 4 & 1;
const three = (nine: number): number => nine >> 3 & 7;
const five = (nine: number): number => nine >> 2 & 31;
const seven = (nine: number): number => nine >> 1 & 127;

/** The 3x3 block around a pixel. */
function block(plane: Uint16Array, at: number): number {
  return three(plane[at - PITCH]!) << 6 | three(plane[at]!) << 3 | three(plane[at + PITCH]!);
}

/** A pixel and its four neighbours. */
function cross(plane: Uint16Array, at: number): number {
  return one(plane[at - PITCH]!) << 4 | three(plane[at]!) << 1 | one(plane[at + PITCH]!);
}

/** 0 to 3, for none to many. */
function level(count: number): number {
  return count < 2 ? count : count < 5 ? 2 : 3;
}

/** Pixels in a flat area need no mixing. Each kind has a chance of black, in 30 bits. */
function firstFlatChances(): Int32Array {
  return Int32Array.from({ length: 12 }, (_, kind) => kind & 1 ? (1 << 30) - (1 << 19) : 1 << 19);
}

export class PictureModel {
  readonly #mixer = new Mixer(CONTEXTS, SELECTORS);
  #flat = firstFlatChances();
  #now = new Uint16Array(PLANE);
  #last = new Uint16Array(PLANE);
  #older = new Uint16Array(PLANE);
  /** How often each pixel was black lately, from 0 to 255. */
  readonly #usual = new Uint8Array(PLANE);
  /** Pictures since the key picture, up to 2. */
  #age = 0;
  /** Pixels that differed from the last picture in the rows just above, fading. */
  #unrest = 0;

  /** Starts again, with nothing learnt and no picture to refer to. */
  reset(): void {
    this.#mixer.reset();
    this.#flat = firstFlatChances();
    for (const plane of [this.#now, this.#last, this.#older, this.#usual]) plane.fill(0);
    this.#age = 0;
  }

  /** Passes every pixel through the coder. An encoder needs `source`; a decoder gives the picture. */
  code(coder: BitCoder, source?: Bitmap): Bitmap {
    const picture = new Bitmap(WIDTH, HEIGHT);
    [this.#now, this.#last, this.#older] = [this.#older, this.#now, this.#last];
    const now = this.#now, last = this.#last, mixer = this.#mixer, flat = this.#flat;
    this.#unrest = 0;
    for (let y = 0; y < HEIGHT; y++) {
      const row = (y + MARGIN) * PITCH + MARGIN;
      let left = 0, changes = 0;
      for (let x = 0, at = row; x < WIDTH; x++, at++) {
        const color = left & 1, fill = color * 511;
        const busy = (left ^ fill) & 7 | seven(now[at - PITCH]! ^ fill) |
          five(now[at - 2 * PITCH]! ^ fill) |
          (this.#age &&
            three(last[at - PITCH]! ^ fill) | five(last[at]! ^ fill) |
              three(last[at + PITCH]! ^ fill));
        let bit = source ? source.get(x, y) : 0;
        if (busy) {
          this.#describe(at, left, x, y);
          mixer.update(bit = coder.code(bit, mixer.predict()));
        } else {
          const near = (left ^ fill) & 0xff | now[at - PITCH]! ^ fill |
            now[at - 3 * PITCH]! ^ fill |
            (this.#age &&
              last[at]! ^ fill | last[at - 3 * PITCH]! ^ fill | last[at + 3 * PITCH]! ^ fill);
          const kind = (this.#age ? this.#unrest > 40 ? 2 : 1 : 0) << 2 | (near ? 2 : 0) | color;
          bit = coder.code(bit, Math.min(65535, flat[kind]! >> 14 || 1));
          flat[kind]! += ((bit << 30) - flat[kind]!) >> 11;
        }
        changes += bit ^ one(last[at]!);
        left = left << 1 | bit;
        if (bit) picture.set(x, y, 1);
      }
      this.#unrest += (changes << 2) - (this.#unrest + 7 >> 3);
      this.#finishRow(picture, y, row);
    }
    // The last row is repeated below, since a figure usually runs off the bottom.
    const bottom = (HEIGHT + MARGIN - 1) * PITCH;
    for (let below = 1; below <= MARGIN; below++) {
      now.copyWithin(bottom + below * PITCH, bottom, bottom + PITCH);
    }
    this.#age = Math.min(2, this.#age + 1);
    return picture;
  }

  #finishRow(picture: Bitmap, y: number, row: number): void {
    const now = this.#now, usual = this.#usual;
    for (let x = 0, nine = 0; x < WIDTH + MARGIN; x++) {
      const bit = x < WIDTH ? picture.get(x, y) : 0;
      now[row + x - 4] = nine = (nine << 1 | bit) & 511;
      usual[row + x]! += (bit * 255 - usual[row + x]!) >> (this.#age ? 2 : 0);
    }
  }

  /** The offset in the last picture whose surroundings best match those already coded here. */
  #bestMove(at: number, left: number): number {
    const now = this.#now, last = this.#last;
    const up1 = now[at - PITCH]!,
      up2 = now[at - 2 * PITCH]!,
      up3 = now[at - 3 * PITCH]!,
      up4 = now[at - 4 * PITCH]!;
    let best = 0, least = 1 << 20;
    for (let move = 0; move < MOVES.length && least > move >> 2; move++) {
      const from = at + MOVES[move]!,
        beside = (last[from]! >> 5 ^ left) & 15,
        above = last[from - PITCH]! ^ up1;
      const cost = (move + 3 >> 2) +
        2 * (ONES[beside]! + ONES[beside & 3]! + ONES[above]! + ONES[five(above)]!) +
        2 * ONES[last[from - 2 * PITCH]! ^ up2]! + ONES[last[from - 3 * PITCH]! ^ up3]! +
        ONES[last[from - 4 * PITCH]! ^ up4]!;
      if (cost < least) {
        least = cost;
        best = move;
      }
    }
    return least << 8 | best;
  }

  /** Sets the mixer's contexts for the pixel at `at`. */
  #describe(at: number, left: number, x: number, y: number): void {
    const now = this.#now, last = this.#last, older = this.#older, age = this.#age;
    const { contexts, selectors } = this.#mixer;
    const up1 = now[at - PITCH]!, up2 = now[at - 2 * PITCH]!, up3 = now[at - 3 * PITCH]!;
    // The 2, 4, 6, 12 and 20 nearest pixels of this picture.
    const near2 = (left & 1) << 1 | one(up1), near4 = (left & 1) << 3 | three(up1);
    const near6 = near4 << 2 | left & 2 | one(up2);
    const near12 = (left & 7) << 9 | five(up1) << 4 | three(up2) << 1 | one(up3);
    const near20 = (left & 15) << 16 | seven(up1) << 9 | five(up2) << 4 | three(up3) << 1 |
      one(now[at - 4 * PITCH]!);
    const found = age && this.#bestMove(at, left),
      from = at + MOVES[found & 255]!,
      misfit = level((found >> 8) + 1 >> 1);
    const beside = (last[at]! >> 5 ^ left) & 15, above = last[at - PITCH]! ^ up1;
    const changed = level(ONES[beside]! + ONES[above]! + ONES[seven(last[at - 2 * PITCH]! ^ up2)]!);
    const unrest = level(this.#unrest + 15 >> 4), key = age ? 0 : 1 << 30;
    const still = block(last, at), moved = block(last, from), usual = this.#usual[at]! >> 5;
    const oldChanged = level(
      ONES[(older[at]! >> 5 ^ left) & 7]! + ONES[five(older[at - PITCH]! ^ up1)]!,
    );
    contexts[0] = near6;
    contexts[1] = near12;
    contexts[2] = near20;
    contexts[3] = near4 << 16 | y >> 3 << 8 | x >> 3;
    contexts[4] = key | near4 << 7 | cross(last, at) << 2 | changed;
    contexts[5] = key | near6 << 9 | still;
    contexts[6] = key | near12 << 9 | still;
    contexts[7] = key | near4 << 7 | cross(last, from) << 2 | misfit;
    contexts[8] = key | near6 << 9 | moved;
    contexts[9] = key | near12 << 12 | five(last[from]!) << 7 | five(last[from + PITCH]!) << 2 |
      misfit >> 1;
    contexts[10] = key | near4 << 12 | three(last[at]!) << 9 | three(older[at]!) << 6 |
      oldChanged << 4 | changed << 2 | age;
    contexts[11] = key | near4 << 8 | usual << 5 | one(last[at]!) << 4 | changed << 2 | unrest;
    contexts[12] = key | near2 << 16 | y << 8 | x;
    contexts[13] = key | near2 << 10 | one(last[at]!) << 9 | one(last[from]!) << 8 |
      (beside & 3) << 6 | three(above) << 3 | unrest;
    contexts[14] = key | near4 << 20 | five(last[at]!) << 15 | five(last[at + PITCH]!) << 10 |
      three(last[at + 2 * PITCH]!) << 7 | five(last[at - PITCH]!) << 2;
    contexts[15] = key | near6 << 16 | y << 8 | x;
    selectors[0] = age ? 1 + (changed << 2 | unrest) : 0;
    selectors[1] = age ? 1 + (misfit << 3 | (found & 255 ? 4 : 0) | oldChanged) : 0;
    selectors[2] = age << 4 | near4;
    selectors[3] = age
      ? 4 + ((still === 0 || still === 511 ? 8 : 0) | near2 << 1 | one(last[at]!))
      : near2;
  }
}
