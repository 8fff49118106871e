/**
 * The pages of a picture file as one figure.
 * @module
 */
import { Bitmap, Graymap, type Image } from "../signal/image.ts";
import { drawFigure } from "./draw.ts";
import type { Figure } from "./figure.ts";
import { galleryFigure, picturePanel, type PictureView } from "./picture.ts";

const MOST_PAGES = 6;
/** A gallery draws a page about this many pixels across, at the most. */
const THUMBNAIL_SIDE = 720;

/** A large bitmap averaged down to grey, since dropping pixels would break up thin strokes. */
function shrink(image: Image, side: number): Image {
  const step = Math.floor(Math.max(image.width, image.height) / side);
  if (!(image instanceof Bitmap) || step < 2) return image;
  const small = new Graymap(Math.ceil(image.width / step), Math.ceil(image.height / step));
  const black = new Uint32Array(small.data.length);
  for (let y = 0; y < image.height; y++) {
    const row = Math.floor(y / step) * small.width;
    for (let x = 0; x < image.width; x++) if (image.get(x, y)) black[row + Math.floor(x / step)]!++;
  }
  black.forEach((count, at) => small.data[at] = 255.5 - 255 * count / step ** 2);
  return small;
}

/** Draws one page with axes, or the first few side by side, in the shape that they print in. */
export function pagesFigure(
  pages: readonly Image[],
  title: string,
  resolutions: readonly (readonly [number, number] | undefined)[] = [],
): Promise<Figure> {
  const viewOf = ({ width, height }: Image, at: number): PictureView => {
    const [across, down] = resolutions[at] ?? [1, 1];
    return { aspect: width / across / (height / down) };
  };
  if (pages.length === 1) {
    const page = pages[0]!, { width, height } = page;
    return drawFigure({ title, subtitle: `${width} × ${height} pixels` }, (_, sheet) => {
      const panel = picturePanel(shrink(page, 1.5 * THUMBNAIL_SIDE), sheet, viewOf(page, 0));
      const [x, y] = [{ ...panel.x, domain: [0, width] }, { ...panel.y, domain: [0, height] }];
      return { ...panel, x, y };
    });
  }
  const items = pages.slice(0, MOST_PAGES).map((page, at) => ({
    image: shrink(page, THUMBNAIL_SIDE),
    title: `Page ${at + 1}, ${page.width} × ${page.height}`,
    ...viewOf(page, at),
  }));
  const shown = items.length < pages.length ? `The first ${items.length} of ` : "";
  return galleryFigure(items, { title, subtitle: `${shown}${pages.length} pages` });
}
