/**
 * From Unicode to caption codes: which characters can be sent, and what stands in for the rest.
 * @module
 */
import {
  type CaptionLanguage,
  characterOf,
  EXTENDED_CHARACTERS,
  EXTENDED_FALLBACKS,
  SPECIAL_CHARACTERS,
} from "./characters.ts";
import { CODE } from "./codes.ts";

function codeTable(language: CaptionLanguage): ReadonlyMap<string, readonly number[]> {
  const table = new Map<string, number[]>();
  [...EXTENDED_CHARACTERS].forEach((character, index) => {
    const fallback = language === "thai" ? 0x20 : EXTENDED_FALLBACKS.charCodeAt(index);
    table.set(character, [fallback, CODE.extended(index)]);
  });
  [...SPECIAL_CHARACTERS].forEach((character, at) => table.set(character, [CODE.special(at)]));
  for (let code = 0x20; code <= 0x7f; code++) table.set(characterOf(code, language), [code]);
  table.delete("");
  return table;
}

const TABLES = { english: codeTable("english"), thai: codeTable("thai") };

/** The one-byte codes and control pairs that send a character, if the language has it. */
export function codesOf(
  character: string,
  language: CaptionLanguage,
): readonly number[] | undefined {
  return TABLES[language].get(character);
}

/** Each first string's characters are sent as the second. */
const LOOKALIKES: readonly (readonly [string, string])[] = [
  ["`´ʼ′‚‹›", "'"],
  ["„″", '"'],
  ["‐‑‒–−", "-"],
  ["―─━", "—"],
  ["♫♬♩🎵🎶", "♪"],
  ["·", "•"],
  ["¦┃", "│"],
  ["×", "x"],
  ["⁄", "/"],
  ["º", "°"],
  ["€", "EUR"],
  ["æ", "ae"],
  ["Æ", "AE"],
  ["œ", "oe"],
  ["Œ", "OE"],
  ["ł", "l"],
  ["Ł", "L"],
  ["đð", "d"],
  ["ĐÐ", "D"],
  ["ı", "i"],
];

/** The nearest that can be sent to a character that cannot, or `undefined` if nothing is near. */
export function standIn(character: string, language: CaptionLanguage): string | undefined {
  if (/[\p{Cf}\p{Cc}\p{Variation_Selector}]/u.test(character)) return "";
  const near = language === "thai" && /\d/.test(character)
    ? String.fromCharCode(0x0e50 + Number(character))
    : LOOKALIKES.find(([from]) => from.includes(character))?.[1] ??
      character.normalize("NFKD").replace(/[\u0300-\u036f]/g, "").replace("⁄", "/");
  return [...near].every((part) => codesOf(part, language)) ? near : undefined;
}
