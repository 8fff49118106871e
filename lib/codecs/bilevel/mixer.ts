/**
 * Logistic mixing in integers, after Matt Mahoney's PAQ: many contexts each guess a bit, and small
 * networks learn whom to believe. Chances are in 65536ths; log-odds have 8 fraction bits.
 * Every number here is part of the stream format.
 * @module
 */

const MOST_ODDS = 2815;

/** Chance by log-odds plus `MOST_ODDS`. It is built without `Math.exp`, whose last bit may vary. */
const SQUASH = new Int32Array(2 * MOST_ODDS + 1);
/** Log-odds by chance. */
const STRETCH = new Int16Array(65536);
{
  const one = 1n << 32n, step = 4278222805n; // e^(-1/256)
  for (let odds = 0, power = one; odds <= MOST_ODDS; odds++, power = power * step >> 32n) {
    const chance = Math.min(65535, Number(((one << 17n) / (one + power) + 1n) >> 1n));
    SQUASH[MOST_ODDS + odds] = chance;
    SQUASH[MOST_ODDS - odds] = 65536 - chance;
  }
  for (let chance = 0, at = 0; chance < 65536; chance++) {
    while (at < 2 * MOST_ODDS && SQUASH[at]! < chance) at++;
    STRETCH[chance] = at - MOST_ODDS;
  }
}

function clampOdds(odds: number): number {
  return odds > MOST_ODDS ? MOST_ODDS : odds < -MOST_ODDS ? -MOST_ODDS : odds;
}

/** A counter is a chance in its upper 22 bits, and how often it was used in the lower 10. */
const FRESH_COUNTER = 1 << 31;
const STEPS = Int32Array.from({ length: 256 }, (_, uses) => Math.floor(1024 / (2 * uses + 3)));

/** Moves a counter toward a bit by 1 / (uses + 1.5), counting uses up to 255. */
function adapt(counter: number, bit: number): number {
  const uses = counter & 1023, chance = counter >>> 10;
  const moved = chance + (((bit ? 0x3fffff : 0) - chance) * STEPS[uses]! >> 9);
  return moved << 10 | (uses < 255 ? uses + 1 : uses);
}

/** A history is recent counts of zeros and of ones, 4 bits each. A bit discounts the other count. */
const NEXT_HISTORY = Uint8Array.from({ length: 512 }, (_, at) => {
  const bit = at & 1, counts = [at >> 5, (at >> 1) & 15];
  counts[bit] = Math.min(15, counts[bit]! + 1);
  if (counts[1 - bit]! > 2) counts[1 - bit] = (counts[1 - bit]! * 3 + 3) >> 2;
  return counts[0]! << 4 | counts[1]!;
});

/** What a history is taken to mean at first: its share of ones, with a quarter added to each count. */
function firstMeaning(history: number): number {
  const zeros = history >> 4, ones = history & 15;
  return Math.floor(0x400000 * (4 * ones + 1) / (4 * (zeros + ones) + 2)) << 10 | 6;
}

const SLOT_BITS = 16;
/** Rows of weights that one selector chooses among. */
const SELECTIONS = 64;

export class Mixer {
  /** The caller sets these before each `predict`: any 32-bit numbers. */
  readonly contexts: Int32Array;
  /** And these, each below 64: which weights each first-layer network uses. */
  readonly selectors: Int32Array;
  readonly #counters: Int32Array;
  readonly #histories: Uint8Array;
  /** What each history of each context has turned out to mean. */
  readonly #meanings: Int32Array;
  readonly #weights: Int32Array;
  readonly #finalWeights: Int32Array;
  readonly #slots: Int32Array;
  readonly #inputs: Int32Array;
  readonly #opinions: Int32Array;
  #chance = 0;

  constructor(contexts: number, selectors: number) {
    const inputs = 2 * contexts + 1;
    this.contexts = new Int32Array(contexts);
    this.selectors = new Int32Array(selectors);
    this.#counters = new Int32Array(contexts << SLOT_BITS);
    this.#histories = new Uint8Array(contexts << SLOT_BITS);
    this.#meanings = new Int32Array(contexts << 8);
    this.#weights = new Int32Array(selectors * SELECTIONS * inputs);
    this.#finalWeights = new Int32Array(selectors);
    this.#slots = new Int32Array(contexts);
    this.#inputs = new Int32Array(inputs);
    this.#opinions = new Int32Array(selectors);
    this.reset();
  }

  /** Forgets all that was learnt. */
  reset(): void {
    this.#counters.fill(FRESH_COUNTER);
    this.#histories.fill(0);
    this.#meanings.forEach((_, at, meanings) => meanings[at] = firstMeaning(at & 255));
    this.#weights.fill(Math.floor(98304 / this.#inputs.length));
    this.#finalWeights.fill(Math.floor(65536 / this.selectors.length));
  }

  /** The chance of a 1. */
  predict(): number {
    const { contexts, selectors } = this, inputs = this.#inputs, weights = this.#weights;
    for (let at = 0; at < contexts.length; at++) {
      const slot = this.#slots[at] = at << SLOT_BITS |
        Math.imul(contexts[at]!, 0x9e3779b1) >>> (32 - SLOT_BITS);
      inputs[2 * at] = STRETCH[this.#counters[slot]! >>> 16]!;
      inputs[2 * at + 1] = STRETCH[this.#meanings[at << 8 | this.#histories[slot]!]! >>> 16]!;
    }
    inputs[inputs.length - 1] = 256;
    let total = 0;
    for (let network = 0; network < selectors.length; network++) {
      const row = (network * SELECTIONS + selectors[network]!) * inputs.length;
      let sum = 0;
      for (let at = 0; at < inputs.length; at++) {
        sum = sum + (Math.imul(inputs[at]!, weights[row + at]!) >> 8) | 0;
      }
      total +=
        Math.imul(this.#opinions[network] = clampOdds(sum >> 8), this.#finalWeights[network]!) >> 8;
    }
    return this.#chance = SQUASH[MOST_ODDS + clampOdds(total >> 8)]!;
  }

  /** Learns from the bit that followed the last `predict`. */
  update(bit: number): void {
    const { selectors } = this, inputs = this.#inputs, weights = this.#weights;
    const finalError = ((bit << 16) - this.#chance) >> 2;
    for (let network = 0; network < selectors.length; network++) {
      const opinion = this.#opinions[network]!,
        row = (network * SELECTIONS + selectors[network]!) * inputs.length;
      const error = ((bit << 16) - SQUASH[MOST_ODDS + opinion]!) * 3 >> 2;
      this.#finalWeights[network]! += Math.imul(opinion, finalError) + 0x8000 >> 16;
      if (error > -16 && error < 16) continue;
      for (let at = 0; at < inputs.length; at++) {
        weights[row + at]! += Math.imul(inputs[at]!, error) + 0x8000 >> 16;
      }
    }
    for (let at = 0; at < this.#slots.length; at++) {
      const slot = this.#slots[at]!, history = this.#histories[slot]!, meaning = at << 8 | history;
      this.#counters[slot] = adapt(this.#counters[slot]!, bit);
      this.#meanings[meaning] = adapt(this.#meanings[meaning]!, bit);
      this.#histories[slot] = NEXT_HISTORY[history << 1 | bit]!;
    }
  }
}
