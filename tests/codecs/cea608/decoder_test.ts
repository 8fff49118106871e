// Paragraph numbers are those of 47 CFR 15.119.
import { assert, fc } from "../../assert.ts";
import type { CaptionChannel } from "../../../lib/codecs/cea608/codes.ts";
import { type Cea608Options, Decoder } from "../../../lib/codecs/cea608/decoder.ts";
import {
  BS,
  CR,
  DER,
  EDM,
  ENM,
  EOC,
  FON,
  type Item,
  oddPair,
  RCL,
  RDC,
  ROW1,
  ROW14,
  ROW2,
  RTD,
  RU2,
  RU3,
  RU4,
  TR,
  words,
} from "../../captions.ts";

function fed(items: Item[], options: Cea608Options = {}, field: 1 | 2 = 1) {
  const decoder = new Decoder(options);
  for (const pair of words(...items)) decoder.feed(pair, field);
  return decoder;
}

const FULL = "0123456789abcdefghijklmnopqrstuv";
const once = (code?: number) => [oddPair(code!)];

const CASES: [string, Item[], Record<number, string>, CaptionChannel?][] = [
  ["(f)(2) End Of Caption swaps and does not erase", [RCL, ROW1, "a", EOC, ROW2, "b", EOC, EOC], {
    1: "a",
  }],
  ["(f)(2) a stream need not say that it is pop-on", [ROW1, "a", EOC], { 1: "a" }],
  ["(f)(2)(i) a carriage return does nothing in pop-on", [RCL, ROW1, "a", CR, "b", EOC], {
    1: "ab",
  }],
  ["(f)(2)(v) ENM erases what is loaded", [RCL, ROW1, "a", ENM, ROW2, "b", EOC], { 2: "b" }],
  ["(f) EDM spares what is loaded", [RDC, ROW1, "a", RCL, ROW2, "b", EDM, EOC], { 2: "b" }],
  ["(f)(3)(iv) End Of Caption keeps a painted caption", [RDC, ROW1, "a", EOC, EOC], { 1: "a" }],
  ["(e)(1) indent and tab destroy nothing", [RDC, ROW1, "abcdefgh", 0x1152, 0x1722, "X"], {
    1: "abcdefXh",
  }],
  ["(f)(1)(v) column 32 takes all that follows", [RU2, FULL + "XYZ"], {
    15: FULL.slice(0, 31) + "Z",
  }],
  ["(f)(1)(vi) backspace stops at column 1", [RU2, "a", BS, BS, "b"], { 15: "b" }],
  ["(f)(1)(vii) delete to end of row", [RU2, "abcdefgh", 0x1472, DER], { 15: "abcd" }],
  ["(f)(1)(iii) four rows roll", [RU4, "a", CR, "b", CR, "c", CR, "d", CR, "e"], {
    12: "b",
    13: "c",
    14: "d",
    15: "e",
  }],
  ["(f)(1)(iv) a smaller window erases", [RU3, "a", CR, "b", CR, "c", RU2, RU3], {
    14: "b",
    15: "c",
  }],
  ["a base row too high is lowered", [RU3, "a", CR, "b", CR, ROW1, "c"], {
    1: "a",
    2: "b",
    3: "c",
  }],
  ["a taller window moves down to fit", [RU2, ROW2, "a", RU4], { 4: "a" }],
  ["(f)(1)(ix) roll-up resumes after text", [RU2, "ab", TR, "text", RU2, "c"], { 15: "abc" }],
  ["(f)(1)(x) roll-up erases both memories", [RCL, "a", EOC, "b", RU2, EOC], {}],
  ["(f)(1)(x) RCL leaves a roll-up caption", [RU2, "a", RCL, ROW14, "b"], { 15: "a" }],
  ["(i)(4) a repeat is due only in the next frame", [RU2, "abc", once(BS), [0x8080], once(BS)], {
    15: "a",
  }],
  ["(i)(4) text pairs are never repeats", [RU2, "titi"], { 15: "titi" }],
  ["(i)(4) a repeat with a bad first byte is ignored", [RU2, "abc", [0x94a1, 0x14a1]], {
    15: "ab",
  }],
  ["(i)(2) a bad second byte leaves it to the repeat", [RU2, "abc", [0x9421, 0x94a1]], {
    15: "ab",
  }],
  ["(i)(3) a bad first byte prints", [RU2, [0x14ad, 0x94ad], "a"], { 14: "█-", 15: "a" }],
  ["(j)(1) a bad character is a block", [RU2, [0xc142, 0x4143]], { 15: "A██C" }],
  ["(i)(1) 00-0F is skipped, and the second byte shown", [RU2, [0x01c1, 0x80c2]], { 15: "AB" }],
  ["(i)(1) an unassigned code is ignored", [RU2, "a", 0x1060, 0x1620, "b"], { 15: "ab" }],
  ["(i)(5) text follows the channel of the last code", [RU2, "a", 0x1c2c, "b", RU2, "c"], {
    15: "ac",
  }],
  ["(i)(5) channel 2", [RU2, "a", 0x1c25, "b"], { 15: "b" }, "CC2"],
  ["text before any code belongs to no channel", ["ab", RU2, "c"], { 15: "c" }],
  ["(g) the ten codes that are not ASCII", [RU2, "*\\^_`{|}~\x7f"], { 15: "áéíóúç÷Ññ█" }],
  ["(g) special characters", [RU2, 0x1130, 0x1137, 0x1137, 0x1139, 0x113f], { 15: "®♪♪ û" }],
  ["extended characters replace their stand-in", [RU2, "A", 0x1220, "s", 0x1334, "+", 0x133f], {
    15: "Áß┘",
  }],
  ["an extended character in column 32", [RU2, FULL, 0x1225], { 15: FULL.slice(0, 31) + "ü" }],
  ["a background code replaces its space", [RU2, "a ", 0x1024, "b"], { 15: "a b" }],
  ["(e)(1) in text mode a preamble sets only the column", [TR, 0x1472, "a"], { 1: "    a" }, "T1"],
  ["text restarts", [TR, "a", CR, "b", TR, "c"], { 1: "c" }, "T1"],
  ["text resumes, and EDM neither erases nor ends it", [TR, "a", RU2, "x", RTD, EDM, "b"], {
    1: "ab",
  }, "T1"],
  [
    "text scrolls from row 15",
    [TR, "a", CR, "b", ...Array(14).fill(CR), "c"],
    { 1: "b", 15: "c" },
    "T1",
  ],
  ["XDS in a file of unknown field", [RU2, "a", [0x0183], "NEWS", [0x8fc1], "b"], { 15: "ab" }],
];

for (const [name, items, rows, channel = "CC1"] of CASES) {
  Deno.test(name, () => assert.deepEqual(fed(items).rows(channel), rows));
}

Deno.test("every preamble row is where the table puts it", () => {
  const table = "1140 1160 1240 1260 1540 1560 1640 1660 1740 1760 1040 1340 1360 1440 1460";
  table.split(" ").forEach((code, at) => {
    const rows = fed([RDC, parseInt(code, 16) + 0x1e, "a"]).rows("CC1");
    assert.deepEqual(rows, { [at + 1]: `${" ".repeat(28)}a` });
  });
});

Deno.test("field 2 has its own channels, and an interrupted XDS packet stays out of them", () => {
  const xds = [[0x0183], "SE", 0x1525, "b", [0x0283], "CR", [0x8fc1], 0x1d2a, "t"];
  const decoder = fed([0x1525, "a", ...xds, [0x07c1], "ET"], {}, 2);
  assert.deepEqual(decoder.rows("CC3"), { 15: "ab" });
  assert.deepEqual(decoder.rows("T4"), { 1: "t" });
  assert.deepEqual(decoder.rows("CC1"), {});
});

const stylesOf = (items: Item[]) =>
  fed([RDC, ...items]).service("CC1").displayed.lines()[0]!.spans
    .filter(({ text }) => text.trim()).map(({ text, style }) => [text.trim(), style]);

Deno.test("(h)(1)(iv) red, italic, underlined and flashing; a color ends the last three", () => {
  assert.deepEqual(stylesOf([0x1148, 0x112f, FON, "a", 0x1122, "b"]), [
    ["a", { color: "red", italic: true, underline: true, flash: true }],
    ["b", { color: "green" }],
  ]);
});

Deno.test("(h)(1)(i) a preamble changes attributes after a gap, but not amid characters", () => {
  assert.deepEqual(stylesOf([0x1148, "abcd", 0x1153, "e", 0x1155, "f"]), [
    ["abcde", { color: "red" }],
    ["f", { underline: true }],
  ]);
});

Deno.test("(h)(1) attributes end with the row, and pass over a transparent space", () => {
  const lines = fed([RU2, 0x1468, "a", 0x1139, "b", CR, "c"]).service("CC1").displayed.lines();
  assert.deepEqual(lines.map(({ spans }) => spans), [
    [{ text: "a b", style: { color: "red" } }],
    [{ text: "c", style: {} }],
  ]);
});

Deno.test("Thai marks stack in any order, take no column, and need a base", () => {
  const thai = (...items: Item[]) => fed([RU2, ...items], { language: "thai" }).rows("CC1")[15];
  // TIS-620 less 80: ก 21, ท 37, ป 3B, ี 55, ู 59, ่ 68, ้ 69.
  assert.equal(thai("\x37\x68\x55\x3b\x69\x68\x59"), "ที่ปู่");
  assert.equal(thai("\x37\x55\x68\x21", BS, BS, "\x3b"), "ป");
  assert.equal(thai("\x55\x21", 0x1120, "\x68"), "ก");
  assert.equal(thai("\x21".repeat(32) + "\x55"), "ก".repeat(32) + "ี");
  assert.equal(thai(" \x55"), " ี");
});

Deno.test("overflow can be kept", () => {
  assert.equal(fed([RU2, FULL + "XYZ"], { overflow: "keep" }).rows("CC1")[15], FULL + "XYZ");
});

Deno.test("any pairs at all leave at most 15 rows of 32 columns", async () => {
  const pair = fc.oneof(
    fc.integer({ min: 0, max: 0xffff }),
    fc.integer({ min: 0x1020, max: 0x177f }).map(oddPair),
    fc.integer({ min: 0x1420, max: 0x142f }).map(oddPair),
  );
  await fc.assert(fc.property(fc.array(pair, { minLength: 200, maxLength: 400 }), (pairs) => {
    const decoder = fed([pairs]);
    for (const channel of ["CC1", "T1"] as const) {
      for (const [row, text] of Object.entries(decoder.rows(channel))) {
        assert.ok(Number(row) >= 1 && Number(row) <= 15 && text.length <= 32);
      }
    }
  }));
});
