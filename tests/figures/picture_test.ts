import { galleryFigure, pictureFigure } from "../../lib/figures/picture.ts";
import { Bitmap, packRgb, Picture } from "../../lib/signal/image.ts";
import { assert, assertNear } from "../assert.ts";
import { pixelsOf, placeOf, touchesEdge } from "./support.ts";

const RED = packRgb(255, 0, 0), BLUE = packRgb(0, 0, 255);

function checkered(width: number, height: number) {
  const picture = new Picture(width, height);
  for (let at = 0; at < width * height; at++) {
    picture.pixels[at] = (at % width + Math.floor(at / width)) % 2 ? RED : BLUE;
  }
  return picture;
}

Deno.test("each pixel of a VGA screen is exactly four of the PNG's", async () => {
  const { pixels } = await pixelsOf(await pictureFigure(checkered(640, 480)));
  assert.equal(pixels.filter((pixel) => pixel === RED).length, 640 * 480 * 2);
  assert.equal(pixels.filter((pixel) => pixel === BLUE).length, 640 * 480 * 2);
});

Deno.test("a stated aspect stretches the picture", async () => {
  const { svg } = await pictureFigure(checkered(100, 200), { aspect: 4 / 3 });
  const [, width, height] = /<image [^>]*?width="([\d.]+)" height="([\d.]+)"/.exec(svg)!;
  assertNear(Number(width) / Number(height), 4 / 3, 0.001);
});

Deno.test("axes count from the origin of a detail, downwards", async () => {
  const figure = await pictureFigure(checkered(40, 40), { origin: [100, 300] });
  assert.ok(placeOf(figure, "140").x > placeOf(figure, "100").x);
  assert.ok(placeOf(figure, "340").y > placeOf(figure, "300").y);
});

Deno.test("a thin line survives on a page that is reduced", async () => {
  const page = new Bitmap(4000, 400), blank = await pixelsOf(await pictureFigure(page));
  for (let y = 0; y < 400; y++) for (let x = 100; x < 3900; x += 380) page.set(x, y, 1);
  const lined = await pixelsOf(await pictureFigure(page)), y = lined.height >> 1;
  let lines = 0;
  const differs = (x: number) => lined.get(x, y)[0] < blank.get(x, y)[0] - 20;
  for (let x = 1; x < lined.width; x++) if (differs(x) && !differs(x - 1)) lines++;
  assert.equal(lines, 10);
});

Deno.test("odd shapes and labels at the edge stay on the page", async () => {
  for (const [width, height] of [[1, 1], [2000, 1], [1, 2000]] as const) {
    const boxes = [{ x: width - 1, y: 0, label: "first wrong pixel" }];
    assert.equal(
      await touchesEdge(await pictureFigure(checkered(width, height), { boxes })),
      false,
    );
  }
});

Deno.test("a gallery sets four pictures in two rows", async () => {
  const items = ["a", "b", "c", "d"].map((title) => ({ title, image: checkered(8, 8) }));
  const figure = await galleryFigure(items),
    [a, b, c] = ["a", "b", "c"].map((t) => placeOf(figure, t));
  assert.ok(a!.y === b!.y && a!.x < b!.x && a!.x === c!.x && a!.y < c!.y);
});
