/**
 * A model's run as a stream with a result at its end.
 * @module
 */

/**
 * Lets a device hand its signal downstream and still report what it saw, without holding the signal
 * in memory. Models are deterministic, so any complete playing yields the result, and a signal that
 * is wanted twice is simply made twice.
 */
export class Pass<Chunk, Result> {
  readonly #play: () => Generator<Chunk, Result>;
  #ended?: { result: Result };

  /** `play` builds the model afresh, yields its signal and returns what it saw. */
  constructor(play: () => Generator<Chunk, Result>) {
    this.#play = play;
  }

  /** The signal, from the start. */
  *stream(): Generator<Chunk, void> {
    const result = yield* this.#play();
    this.#ended ??= { result };
  }

  /** What the model saw. Plays it through if nothing downstream has. */
  get result(): Result {
    if (!this.#ended) { for (const _ of this.stream()); }
    return this.#ended!.result;
  }
}

/** Computes a value when it is first wanted, and only then. */
export function lazy<T>(compute: () => T): () => T {
  let known: { value: T } | undefined;
  return () => (known ??= { value: compute() }).value;
}
