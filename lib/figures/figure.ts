/**
 * A finished figure.
 * @module
 */

/** One row of the data behind a plot. */
export type DataRow = Readonly<Record<string, string | number | boolean | null | undefined>>;

/** One standalone drawing, legend included, with the data that it shows. */
export interface Figure {
  readonly title: string;
  readonly data: readonly DataRow[];
  /** The bytes of a `.svg`, `.png`, `.pdf` or `.csv` file. */
  encode(extension: string): Promise<Uint8Array>;
}
