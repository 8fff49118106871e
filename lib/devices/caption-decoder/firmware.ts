/**
 * Firmware for the decoder: our own, or a user's source or ROM image.
 * @module
 */
import type { CaptionLanguage } from "../../codecs/cea608/characters.ts";
import { MEMORY_READS, readMemory } from "../../formats/memory.ts";
import { type Source, sourceOf } from "../../formats/source.ts";
import { InputError } from "../../signal/errors.ts";
import { assembleCaptionFirmware, type CaptionFirmware, MAX_PROGRAM_BYTES } from "./assembler.ts";
import { type CaptionChipChannel, SWITCH_POSITIONS } from "./chip.ts";
import { nameTargets } from "./disassembler.ts";
import BUILT_IN from "./firmware.asm" with { type: "text" };

/** The label of four bytes, in the order of the switch, that are 0 for English and 1 for Thai. */
const LANGUAGE_TABLE = "languages";

/** A ROM image in any memory format. The blank end of a larger EPROM is dropped. */
export function readImage(source: Source): Uint8Array {
  const bytes = Uint8Array.from(readMemory(source, 8).words, Number);
  const beyond = bytes.subarray(MAX_PROGRAM_BYTES);
  if (beyond.some((byte) => byte !== 0 && byte !== 0xff)) {
    throw source.error(
      `The image is too large: it has ${bytes.length} bytes, and the ROM holds ${MAX_PROGRAM_BYTES}`,
    );
  }
  if (bytes.length === 0) throw source.error("There is no code in the file");
  return bytes.slice(0, MAX_PROGRAM_BYTES);
}

/**
 * Loads firmware for the caption decoder: a `.bin`, `.mem`, `.hex` or `.mif` image, or assembly
 * source under any other name. Without a source it gives the built-in firmware.
 */
export function loadCaptionFirmware(source?: Source): CaptionFirmware {
  if (source && MEMORY_READS.includes(source.extension)) {
    const bytes = readImage(source);
    return { bytes, labels: new Map(nameTargets(bytes).entries().map(([at, name]) => [name, at])) };
  }
  return assembleCaptionFirmware(source ?? sourceOf(BUILT_IN, "firmware.asm"));
}

/** Whether `withLanguages` can change it. */
export function hasLanguageTable({ labels }: CaptionFirmware): boolean {
  return labels.has(LANGUAGE_TABLE);
}

/** The language that a channel has in the ROM. Without a table it is the original's. */
export function languageIn(
  { bytes, labels }: CaptionFirmware,
  channel: CaptionChipChannel,
): CaptionLanguage {
  const table = labels.get(LANGUAGE_TABLE), index = SWITCH_POSITIONS.indexOf(channel);
  return (table === undefined ? index & 1 : bytes[table + index]) ? "thai" : "english";
}

/** The firmware with other languages set in its ROM. */
export function withLanguages(
  firmware: CaptionFirmware,
  languages: Partial<Record<CaptionChipChannel, CaptionLanguage>>,
): CaptionFirmware {
  const table = firmware.labels.get(LANGUAGE_TABLE), bytes = firmware.bytes.slice();
  SWITCH_POSITIONS.forEach((channel, index) => {
    const language = languages[channel];
    if (language === undefined || language === languageIn(firmware, channel)) return;
    if (table === undefined || table + index >= bytes.length) {
      throw new InputError(
        `Cannot make ${channel} ${language}: this firmware has no "${LANGUAGE_TABLE}" table`,
        { key: "config.language" },
      );
    }
    bytes[table + index] = language === "thai" ? 1 : 0;
  });
  return { bytes, labels: firmware.labels, lines: firmware.lines };
}
