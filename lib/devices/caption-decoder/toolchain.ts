/**
 * The caption decoder's CPU for the `asm` command.
 * @module
 */
import type { Source } from "../../formats/source.ts";
import type { Build, Toolchain } from "../parts/toolchain.ts";
import { assembleCaptionFirmware, MAX_PROGRAM_BYTES } from "./assembler.ts";
import { disassembleCaptionFirmware } from "./disassembler.ts";
import { readImage } from "./firmware.ts";

const toolchain: Toolchain = {
  extensions: [".asm"],
  wordWidth: 8,
  usualOutputs: [".bin", ".mem", ".lst"],
  assemble(source: Source): Build {
    const { bytes, listing } = assembleCaptionFirmware(source);
    return {
      memories: { program: { width: 8, words: bytes } },
      listing,
      summary: `${bytes.length} of ${MAX_PROGRAM_BYTES} bytes`,
      warnings: [],
    };
  },
  disassemble: (source: Source): string => disassembleCaptionFirmware(readImage(source)),
};

export default toolchain;
