/**
 * Sorts one field's pairs: checks parity, drops repeated control codes, sets extended data (XDS)
 * aside and says which channel the rest is for. Paragraph numbers are those of 47 CFR 15.119.
 * @module
 */
import {
  type CaptionChannel,
  CHANNELS,
  type Command,
  type Control,
  controlOf,
  hasOddParity,
  isControl,
} from "./codes.ts";

/** What a pair is. Characters are codes 20-7F; one with bad parity has become 7F. */
export type Reading =
  & { channel?: CaptionChannel; fault?: string }
  & (
    | { kind: "null" | "repeat" | "rejected" | "xds" }
    | { kind: "control"; control: Control }
    | { kind: "characters"; codes: number[] }
  );

/** The commands that put a data channel in text mode (true) or caption mode (false). */
const SELECTS_TEXT: Partial<Record<Command, boolean>> = {
  TR: true,
  RTD: true,
  RCL: false,
  RDC: false,
  RU2: false,
  RU3: false,
  RU4: false,
  EOC: false,
};

const XDS_END = 0x0f;

export class Demultiplexer {
  readonly #field: 1 | 2;
  readonly #inText: boolean[] = [false, false];
  /** Where characters go. Until a control code has said, they go nowhere. */
  #channel?: CaptionChannel;
  #inXds: boolean = false;
  /** The control pair just acted on, and the frame in which its repeat is due. */
  #repeat: number = 0;
  #repeatFrame: number = NaN;

  constructor(field: 1 | 2) {
    this.#field = field;
  }

  read(pair: number, frame: number): Reading {
    const firstGood = hasOddParity(pair >> 8), secondGood = hasOddParity(pair & 0xff);
    const first = (pair >> 8) & 0x7f, second = pair & 0x7f, channel = this.#channel;
    const repeatDue = frame === this.#repeatFrame;
    this.#repeatFrame = NaN;
    if (repeatDue && pair === this.#repeat) return { kind: "repeat", channel };
    if (repeatDue && !firstGood && (pair & 0xff) === (this.#repeat & 0xff)) {
      return { kind: "repeat", channel, fault: "bad parity in a repeated control code" }; // (i)(4)
    }
    if (isControl(pair) && !secondGood) {
      return { kind: "rejected", channel, fault: "bad parity in a control code, so is ignored" };
    }
    if (isControl(pair) && firstGood) return this.#control(pair, frame);
    if (first === 0 && second === 0) return { kind: "null" };
    if (this.#isXds(first, second, firstGood)) return { kind: "xds" };
    // (i)(1), (i)(3) and (j)(1). A null that has lost its parity bit is still no character.
    const codes = [firstGood || !first ? first : 0x7f, secondGood || !second ? second : 0x7f];
    return {
      kind: "characters",
      channel,
      codes: codes.filter((code) => code >= 0x20),
      fault: firstGood && secondGood ? undefined : "bad parity, so shows a solid block",
    };
  }

  #control(pair: number, frame: number): Reading {
    const control = controlOf(pair), data = (pair >> 11) & 1;
    if (!control) return { kind: "rejected", fault: "an unassigned control code, so is ignored" };
    [this.#repeat, this.#repeatFrame, this.#inXds] = [pair, frame + 1, false];
    const name = control.kind === "command" ? control.name : undefined;
    this.#inText[data] = (name && SELECTS_TEXT[name]) ?? this.#inText[data]!;
    const captions = (this.#field - 1) * 2 + data;
    this.#channel = CHANNELS[captions + (this.#inText[data] ? 4 : 0)];
    // The two erase commands always mean the captions, and do not end text mode.
    const channel = name === "EDM" || name === "ENM" ? CHANNELS[captions] : this.#channel;
    return { kind: "control", channel, control };
  }

  /**
   * XDS belongs to field 2, but files do not say which field they hold. So on field 1 a packet is
   * still known by its type byte, where that could not be a character under (i)(1).
   */
  #isXds(first: number, second: number, firstGood: boolean): boolean {
    if (first === 0 || first > XDS_END) return this.#inXds;
    const typed = firstGood && first < XDS_END && second > 0 && second < 0x20;
    if (this.#field === 1 && !this.#inXds && !typed) return false;
    this.#inXds = first !== XDS_END || (this.#inXds && !firstGood);
    return true;
  }
}
