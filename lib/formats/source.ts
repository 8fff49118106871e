/**
 * The one way in for users' files: gzip, text encodings, size limits and progress are handled here.
 * @module
 */
import { existsSync } from "node:fs";
import { basename, dirname, extname, isAbsolute, join } from "node:path";
import { InputError, within } from "../signal/errors.ts";
import { LIMITS } from "../signal/limits.ts";
import { gunzip, isGzip } from "./gzip.ts";
import { decodeLines, decodeText, type Decoding } from "./text.ts";

/** How a file is opened. */
export interface SourceOptions {
  /** A text encoding such as `windows-1250`. Without one it is detected. */
  encoding?: string;
  /** Hears of guesses that the user should know about. By default they go to standard error. */
  warn?: (message: string) => void;
  /** Hears which share of a file has been read. */
  progress?: (share: number, name: string) => void;
}

const CHUNK_BYTES = 1 << 18;
/** So much of standard input is kept, for readers that look at its start first. */
export const MAX_REREAD_BYTES = 1 << 24;

/** The extension that tells a file's format: lower case, with its dot, and without `.gz`. */
export function extensionOf(name: string): string {
  return extname(name.toLowerCase().replace(/\.gz$/, ""));
}

/** A file, or bytes that stand for one. Gzip is unpacked, whatever the name. */
export class Source {
  /** The path, for messages. */
  readonly name: string;
  readonly #stored: () => Iterable<Uint8Array>;
  readonly #options: SourceOptions;
  #hasGuessed = false;

  /** `stored` plays the bytes as they are kept. See `openFile` and `sourceOf`. */
  constructor(name: string, stored: () => Iterable<Uint8Array>, options: SourceOptions = {}) {
    this.name = name;
    this.#stored = stored;
    this.#options = options;
  }

  /** Lower case, with its dot, and without `.gz`. */
  get extension(): string {
    return extensionOf(this.name);
  }

  /** Streams the content from the start. A chunk is only valid until the next is asked for. */
  *chunks(): Generator<Uint8Array, void> {
    const stored = Iterator.from(this.#stored());
    try {
      const first = stored.next();
      if (first.done || first.value.length === 0) throw this.error("The file is empty");
      const all = (function* (): Generator<Uint8Array> {
        yield first.value;
        yield* stored;
      })();
      yield* isGzip(first.value) ? gunzip(all, this.name) : all;
    } finally {
      stored.return?.();
    }
  }

  /** Up to `count` bytes from the start, for telling formats apart. */
  head(count: number = 4096): Uint8Array {
    return this.#gather(count).subarray(0, count);
  }

  /** The whole content. It is refused as soon as it passes `limit` bytes. */
  bytes(limit: number = LIMITS.wholeFileBytes): Uint8Array {
    const bytes = this.#gather(limit + 1);
    if (bytes.length <= limit) return bytes;
    throw this.error(`The file is too large: the limit is ${limit / 2 ** 20} MiB, unpacked`);
  }

  /** The whole content as text, without a byte order mark and with `\n` for every line end. */
  text(limit: number = LIMITS.textFileBytes): string {
    const bytes = this.bytes(limit);
    return within({ file: this.name }, () => decodeText(bytes, this.#decoding));
  }

  /** Streams the lines of a text file of any size, without their ends. */
  lines(): Generator<string, void> {
    return decodeLines(this.chunks(), this.name, this.#decoding);
  }

  /** Opens a file that this one names, relative to its folder. */
  sibling(path: string): Source {
    const { warn, progress } = this.#options;
    return openFile(resolveFrom(dirname(this.name), path), { warn, progress });
  }

  /** An error about this file, to be thrown. */
  error(reason: string, place: { line?: number; column?: number; byte?: number } = {}): InputError {
    return new InputError(reason, { file: this.name, ...place });
  }

  /** Tells the user of a guess or a repair made while reading this file. */
  warn(message: string, line?: number): void {
    const where = line === undefined ? this.name : `${this.name}:${line}`;
    (this.#options.warn ?? console.warn)(`${where}: ${message}`);
  }

  get #decoding(): Decoding {
    // A file may be read several times.
    const warn = (message: string): void => {
      if (!this.#hasGuessed) this.warn(message);
      this.#hasGuessed = true;
    };
    return { encoding: this.#options.encoding, warn };
  }

  #gather(enough: number): Uint8Array {
    const parts: Uint8Array[] = [];
    let length = 0;
    for (const chunk of this.chunks()) {
      parts.push(chunk.slice(0, enough - length));
      length += parts.at(-1)!.length;
      if (length >= enough) break;
    }
    if (length === 0) throw this.error("The file is empty");
    return concatBytes(parts);
  }
}

/** Standard input. Only its start can be read more than once. */
export class Pipe extends Source {}

/** A folder. It cannot be read, but an input that takes many files can list it. */
export class Folder extends Source {
  constructor(name: string, options: SourceOptions) {
    super(name, () => {
      throw new InputError("Cannot read a file here: it is a folder", { file: name });
    }, options);
  }

  /** Its files with these extensions, in the order people number them: 2 before 10. */
  files(extensions: readonly string[]): Source[] {
    const names = [...Deno.readDirSync(this.name)].map(({ name }) => name)
      .filter((name) => !name.startsWith(".") && extensions.includes(extensionOf(name)));
    return names.sort(new Intl.Collator("en", { numeric: true }).compare)
      .map((name) => this.sibling(join(basename(this.name), name)));
  }
}

/** Joins pieces into one array. */
export function concatBytes(parts: readonly Uint8Array[]): Uint8Array {
  if (parts.length === 1) return parts[0]!;
  const whole = new Uint8Array(parts.reduce((sum, part) => sum + part.length, 0));
  parts.reduce((at, part) => (whole.set(part, at), at + part.length), 0);
  return whole;
}

export function isFolder(path: string): boolean {
  return existsSync(path) && Deno.statSync(path).isDirectory;
}

/** A path written in a file, as seen from that file's folder. Windows separators work anywhere. */
export function resolveFrom(folder: string, path: string): string {
  const portable = path.replaceAll("\\", "/");
  return isAbsolute(portable) || path === "-" ? portable : join(folder, portable);
}

/** Why the system refused a file, in plain words. */
export function fileProblem(error: unknown): string {
  if (error instanceof Deno.errors.NotFound) return "no such file";
  if (error instanceof Deno.errors.PermissionDenied) return "permission denied";
  return (error instanceof Error ? error.message : String(error)).replace(/ \(os error.*/s, "");
}

/** Windows and macOS overlook letter case and how accents are stored, and Linux does not. */
function spellingHint(path: string): string {
  const folded = (name: string): string => name.normalize().toLowerCase();
  const wanted = basename(path);
  try {
    const found = Iterator.from(Deno.readDirSync(dirname(path)))
      .find(({ name }) => name !== wanted && folded(name) === folded(wanted));
    return found ? `. There is "${found.name}", but letter case and accents must match` : "";
  } catch {
    return "";
  }
}

/**
 * Opens a file for reading. It fails now if the file is missing; nothing is read until asked. The
 * path `-` is standard input.
 */
export function openFile(path: string, options: SourceOptions = {}): Source {
  if (path === "-") return standardInput(options);
  const attempt = <T>(act: () => T): T => {
    try {
      return act();
    } catch (error) {
      throw new InputError(`Cannot read "${path}": ${fileProblem(error)}${spellingHint(path)}`);
    }
  };
  const info = attempt(() => Deno.statSync(path));
  if (info.isDirectory) return new Folder(path, options);
  if (!info.isFile) throw new InputError(`Cannot read "${path}": it is not a regular file`);
  return new Source(path, function* (): Generator<Uint8Array> {
    const file = attempt(() => Deno.openSync(path));
    try {
      const buffer = new Uint8Array(Math.min(CHUNK_BYTES, info.size + 1));
      for (let done = 0, count; (count = attempt(() => file.readSync(buffer)));) {
        options.progress?.((done += count) / info.size, basename(path));
        yield buffer.subarray(0, count);
      }
    } finally {
      file.close();
    }
  }, options);
}

/** Content in memory, under a name whose extension tells its format. */
export function sourceOf(
  content: Uint8Array | string,
  name: string,
  options: SourceOptions = {},
): Source {
  const bytes = typeof content === "string" ? new TextEncoder().encode(content) : content;
  return new Source(name, () => [bytes], options);
}

/** Standard input, as it arrives. Only its start can be read again, which is enough to sniff it. */
function standardInput(options: SourceOptions): Source {
  const start: Uint8Array[] = [];
  let length = 0;
  return new Pipe("standard input", function* (): Generator<Uint8Array> {
    if (length > MAX_REREAD_BYTES) {
      throw new InputError("Cannot read standard input twice: save it to a file first");
    }
    yield* start;
    const buffer = new Uint8Array(CHUNK_BYTES);
    for (let count; (count = Deno.stdin.readSync(buffer));) {
      if ((length += count) <= MAX_REREAD_BYTES) start.push(buffer.slice(0, count));
      yield buffer.subarray(0, count);
    }
  }, options);
}
