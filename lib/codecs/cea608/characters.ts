/**
 * The character sets of CEA-608, and Thai as the caption decoder chip sends it.
 * @module
 */

/** How the one-byte codes are read. In `thai`, a code plus 80 hex is a TIS-620 character. */
export type CaptionLanguage = "english" | "thai";

/** Codes 20-7F: ASCII, but for ten. */
export const BASIC_CHARACTERS = " !\"#$%&'()á+,-./0123456789:;<=>?" +
  "@ABCDEFGHIJKLMNOPQRSTUVWXYZ[é]íó" +
  "úabcdefghijklmnopqrstuvwxyzç÷Ññ█";

/** Codes 11 30 to 11 3F. The space is the transparent one. */
export const SPECIAL_CHARACTERS = "®°½¿™¢£♪à èâêîôû";

/** Codes 12 20 to 12 3F, then 13 20 to 13 3F. Each replaces the character before it. */
export const EXTENDED_CHARACTERS = "ÁÉÓÚÜü‘¡*’—©℠•“”ÀÂÇÈÊËëÎÏïÔÙùÛ«»" +
  "ÃãÍÌìÒòÕõ{}\\^_|~ÄäÖöß¥¤│ÅåØø┌┐└┘";

/** What is sent before each extended character, for decoders that lack the set. */
export const EXTENDED_FALLBACKS = 'AEOUUu\'!.\'-cs.""AACEEEeIIiOUuU""' +
  "AaIIiOoOo()/'-!-AaOosYC!AaOo++++";

/** The three places of a Thai mark in its base's cell, in the order that Unicode spells them. */
export const MARK_LEVELS = ["lower", "upper", "tone"] as const;
export type MarkLevel = typeof MARK_LEVELS[number];

/** Where a Thai mark stands. Any other character takes a column of its own. */
export function markLevel(character: string): MarkLevel | undefined {
  const code = character.charCodeAt(0) - 0x0e00;
  if (code < 0x31 || code > 0x4d) return undefined;
  if (code >= 0x38 && code <= 0x3a) return "lower";
  if (code >= 0x48 && code <= 0x4c) return "tone";
  if (code === 0x31 || (code >= 0x34 && code <= 0x37) || code >= 0x47) return "upper";
}

/** The character of a code from 20 to 7F, or "" where the language has none. */
export function characterOf(code: number, language: CaptionLanguage): string {
  if (language === "english" || code === 0x20 || code === 0x7f) {
    return BASIC_CHARACTERS[code - 0x20]!;
  }
  const assigned = code <= 0x5a || (code >= 0x5f && code <= 0x7b);
  return assigned ? String.fromCharCode(0x0e00 + code - 0x20) : "";
}

/** Whether a text has Thai letters. */
export function hasThai(text: string): boolean {
  return /[\u0e01-\u0e5b]/.test(text);
}
