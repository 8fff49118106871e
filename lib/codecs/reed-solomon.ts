/**
 * Reed-Solomon codes over GF(256), shortened to any length. The field polynomial is
 * x^8 + x^4 + x^3 + x^2 + 1, and the generator's roots start at 1, as in QR codes and DVB.
 * @module
 */

const POWER = new Uint8Array(510), LOG = new Uint8Array(256);
for (let exponent = 0, value = 1; exponent < 255; exponent++) {
  POWER[exponent] = POWER[exponent + 255] = value;
  LOG[value] = exponent;
  value = value << 1 ^ (value & 0x80 ? 0x11d : 0);
}

function times(a: number, b: number): number {
  return a && b && POWER[LOG[a]! + LOG[b]!]!;
}

function over(a: number, b: number): number {
  return a && POWER[LOG[a]! + 255 - LOG[b]!]!;
}

/** A polynomial at `x`, highest power first. */
function evaluate(polynomial: Iterable<number>, x: number): number {
  let sum = 0;
  for (const coefficient of polynomial) sum = times(sum, x) ^ coefficient;
  return sum;
}

/** Fills the last `parity` bytes of a block of at most 255, from the bytes before them. */
export function addParity(block: Uint8Array, parity: number): void {
  let generator = [1];
  for (let root = 0; root < parity; root++) {
    generator = [...generator, 0].map((term, at) =>
      term ^ times(generator[at - 1] ?? 0, POWER[root]!)
    );
  }
  const remainder = block.subarray(block.length - parity).fill(0);
  for (const byte of block.subarray(0, block.length - parity)) {
    const feedback = byte ^ remainder[0]!;
    for (let at = 0; at < parity; at++) {
      remainder[at] = (remainder[at + 1] ?? 0) ^ times(feedback, generator[at + 1]!);
    }
  }
}

/** The error locator by Berlekamp and Massey, lowest power first, with one term for each error. */
function locatorOf(syndromes: readonly number[]): number[] {
  let locator = [1], before = [1], errors = 0;
  for (let step = 0; step < syndromes.length; step++) {
    const miss = locator.reduce((sum, term, at) => sum ^ times(term, syndromes[step - at] ?? 0), 0);
    before = [0, ...before];
    if (miss === 0) continue;
    const length = Math.max(locator.length, before.length);
    const next = Array.from(
      { length },
      (_, at) => (locator[at] ?? 0) ^ times(miss, before[at] ?? 0),
    );
    if (2 * errors <= step) {
      [before, errors] = [locator.map((term) => over(term, miss)), step + 1 - errors];
    }
    locator = next;
  }
  return Array.from({ length: errors + 1 }, (_, at) => locator[at] ?? 0);
}

/**
 * Mends a block in place and gives the number of bytes changed. With more than `most` wrong it
 * leaves the block alone and gives `undefined`, unless the block has come near another valid one.
 */
export function correctErrors(
  block: Uint8Array,
  parity: number,
  most: number = parity >> 1,
): number | undefined {
  const syndromes = Array.from({ length: parity }, (_, root) => evaluate(block, POWER[root]!));
  if (!syndromes.some(Boolean)) return 0;
  const locator = locatorOf(syndromes), errors = locator.length - 1;
  if (errors > most) return undefined;
  // Read highest power first, the locator has the error positions themselves as its roots.
  const positions = [...block.keys()].filter((power) => evaluate(locator, POWER[power]!) === 0);
  if (positions.length !== errors) return undefined;
  const evaluator = syndromes.map((_, power) =>
    locator.reduce((sum, term, at) => sum ^ times(term, syndromes[power - at] ?? 0), 0)
  ).reverse();
  const slope = locator.map((term, at) => at & 1 ? term : 0).reverse();
  for (const power of positions) {
    const x = POWER[255 - power]!;
    block[block.length - 1 - power]! ^= over(evaluate(evaluator, x), evaluate(slope, x));
  }
  return errors;
}
