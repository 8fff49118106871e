// Seeded mutation of good files. `FUZZ_ROUNDS=20000 deno task test --filter fuzz` is the long run.
import { InputError } from "../lib/signal/errors.ts";
import { Random } from "../lib/signal/random.ts";

const ROUNDS = Number(Deno.env.get("FUZZ_ROUNDS") ?? 150);
/** A long run also fails on a round that is slow enough to pass for a hang. */
const SLOW_MS = Deno.env.has("FUZZ_ROUNDS") ? 20_000 : Infinity;
const SEED = Number(Deno.env.get("FUZZ_SEED") ?? 1);
const EDGE_BYTES = [0, 1, 9, 10, 13, 32, 34, 45, 48, 57, 0x7f, 0x80, 0xff];
const EDGE_WORDS = ["0", "-1", "65536", "4294967296", "99999999999999999999", "1e999", "NaN"]
  .concat(
    "0.5",
    "1e-30",
    "1e30",
    "[]",
    "{}",
    "null",
    "__proto__",
    "constructor",
    "\n\n",
    "ก่",
    "\xff\xff\xff\xff",
  )
  .map((word) => new TextEncoder().encode(word));

function mutate(bytes: Uint8Array, random: Random) {
  const pick = <T>(list: ArrayLike<T>) => list[random.below(list.length)]!;
  // Half of the changes fall near the start, where headers are.
  const at = random.below(random.below(2) ? bytes.length : Math.min(bytes.length, 200));
  const splice = (drop: number, insert: ArrayLike<number>) => {
    const tail = bytes.subarray(at + drop);
    const changed = new Uint8Array(at + insert.length + tail.length);
    changed.set(bytes.subarray(0, at));
    changed.set(insert, at);
    changed.set(tail, at + insert.length);
    return changed;
  };
  const from = random.below(bytes.length);
  return pick([
    () => splice(1, [(bytes[at] ?? 0) ^ (1 << random.below(8))]),
    () => splice(1, [random.below(256)]),
    () => splice(1, [pick(EDGE_BYTES)]),
    () => splice(4, [0xff, 0xff, 0xff, pick(EDGE_BYTES)]),
    () => splice(random.below(4), pick(EDGE_WORDS)),
    () => splice(1 + random.below(16), []),
    () => splice(0, bytes.subarray(from, from + 1 + random.below(40))),
    () => bytes.slice(0, at),
  ])();
}

/**
 * Declares a test in which `read` must finish, or throw our own error, for every mutation of the
 * samples. `read` should consume all that it parses. A `share` below 1 suits a slow reader.
 */
export function fuzz(
  name: string,
  samples: () => (string | Uint8Array)[] | Promise<(string | Uint8Array)[]>,
  read: (bytes: Uint8Array) => unknown,
  share = 1,
) {
  Deno.test(`fuzz: ${name}`, async () => {
    const seeds = (await samples()).map((sample) =>
      typeof sample === "string" ? new TextEncoder().encode(sample) : sample
    );
    // A reader that refused everything would pass the rest.
    for (const seed of seeds) await read(seed.slice());
    const warn = console.warn;
    console.warn = () => {};
    try {
      for (let round = 0; round < ROUNDS * share; round++) {
        const random = new Random(SEED, round);
        let bytes = seeds[round % seeds.length]!;
        for (let count = 1 + random.below(3); count > 0; count--) bytes = mutate(bytes, random);
        try {
          const started = performance.now();
          try {
            await read(bytes.slice());
          } catch (error) {
            if (!(error instanceof InputError)) throw error;
          }
          if (performance.now() - started > SLOW_MS) throw new Error("It took too long");
        } catch (cause) {
          const kept = Deno.makeTempFileSync({ prefix: "rasterlab-fuzz-" });
          Deno.writeFileSync(kept, bytes);
          throw new Error(`Round ${round} broke the reader; its input is in ${kept}`, { cause });
        }
      }
    } finally {
      console.warn = warn;
    }
  });
}
