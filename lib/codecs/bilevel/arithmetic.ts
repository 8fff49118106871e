/**
 * A binary arithmetic coder in integers, with 16-bit probabilities and carry propagation.
 * @module
 */

/** Codes one decision. An encoder is told the bit; a decoder ignores it and gives what it read. */
export interface BitCoder {
  /** `chance` is that of a 1, from 1 to 65535 in 65536. */
  code(bit: number, chance: number): number;
}

/** The range stays from 2^22 to 2^30, so that every step fits a signed 32-bit integer. */
const TOP = 1 << 30, BOTTOM = 1 << 22;

function split(range: number, chance: number): number {
  return (range >> 16) * chance + (((range & 0xffff) >> 1) * chance >> 15);
}

export class ArithmeticEncoder implements BitCoder {
  readonly #bytes: number[] = [];
  #low = 0;
  #range = TOP;

  code(bit: number, chance: number): number {
    const bound = split(this.#range, chance);
    if (bit) this.#range = bound;
    else {
      this.#low += bound;
      this.#range -= bound;
    }
    for (; this.#range < BOTTOM; this.#range <<= 8) this.#shift();
    return bit;
  }

  #shift(): void {
    const bytes = this.#bytes;
    if (this.#low >= TOP) {
      for (let at = bytes.length - 1; (bytes[at] = (bytes[at]! + 1) & 0xff) === 0; at--);
    }
    bytes.push((this.#low >> 22) & 0xff);
    this.#low = (this.#low & (BOTTOM - 1)) << 8;
  }

  /** The shortest code that decodes right when zeros follow it. */
  finish(): Uint8Array {
    const roundUp = (step: number): number => Math.ceil(this.#low / step) * step;
    this.#low = roundUp(roundUp(TOP) < this.#low + this.#range ? TOP : BOTTOM);
    this.#shift();
    return Uint8Array.from(this.#bytes.slice(0, this.#bytes.findLastIndex(Boolean) + 1));
  }
}

/** Any bytes decode to something, so the caller needs a checksum. */
export class ArithmeticDecoder implements BitCoder {
  readonly #bytes: Uint8Array;
  #at = 0;
  #offset = 0;
  #range = TOP;

  constructor(bytes: Uint8Array) {
    this.#bytes = bytes;
    for (let count = 0; count < 3; count++) this.#offset = this.#offset << 8 | this.#next();
    this.#offset = this.#offset << 6 | (bytes[3] ?? 0) >> 2;
  }

  #next(): number {
    return this.#bytes[this.#at++] ?? 0;
  }

  code(_: number, chance: number): number {
    const bound = split(this.#range, chance), bit = this.#offset < bound ? 1 : 0;
    if (bit) this.#range = bound;
    else {
      this.#offset -= bound;
      this.#range -= bound;
    }
    for (; this.#range < BOTTOM; this.#range <<= 8) {
      // The 30-bit window ends two bits before a byte does.
      this.#offset = this.#offset << 8 | (this.#next() & 3) << 6 |
        (this.#bytes[this.#at] ?? 0) >> 2;
    }
    return bit;
  }
}
