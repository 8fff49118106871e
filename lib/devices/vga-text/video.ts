/**
 * The controller's video side: counters, syncs and the pixel pipeline. One tick is one pixel clock.
 *
 * - out HSYNC_N: low for clocks 0..95 of 800
 * - out VSYNC_N: low for lines 0..1 of 525
 * - out BLANK_N: high in lines 35..514, for clocks 144..783 (original: 146..785)
 * - out RED, GREEN, BLUE: all 000 or all 3FF; text is on clocks 144..783 (original: 145..784)
 *
 * Not modelled: the DAC, propagation delay, a second reset.
 * @module
 */
import { readCode, readFont } from "./block-ram.ts";

export const COLUMNS = 80, ROWS = 30;
export const H_TOTAL = 800, V_TOTAL = 525;
const H_SYNC = 96, H_START = 144, H_ACTIVE = 640;
const V_SYNC = 2, V_START = 35, V_ACTIVE = 480;

/** The video pins as bits. `VIDEO` stands for all thirty color pins. */
export const VideoPin = { VIDEO: 1, BLANK_N: 2, HSYNC_N: 4, VSYNC_N: 8 } as const;

/** Where a run notes each change of the pins. It needs room for one more entry than clocks. */
export interface VgaTextLog {
  /** Entries in use. */
  count: number;
  /** The clock from which each entry holds. */
  readonly clocks: Float64Array;
  /** The pins, as in `VgaTextVideo.pins`. */
  readonly pins: Uint8Array;
}

/** The video side of the text controller, with its registers under the design's own names. */
export class VgaTextVideo {
  /** Pixel clocks since reset. */
  clock: number = 0;
  /** Hcount: clocks since HSYNC_N fell. */
  h: number = 0;
  /** Vcount: lines since VSYNC_N fell. */
  v: number = 0;
  /** The character RAM's output register. */
  code: number = 0;
  /** FontData: the font RAM's output register. */
  fontData: number = 0;
  /** ShiftData: bit 7 is the next pixel. */
  shiftData: number = 0;
  /** Bit 0 is color, bit 1 BLANK_N, bit 2 HSYNC_N and bit 3 VSYNC_N. Reset clears all four. */
  pins: number = 0;
  readonly #memory: Uint8Array;
  readonly #corrected: boolean;
  /** Clocks by which the character address leads the active area. The pipeline is five deep. */
  readonly #lead: number;
  /** The Hcount that sets HBLANK_N. BLANK_N follows two clocks later. */
  readonly #unblankAt: number;
  #hblankN: number = 0;
  #vblankN: number = 0;
  readonly #scratch: VgaTextLog = {
    count: 0,
    clocks: new Float64Array(2),
    pins: new Uint8Array(2),
  };

  /** Starts as after reset. */
  constructor(memory: Uint8Array, corrected: boolean) {
    this.#memory = memory;
    this.#corrected = corrected;
    this.#lead = corrected ? 5 : 4;
    this.#unblankAt = corrected ? H_START - 2 : H_START;
  }

  /** CharAddr: the cell that is being fetched. */
  get charAddress(): number {
    return this.#rowAddress + (((this.h - H_START + this.#lead) & 0x3ff) >> 3);
  }

  /** LoadNShift: the shift register takes the font byte at the end of this clock. */
  get loading(): boolean {
    return ((this.h + this.#lead) & 7) === 3;
  }

  get #rowAddress(): number {
    return COLUMNS * (((this.v - V_START) >> 4) & 31);
  }

  /** One rising edge of the pixel clock. */
  tick(): void {
    this.#scratch.count = 0;
    this.run(1, this.#scratch);
  }

  /** `count` rising edges, noting the pins whenever they change. */
  run(count: number, log: VgaTextLog): void {
    while (count > 0) {
      const clocks = Math.min(count, H_TOTAL - this.h);
      this.#runInLine(clocks, log);
      count -= clocks;
    }
  }

  /** Every register takes its next value from the present ones, so the last stage goes first. */
  #runInLine(count: number, log: VgaTextLog): void {
    const memory = this.#memory, lead = this.#lead, unblankAt = this.#unblankAt;
    const rowAddress = this.#rowAddress, glyphRow = (this.v - V_START) & 15;
    // The original drives color while blanked; the corrected design gates it.
    const ungated = this.#corrected ? 0 : 1, vblankN = this.#vblankN;
    const { clocks, pins: logged } = log, origin = this.clock - this.h + 1, end = this.h + count;
    let { code, fontData, shiftData, pins } = this, hblankN = this.#hblankN, entries = log.count;
    let syncs = pins & (VideoPin.HSYNC_N | VideoPin.VSYNC_N);
    for (let h = this.h; h < end; h++) {
      const blankN = hblankN & vblankN, video = (shiftData >> 7) & (blankN | ungated);
      shiftData = ((h + lead) & 7) === 3 ? fontData : (shiftData << 1) & 0xff;
      fontData = readFont(memory, code, glyphRow);
      code = readCode(memory, rowAddress + (((h - H_START + lead) & 0x3ff) >> 3));
      if (h === unblankAt) hblankN = 1;
      else if (h === unblankAt + H_ACTIVE) hblankN = 0;
      else if (h === H_SYNC - 1) syncs |= VideoPin.HSYNC_N;
      else if (h === H_TOTAL - 1) syncs = this.#nextLine(syncs);
      // Writing every clock and keeping only changes avoids a branch that text makes random.
      const next = syncs | (blankN << 1) | video;
      clocks[entries] = origin + h;
      logged[entries] = next;
      entries += ((next ^ pins) + 15) >> 4;
      pins = next;
    }
    this.code = code;
    this.fontData = fontData;
    this.shiftData = shiftData;
    this.pins = pins;
    this.#hblankN = hblankN;
    this.h = end % H_TOTAL;
    this.clock += count;
    log.count = entries;
  }

  /** Steps the vertical counter, and gives the sync pins for the start of the new line. */
  #nextLine(syncs: number): number {
    const v = this.v = (this.v + 1) % V_TOTAL;
    if (v === V_START) this.#vblankN = 1;
    else if (v === V_START + V_ACTIVE) this.#vblankN = 0;
    return v === 0 ? 0 : v === V_SYNC ? VideoPin.VSYNC_N : syncs & VideoPin.VSYNC_N;
  }
}
