/**
 * Scan code set 2 of a PC keyboard. Keys are named as on a US keyboard: a printing key by its
 * unshifted character.
 * @module
 */

/** Names and make codes along each row of keys. A code above FFh is sent with the prefix E0h. */
const ROWS: readonly (readonly [string, string])[] = [
  ["Esc F1 F2 F3 F4 F5 F6 F7 F8 F9 F10 F11 F12", "76 05 06 04 0C 03 0B 83 0A 01 09 78 07"],
  ["` 1 2 3 4 5 6 7 8 9 0 - = Backspace", "0E 16 1E 26 25 2E 36 3D 3E 46 45 4E 55 66"],
  ["Tab q w e r t y u i o p [ ] \\", "0D 15 1D 24 2D 2C 35 3C 43 44 4D 54 5B 5D"],
  ["CapsLock a s d f g h j k l ; ' Enter", "58 1C 1B 23 2B 34 33 3B 42 4B 4C 52 5A"],
  ["Shift Intl z x c v b n m , . / RightShift", "12 61 1A 22 21 2A 32 31 3A 41 49 4A 59"],
  ["Ctrl Win Alt Space AltGr RightWin Menu RightCtrl", "14 E01F 11 29 E011 E027 E02F E014"],
  ["PrintScreen ScrollLock Insert Home PageUp", "E07C 7E E070 E06C E07D"],
  ["Delete End PageDown Up Left Down Right", "E071 E069 E07A E075 E06B E072 E074"],
  ["NumLock Pad/ Pad* Pad- Pad+ PadEnter Pad.", "77 E04A 7C 7B 79 E05A 71"],
  ["Pad0 Pad1 Pad2 Pad3 Pad4 Pad5 Pad6 Pad7 Pad8 Pad9", "70 69 72 7A 6B 73 74 6C 75 7D"],
];

const CODES: ReadonlyMap<string, number> = new Map(ROWS.flatMap(([names, codes]) => {
  const numbers = codes.split(" ").map((code) => parseInt(code, 16));
  return names.split(" ").map((name, at) => [name, numbers[at]!] as const);
}));
const NAMES: ReadonlyMap<number, string> = new Map([...CODES].map(([name, code]) => [code, name]));

const EXTENDED = 0xe0, PAUSE = 0xe1, BREAK = 0xf0;

/** Every key's name. */
export const KEY_NAMES: readonly string[] = [...CODES.keys()];

/** A key going down (again and again, while it is held) or coming up. */
export interface KeyEvent {
  key: string;
  down: boolean;
}

/** The bytes that a keyboard sends for one event. */
export function scanCodesOf({ key, down }: KeyEvent): number[] {
  const code = CODES.get(key)!;
  return [...code > 0xff ? [EXTENDED] : [], ...down ? [] : [BREAK], code & 0xff];
}

/** Gathers a keyboard's bytes into key events. */
export class ScanCodeReader {
  #prefix = 0;
  #down = true;
  #skip = 0;

  /**
   * Takes a byte, and gives the event that it completes. Replies to the host, Pause, and the
   * make-believe Shifts around the cursor keys give none.
   */
  take(byte: number): KeyEvent | undefined {
    if (byte === EXTENDED) this.#prefix = EXTENDED << 8;
    else if (byte === BREAK) this.#down = false;
    else if (byte === PAUSE) this.#skip = 2;
    else {
      const key = this.#skip > 0 ? undefined : NAMES.get(this.#prefix | byte), down = this.#down;
      this.#skip = Math.max(0, this.#skip - 1);
      this.#prefix = 0;
      this.#down = true;
      if (key !== undefined) return { key, down };
    }
  }
}
