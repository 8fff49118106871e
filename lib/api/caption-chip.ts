export {
  assembleCaptionFirmware,
  type CaptionAssembly,
  type CaptionFirmware,
} from "../devices/caption-decoder/assembler.ts";
export {
  CaptionChip,
  type CaptionChipChannel,
  type CaptionChipOptions,
  type CaptionChipProbes,
} from "../devices/caption-decoder/chip.ts";
export { type CaptionBus, CaptionCpu } from "../devices/caption-decoder/cpu.ts";
export { disassembleCaptionFirmware } from "../devices/caption-decoder/disassembler.ts";
export { loadCaptionFirmware } from "../devices/caption-decoder/firmware.ts";
