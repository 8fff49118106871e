/**
 * Sampled analogue signals.
 * @module
 */

/** An evenly sampled voltage that is read as a stream, so its length costs no memory. */
export class Waveform {
  /** Samples a second. */
  readonly rate: number;
  /**
   * Plays from the start, in volts. Chunks have any length and are reused: a reader neither keeps
   * nor changes one.
   */
  readonly chunks: () => Iterable<Float32Array>;

  /** `chunks` is called anew for each playing. */
  constructor(rate: number, chunks: () => Iterable<Float32Array>) {
    this.rate = rate;
    this.chunks = chunks;
  }
}
