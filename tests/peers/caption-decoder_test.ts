// The thesis's own firmware on our assembler and chip, against figures from a separate emulator.
import { createHash } from "node:crypto";
import { assert } from "../assert.ts";
import { HAS_SHARED, shared } from "../support.ts";
import { CaptionChip } from "../../lib/devices/caption-decoder/chip.ts";
import { disassembleCaptionFirmware } from "../../lib/devices/caption-decoder/disassembler.ts";
import { loadCaptionFirmware } from "../../lib/devices/caption-decoder/firmware.ts";
import { openFile } from "../../lib/formats/source.ts";
import { assemble, send } from "../devices/caption-decoder/bench.ts";

const options = { ignore: !HAS_SHARED };
const open = (name: string) => openFile(shared(`devices/caption-decoder/${name}`));

Deno.test("the thesis's firmware assembles to the known image, and disassembles", options, () => {
  const { bytes } = loadCaptionFirmware(open("original-firmware.asm"));
  assert.equal(bytes.length, 2668);
  assert.equal(
    createHash("sha256").update(bytes).digest("hex"),
    "b05062f2936ecafa42777ca7c87edd62f7beaacf4bca15dd72b9ba8516605baf",
  );
  assert.deepEqual(assemble(disassembleCaptionFirmware(bytes)).bytes, bytes);
});
