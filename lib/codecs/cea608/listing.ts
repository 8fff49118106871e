/**
 * What a pair means, in words.
 * @module
 */
import { type CaptionLanguage, characterOf } from "./characters.ts";
import { COMMANDS, type Control, type Pen } from "./codes.ts";
import type { Reading } from "./demultiplexer.ts";

const CHARACTER_SETS = [
  "standard",
  "double size",
  "first private",
  "second private",
  "Chinese",
  "Korean",
  "first registered",
];

const XDS_CLASSES = [
  "current program",
  "future program",
  "channel",
  "miscellaneous",
  "public service",
  "reserved",
  "private",
];

function describePen({ color, underline }: Pen): string {
  return `${color ?? "italics"}${underline ? ", underlined" : ""}`;
}

function describeControl(control: Control): string {
  switch (control.kind) {
    case "command":
      return `${control.name}: ${COMMANDS[control.name]}`;
    case "preamble":
      return `PAC: row ${control.row}, column ${control.column}, ${describePen(control.pen)}`;
    case "mid-row":
      return `mid-row: ${describePen(control.pen)}`;
    case "tab":
      return `TO${control.columns}: tab offset`;
    case "special":
    case "extended":
      return `${control.kind} "${control.character}"`;
    case "transparent-space":
      return "transparent space";
    case "background":
      return `background: ${control.color}${control.translucent ? ", translucent" : ""}`;
    case "black":
      return `foreground: ${describePen({ color: "black", underline: control.underline })}`;
    case "character-set":
      return `character set: ${CHARACTER_SETS[control.set]}`;
  }
}

function describeXds(pair: number): string {
  const first = (pair >> 8) & 0x7f, second = pair & 0x7f;
  if (first === 0x0f) return "end of packet";
  if (first > 0 && first < 0x0f) {
    return `${first % 2 ? "start" : "continue"} ${XDS_CLASSES[(first - 1) >> 1]}, type ${second}`;
  }
  return `data "${String.fromCharCode(first, second).replace(/[^ -~]/g, ".")}"`;
}

/** The meaning of `pair`, which the decoder has read as `reading`. */
export function describePair(pair: number, reading: Reading, language: CaptionLanguage): string {
  const meaning = reading.kind === "control"
    ? describeControl(reading.control)
    : reading.kind === "characters"
    ? `"${reading.codes.map((code) => characterOf(code, language)).join("")}"`
    : reading.kind === "xds"
    ? describeXds(pair)
    : reading.kind;
  return reading.fault ? `${meaning} (${reading.fault})` : meaning;
}
