/**
 * Limits that every reader shares. A limit of one device or format stands beside its code.
 * @module
 */
import { InputError } from "./errors.ts";

export const LIMITS = {
  /** A file that is held in memory whole, after unpacking. */
  wholeFileBytes: 2 ** 28,
  /** A text file that is held in memory whole. */
  textFileBytes: 2 ** 26,
  /** One line of a text file that is read as a stream. */
  lineCharacters: 2 ** 20,
  /** Width or height of a picture. */
  pictureSide: 65535,
  /** Pixels of a color or grey picture. */
  picturePixels: 2 ** 26,
  /** Pixels of a bilevel picture, which takes one bit each. */
  bitmapPixels: 2 ** 30,
} as const;

/** Refuses a size before anything is allocated for it. */
export function checkPictureSize(width: number, height: number, mostPixels: number): void {
  const whole = Number.isInteger(width) && Number.isInteger(height) && width > 0 && height > 0;
  if (whole && Math.max(width, height) <= LIMITS.pictureSide && width * height <= mostPixels) {
    return;
  }
  throw new InputError(
    `Cannot hold a picture of ${width}x${height}: ` +
      `the limit is 1 to ${LIMITS.pictureSide} pixels a side and ${mostPixels} in all`,
  );
}
