/**
 * Bytes to text, as editors and spreadsheets really save it.
 * @module
 */
import { isUtf8 } from "node:buffer";
import { InputError, within } from "../signal/errors.ts";
import { LIMITS } from "../signal/limits.ts";

/** What a byte order mark or a pattern of zero bytes says, if anything. */
function unicodeEncoding(head: Uint8Array): string | undefined {
  if (head[0] === 0xff && head[1] === 0xfe) return "utf-16le";
  if (head[0] === 0xfe && head[1] === 0xff) return "utf-16be";
  if (head[0] === 0xef && head[1] === 0xbb && head[2] === 0xbf) return "utf-8";
  if (head[0] && head[1] === 0 && head[2] && head[3] === 0) return "utf-16le";
  if (head[0] === 0 && head[1] && head[2] === 0 && head[3]) return "utf-16be";
}

/**
 * Thai comes in runs of high bytes, most with a consonant, and a mark never opens one. Accented
 * Latin letters stand alone, and in Greek or Cyrillic the bytes of Thai marks open words.
 */
function looksThai(bytes: Uint8Array): boolean {
  const text = new TextDecoder("windows-874").decode(bytes);
  const runs = text.match(/[\u0e01-\u0e5b]+/g) ?? [];
  const words = runs.filter((run) => run.length > 1 && /^[เ-ไ]?[ก-ฮ]/.test(run));
  return !/[\ufffd\u0080-\u009f]/.test(text) && words.join("").length > 0.9 * runs.join("").length;
}

function decoderFor(encoding: string): TextDecoder {
  try {
    return new TextDecoder(encoding);
  } catch {
    throw new InputError(
      `Unknown encoding "${encoding}". Try utf-8, utf-16, windows-874, windows-1250 or windows-1252`,
    );
  }
}

/** Decodes a whole file. Line ends become `\n`. `warn` hears when the encoding is a guess. */
export function decodeText(
  bytes: Uint8Array,
  encoding: string | undefined,
  warn: (message: string) => void,
): string {
  encoding = unicodeEncoding(bytes) ?? encoding;
  if (!encoding?.startsWith("utf-16") && bytes.includes(0)) {
    throw new InputError("Cannot read the file as text: it is binary", { byte: bytes.indexOf(0) });
  }
  encoding ??= isUtf8(bytes) ? "utf-8" : looksThai(bytes) ? "windows-874" : undefined;
  if (encoding === undefined) {
    warn("Not UTF-8, so read as windows-1252. If letters look wrong, state its encoding");
  }
  return decoderFor(encoding ?? "windows-1252").decode(bytes).replace(/\r\n?/g, "\n");
}

/** Decodes a stream into lines. Streamed formats are numeric, so no legacy encoding is sought. */
export function* decodeLines(
  chunks: Iterable<Uint8Array>,
  file: string,
  encoding: string = "utf-8",
): Generator<string, void> {
  let decoder: TextDecoder | undefined;
  let rest = "", line = 1;
  for (const chunk of chunks) {
    decoder ??= within({ file }, () => decoderFor(unicodeEncoding(chunk) ?? encoding));
    // A CR at the very end is held back, since its LF may open the next chunk.
    const lines = (rest + decoder.decode(chunk, { stream: true })).split(/\r\n|\n|\r(?!$)/);
    rest = lines.pop()!;
    line += lines.length;
    yield* lines;
    if (rest.length > LIMITS.lineCharacters) {
      const reason = `The line is too long: the limit is ${LIMITS.lineCharacters} characters`;
      throw new InputError(reason, { file, line });
    }
  }
  if (rest) yield rest.replace(/\r$/, "");
}
