/**
 * The control codes of CEA-608, laid out as in the tables of 47 CFR 15.119 (i).
 * @module
 */
import { EXTENDED_CHARACTERS, SPECIAL_CHARACTERS } from "./characters.ts";

/** A caption or text service. Field 1 carries those numbered 1 and 2, field 2 the others. */
export type CaptionChannel = "CC1" | "CC2" | "CC3" | "CC4" | "T1" | "T2" | "T3" | "T4";

export const CHANNELS = ["CC1", "CC2", "CC3", "CC4", "T1", "T2", "T3", "T4"] as const;

export const ROWS = 15;
export const COLUMNS = 32;

/** Two null bytes with their parity: what an idle line carries. */
export const NULL_PAIR = 0x8080;

/** The field that carries a channel. */
export function fieldOf(channel: CaptionChannel): 1 | 2 {
  return CHANNELS.indexOf(channel) & 2 ? 2 : 1;
}

/** Whether a byte has odd parity, as every byte on the line should. */
export function hasOddParity(byte: number): boolean {
  return ((0x6996 >> ((byte ^ (byte >> 4)) & 15)) & 1) === 1;
}

/** Sets bit 7 of both bytes of a pair so that each has odd parity. */
export function withParity(pair: number): number {
  const bare = pair & 0x7f7f;
  return bare | (hasOddParity(bare >> 8) ? 0 : 0x8000) | (hasOddParity(bare & 0xff) ? 0 : 0x80);
}

/** Whether a pair opens with a control byte, 10-1F, whatever its parity. */
export function isControl(pair: number): boolean {
  return (pair & 0x7000) === 0x1000;
}

/** The miscellaneous control codes, by second byte from 20. */
export const COMMANDS = {
  RCL: "resume caption loading",
  BS: "backspace",
  AOF: "reserved, once alarm off",
  AON: "reserved, once alarm on",
  DER: "delete to end of row",
  RU2: "roll-up, 2 rows",
  RU3: "roll-up, 3 rows",
  RU4: "roll-up, 4 rows",
  FON: "flash on",
  RDC: "resume direct captioning",
  TR: "text restart",
  RTD: "resume text display",
  EDM: "erase displayed memory",
  CR: "carriage return",
  ENM: "erase non-displayed memory",
  EOC: "end of caption",
} as const;
export type Command = keyof typeof COMMANDS;
const COMMAND_ORDER = Object.keys(COMMANDS) as Command[];

/** By the three color bits. For characters the last means italics; only backgrounds are black. */
export const COLORS = [
  "white",
  "green",
  "blue",
  "cyan",
  "red",
  "yellow",
  "magenta",
  "black",
] as const;
export type Color = typeof COLORS[number];

/** The row of a preamble address code, by the low 3 bits of byte 1 and bit 5 of byte 2. */
const PREAMBLE_ROWS = [11, 0, 1, 2, 3, 4, 12, 13, 14, 15, 5, 6, 7, 8, 9, 10];

/** What a control code means. Rows and columns count from 1. */
export type Control =
  | { kind: "command"; name: Command }
  | { kind: "preamble"; row: number; column: number; pen: Pen }
  | { kind: "mid-row"; pen: Pen }
  | { kind: "tab"; columns: number }
  | { kind: "special" | "extended"; character: string }
  | { kind: "transparent-space" }
  | { kind: "background"; color: Color | "transparent"; translucent: boolean }
  | { kind: "black"; underline: boolean }
  | { kind: "character-set"; set: number };

/** The low four bits of a preamble or mid-row code. Italics name no color. */
export interface Pen {
  color?: Color;
  underline: boolean;
}

function penOf(bits: number): Pen {
  const color = (bits >> 1) & 7, underline = (bits & 1) === 1;
  return color === 7 ? { underline } : { color: COLORS[color], underline };
}

function penBits({ color, underline }: Pen): number {
  return (color === undefined ? 7 : COLORS.indexOf(color)) << 1 | Number(underline);
}

/** Reads a control pair, on either data channel. An unassigned code gives `undefined`. */
export function controlOf(pair: number): Control | undefined {
  const group = (pair >> 8) & 7, code = pair & 0x7f, low = code & 15;
  if (code < 0x20) return undefined;
  if (code >= 0x40) {
    const row = PREAMBLE_ROWS[group << 1 | (code >> 5) & 1]!, indents = (code & 0x10) !== 0;
    if (row === 0) return undefined;
    const column = indents ? 1 + (low >> 1) * 4 : 1;
    return { kind: "preamble", row, column, pen: penOf(indents ? low & 1 : low) };
  }
  if (group === 2 || group === 3) {
    return { kind: "extended", character: EXTENDED_CHARACTERS[(group - 2) * 32 + code - 0x20]! };
  }
  if (code >= 0x30) {
    if (group !== 1) return undefined;
    if (low === 9) return { kind: "transparent-space" };
    return { kind: "special", character: SPECIAL_CHARACTERS[low]! };
  }
  if (group === 0) {
    return { kind: "background", color: COLORS[low >> 1]!, translucent: low % 2 > 0 };
  }
  if (group === 1) return { kind: "mid-row", pen: penOf(low) };
  // Field 2 should use 15 where field 1 uses 14. Encoders mix them up, so both serve in both.
  if (group === 4 || group === 5) return { kind: "command", name: COMMAND_ORDER[low]! };
  if (group !== 7) return undefined;
  if (low >= 1 && low <= 3) return { kind: "tab", columns: low };
  if (low >= 4 && low <= 10) return { kind: "character-set", set: low - 4 };
  if (low === 13) return { kind: "background", color: "transparent", translucent: false };
  if (low >= 14) return { kind: "black", underline: low === 15 };
}

/** The codes for CC1, without parity. `onChannel` moves them to another channel. */
export const CODE = {
  command: (name: Command): number => 0x1420 + COMMAND_ORDER.indexOf(name),
  midRow: (pen: Pen): number => 0x1120 | penBits(pen),
  tab: (columns: number): number => 0x1720 + columns,
  special: (index: number): number => 0x1130 + index,
  extended: (index: number): number => 0x1220 + (index >> 5) * 0x100 + (index & 31),
  /** `indent` is a multiple of 4. Only at indent 0 can the pen be other than white. */
  preamble(row: number, indent: number, pen: Pen): number {
    const index = PREAMBLE_ROWS.indexOf(row);
    const low = indent === 0 ? penBits(pen) : 0x10 | indent >> 1 | Number(pen.underline);
    return 0x1040 | (index >> 1) << 8 | (index & 1) << 5 | low;
  },
} as const;

/** A CC1 control code as another channel spells it. */
export function onChannel(code: number, channel: CaptionChannel): number {
  const index = CHANNELS.indexOf(channel), isCommand = (code & 0x7f70) === 0x1420;
  return code | (index & 1 ? 0x0800 : 0) | (index & 2 && isCommand ? 0x0100 : 0);
}
