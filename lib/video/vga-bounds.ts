/**
 * Where in a raster the picture is, and where there is light.
 * @module
 */
import { type Area, COLOR_BITS, type Raster, UNKNOWN_PIXEL } from "./vga-raster.ts";

/** A rectangle that grows to hold what it is shown. */
export class Bounds {
  left: number = Infinity;
  right: number = -Infinity;
  top: number = Infinity;
  bottom: number = -Infinity;

  /** `right` is just past the last pixel. */
  add(line: number, left: number, right: number): void {
    this.left = Math.min(this.left, left);
    this.right = Math.max(this.right, right);
    this.top = Math.min(this.top, line);
    this.bottom = Math.max(this.bottom, line + 1);
  }

  get area(): Area | undefined {
    const { left, right, top, bottom } = this;
    return right > left ? { left, top, width: right - left, height: bottom - top } : undefined;
  }
}

/** The part of a raster that the blank pin lets through. */
export function unblankedArea({ pixels, width, height }: Raster): Area | undefined {
  const bounds = new Bounds();
  for (let line = 0, base = 0; line < height; line++, base += width) {
    let left = 0, right = width;
    while (left < width && pixels[base + left]! >>> 24 === 0) left++;
    if (left === width) continue;
    while (pixels[base + right - 1]! >>> 24 === 0) right--;
    bounds.add(line, left, right);
  }
  return bounds.area;
}

/** The first and last lit pixel in a stretch of a line go into `bounds`. Returns the first, or -1. */
export function addLit(
  { pixels, width }: Raster,
  line: number,
  from: number,
  to: number,
  bounds: Bounds,
): number {
  const base = line * width;
  while (from < to && !isLit(pixels[base + from]!)) from++;
  if (from >= to) return -1;
  while (!isLit(pixels[base + to - 1]!)) to--;
  bounds.add(line, from, to);
  return from;
}

function isLit(pixel: number): boolean {
  return (pixel & COLOR_BITS) !== 0 && pixel !== UNKNOWN_PIXEL;
}
