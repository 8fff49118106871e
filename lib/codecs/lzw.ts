/**
 * LZW decoding with codes of up to 12 bits, in the dialects of GIF and TIFF.
 * @module
 */

const TABLE_SIZE = 4096;
// Each string in the table has already been written, so its place in the output stands for it.
const starts = new Int32Array(TABLE_SIZE), lengths = new Int32Array(TABLE_SIZE);

/**
 * Fills `out` and says whether the codes were valid and enough. GIF packs codes from the low bit;
 * TIFF packs them from the high bit and widens them one code early.
 */
export function decodeLzw(
  codes: Uint8Array,
  out: Uint8Array,
  dialect: "gif" | "tiff",
  symbolBits: number = 8,
): boolean {
  const clear = 1 << symbolBits, early = dialect === "tiff" ? 1 : 0;
  let size = symbolBits + 1, next = clear + 2, previous = 0, held = 0, count = 0;
  for (let from = 0, to = 0; to < out.length;) {
    for (; count < size; count += 8) {
      if (from === codes.length) return false;
      held = early ? held << 8 | codes[from++]! : held | codes[from++]! << count;
    }
    count -= size;
    const code = (early ? held >> count : held) & ((1 << size) - 1);
    if (!early) held >>= size;
    if (code === clear) {
      size = symbolBits + 1;
      next = clear + 2;
      previous = 0;
      continue;
    }
    if (previous > 0 && next < TABLE_SIZE) {
      starts[next] = to - previous;
      lengths[next++] = previous + 1;
      if (next + early >= 1 << size && size < 12) size++;
    }
    if (code === clear + 1 || code >= next) return false;
    previous = code < clear ? 1 : lengths[code]!;
    if (code < clear) out[to++] = code;
    else {
      const end = Math.min(to + previous, out.length);
      for (let at = starts[code]!; to < end;) out[to++] = out[at++]!;
    }
  }
  return true;
}
