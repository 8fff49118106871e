/**
 * Seeded noise. The same seed gives the same numbers on every machine.
 * @module
 */

/** A small fast generator (sfc32, from Chris Doty-Humphrey's PractRand). */
export class Random {
  readonly #state: Int32Array;
  #spare: number = NaN;

  /** Generators with one `seed` and different `stream` numbers are independent. */
  constructor(seed: number, stream: number = 0) {
    this.#state = Int32Array.of(0x9e3779b9 ^ stream, seed / 2 ** 32, seed, 1);
    for (let round = 0; round < 16; round++) this.uint32();
  }

  /** A whole number from 0 to 2^32 - 1. */
  uint32(): number {
    const state = this.#state;
    const b = state[1]!, c = state[2]!;
    const result = (state[0]! + b + state[3]!++) | 0;
    state[0] = b ^ (b >>> 9);
    state[1] = c + (c << 3);
    state[2] = ((c << 21) | (c >>> 11)) + result;
    return result >>> 0;
  }

  /** From 0 up to, but not including, 1. */
  uniform(): number {
    return this.uint32() / 2 ** 32;
  }

  /** A whole number from 0 to `count` - 1. */
  below(count: number): number {
    return Math.floor(this.uniform() * count);
  }

  /** Normally distributed, with mean 0 and standard deviation 1 (the polar method). */
  gaussian(): number {
    const spare = this.#spare;
    this.#spare = NaN;
    if (!Number.isNaN(spare)) return spare;
    for (;;) {
      const x = 2 * this.uniform() - 1, y = 2 * this.uniform() - 1, square = x * x + y * y;
      if (square >= 1 || square === 0) continue;
      const scale = Math.sqrt(-2 * Math.log(square) / square);
      this.#spare = y * scale;
      return x * scale;
    }
  }
}
