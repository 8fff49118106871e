import { assert } from "../assert.ts";
import {
  BASIC_CHARACTERS,
  EXTENDED_CHARACTERS,
  SPECIAL_CHARACTERS,
} from "../../lib/codecs/cea608/characters.ts";
import { captionGlyph } from "../../lib/fonts/caption.ts";

const CONSONANTS = Array.from({ length: 46 }, (_, at) => String.fromCharCode(0x0e01 + at));
const UPPER = [..."\u0e31\u0e34\u0e35\u0e36\u0e37"], TONES = [..."\u0e48\u0e49\u0e4a\u0e4b\u0e4c"];
const dots = (cell: string) =>
  captionGlyph(cell).reduce((sum, line) => sum + line.toString(2).replaceAll("0", "").length, 0);

Deno.test("every CEA-608 and Thai character has a glyph of its own", () => {
  const all = new Set([
    ...BASIC_CHARACTERS + SPECIAL_CHARACTERS + EXTENDED_CHARACTERS,
    ...CONSONANTS,
  ]);
  assert.equal(new Set([...all].map((one) => captionGlyph(one).join())).size, all.size);
  assert.deepEqual(captionGlyph("漢"), captionGlyph("█"));
});

Deno.test("no mark above covers a dot of its letter or of another mark", () => {
  for (const letter of CONSONANTS) {
    for (
      const marks of [
        ...TONES,
        ...UPPER.flatMap((vowel) => TONES.map((tone) => vowel + tone)),
      ]
    ) {
      const cell = letter + marks;
      assert.equal(dots(cell), [...cell].reduce((sum, one) => sum + dots(one), 0), cell);
    }
  }
});

Deno.test("marks keep to the half of the cell in which the chip fetches them", () => {
  for (const mark of [...UPPER, ...TONES]) {
    assert.ok(!captionGlyph(mark).subarray(16).some(Boolean));
  }
  for (const mark of "\u0e38\u0e39\u0e3a") {
    assert.ok(!captionGlyph(mark).subarray(0, 16).some(Boolean));
  }
});
