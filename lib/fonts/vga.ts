/**
 * The 8x16 font of the VGA text controller. See NOTICE-vga.txt for its credit.
 * @module
 */
import { parseHex } from "../signal/hex.ts";
import GLYPH_LINES from "./vga-glyphs.txt" with { type: "text" };

/** Codes 32 to 127, each as 16 rows from the top, with bit 7 leftmost. */
export const VGA_FONT: Uint8Array = parseHex(GLYPH_LINES);
