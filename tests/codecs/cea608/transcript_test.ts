import { assert } from "../../assert.ts";
import {
  type CaptionDecoderOptions,
  decodeCaptions,
} from "../../../lib/codecs/cea608/transcript.ts";
import {
  CR,
  EDM,
  EOC,
  idle,
  type Item,
  RCL,
  RDC,
  ROW1,
  ROW14,
  ROW15,
  RU2,
  stream,
  TR,
} from "../../captions.ts";

/** Each cue's first frame, end frame and text. */
const cuesOf = (items: Item[], options?: CaptionDecoderOptions) =>
  decodeCaptions(stream(items), options).cues
    .map(({ start, end, text }) => [Math.round(start * 25), Math.round(end * 25), text]);

Deno.test("every End Of Caption that shows text starts a cue, even with the same text", () => {
  assert.deepEqual(
    cuesOf([RCL, "a", EOC, "a", EOC, idle(2), EDM, EOC, EOC]),
    [[3, 6, "a"], [6, 10, "a"], [12, 14, "a"]],
  );
});

Deno.test("a caption that is never erased stays four seconds, or to the end of its video", () => {
  const pairs = stream([RCL, "a", EOC]);
  assert.equal(decodeCaptions(pairs).cues[0]!.end, 4.12);
  pairs.videoFrames = 10;
  assert.equal(decodeCaptions(pairs).cues[0]!.end, 0.4);
});

Deno.test("roll-up gives screens, or each line once", () => {
  const items = [RU2, CR, "ab", "cd", CR, ROW15, "ef", CR, "gh", EDM];
  assert.deepEqual(cuesOf(items), [[4, 10, "abcd"], [10, 13, "abcd\nef"], [13, 14, "ef\ngh"]]);
  assert.deepEqual(
    cuesOf(items, { rollUp: "lines" }),
    [[4, 10, "abcd"], [10, 13, "ef"], [13, 14, "gh"]],
  );
});

Deno.test("a cue ends when its last row rolls off", () => {
  assert.deepEqual(cuesOf([RU2, "a", CR, CR, idle(50)]), [[2, 5, "a"]]);
});

Deno.test("paint-on is cut where text is painted over, and at a pause", () => {
  assert.deepEqual(
    cuesOf([RDC, ROW14, "ab", ROW15, "cd", ROW14, "AB", idle(30), "CD", EDM]),
    [[4, 10, "ab\ncd"], [10, 41, "AB\ncd"], [41, 42, "ABCD\ncd"]],
  );
});

Deno.test("rows can be had at any time", () => {
  const { rows } = decodeCaptions(stream([RCL, ROW1, "a", EOC, EDM]));
  assert.deepEqual([rows(0.19), rows(0.2), rows(0.27), rows()], [{}, { 1: "a" }, { 1: "a" }, {}]);
});

Deno.test("warnings are for the chosen channel, and an overlong row gets one", () => {
  const { warnings, channels, faults } = decodeCaptions(
    stream([RU2, [0x4141], "x".repeat(40), TR, [0x4141]]),
  );
  assert.deepEqual(warnings.map(({ frame }) => frame), [2, 18]);
  assert.match(warnings[1]!.message, /Row 15 runs past/);
  assert.deepEqual([channels, faults], [["CC1", "T1"], 2]);
});
