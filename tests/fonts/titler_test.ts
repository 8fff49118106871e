import {
  builtInRom,
  CHARACTERS,
  codesOf,
  romFromSheet,
  romToSheet,
} from "../../lib/fonts/titler.ts";
import { Bitmap } from "../../lib/signal/image.ts";
import { assert, assertRefuses } from "../assert.ts";

const ROM = builtInRom();
const glyph = (character: string) => [...ROM.slice(18 * codesOf(character)[0]!).slice(0, 18)];

Deno.test("there are 253 different glyphs, with ASCII in its place and all of Polish", () => {
  assert.equal(new Set(CHARACTERS.map((one) => glyph(one).join())).size, 253);
  assert.deepEqual(codesOf(" A~"), [0x20, 0x41, 0x7e]);
  assert.equal(new Set(codesOf("ĄĆĘŁŃÓŚŹŻąćęłńóśźż".normalize("NFD"))).size, 18);
  assertRefuses(() => codesOf("ก"), /Cannot show "ก"/);
});

Deno.test("semigraphics meet their neighbors", () => {
  const edge = (one: string, bit: number) => glyph(one).map((row) => row >> bit & 1);
  assert.ok(edge("─", 0).includes(1));
  for (const one of "┌├┼╭╰") assert.deepEqual(edge(one, 0), edge("─", 11));
  for (const one of "┌┐┬╮") assert.equal(glyph(one)[17], glyph("│")[0]);
  assert.deepEqual(glyph("█"), Array(18).fill(0xfff));
  assert.deepEqual(glyph("◢").map((row, y) => row ^ glyph("◤")[y]!), glyph("█"));
});

Deno.test("a sheet reads back in either polarity, and may be smaller", () => {
  const sheet = romToSheet(ROM), strip = new Bitmap(24, 18);
  assert.deepEqual(romFromSheet(sheet), ROM);
  assert.deepEqual(romFromSheet(new Bitmap(192, 288, sheet.data.map((byte) => ~byte))), ROM);
  strip.set(12, 2, true);
  assert.deepEqual([...romFromSheet(strip).entries()].filter(([, dots]) => dots), [[20, 0x800]]);
  assertRefuses(() => romFromSheet(new Bitmap(128, 256)), /128x256 picture as the ROM/);
});
