/**
 * The CSV that oscilloscopes save: any header lines, then a row for each sample. Time is a column,
 * or a sample count with the interval in the header.
 * @module
 */
import { unknownName } from "../signal/errors.ts";
import { formatQuantity } from "../signal/quantity.ts";
import { Waveform } from "../signal/waveform.ts";
import type { Source } from "./source.ts";
import { parseNumber, readRows, type Row } from "./table.ts";

/** The samples are held in memory, at four bytes each. */
export const MAX_SCOPE_ROWS = 2 ** 25;
/** The header and the columns are sought in this many rows. */
const PREVIEW_ROWS = 200;
const PREFIXES: Readonly<Record<string, number>> = { "": 1, m: 1e-3, u: 1e-6, n: 1e-9, p: 1e-12 };
const TIME_HEADING = /(^|[^a-z])(time|t|x|x-axis|seconds?|zeit|temps|czas)($|[^a-z])/i;
/** A header's name for the interval between samples, or (in the group) for their rate. */
const SPACING_KEY =
  /\b(?:increment|tinc|x ?incr?|delta ?t|sampl(?:e|ing) ?(?:interval|period|(rate)))\b/i;

interface Column {
  index: number;
  /** Its cells in the last two header rows: usually a name and a unit. */
  headings: string[];
  /** Its first values. */
  values: number[];
}

/** The columns that hold numbers, and the rows above the first sample. */
function findColumns(source: Source, preview: Row[]): { header: Row[]; columns: Column[] } {
  const numeric = ({ cells }: Row): number[] =>
    cells.flatMap((cell, at) => Number.isNaN(parseNumber(cell)) ? [] : [at]);
  const shapes = Map.groupBy(preview.map(numeric).filter((shape) => shape.length), String);
  const [indices] = [...shapes.values()].sort((a, b) => b.length - a.length)[0] ?? [];
  if (!indices) throw source.error("Cannot find any samples: no row holds a number", { line: 1 });
  const isSample = ({ cells }: Row): boolean =>
    indices.every((at) => !Number.isNaN(parseNumber(cells[at] ?? "")));
  const first = preview.findIndex(isSample), header = preview.slice(0, first);
  const titles = header.filter(({ cells }) =>
    cells.length > indices.at(-1)! && Number.isNaN(parseNumber(cells[indices[0]!]!))
  ).slice(-2);
  const columns = indices.map((index) => ({
    index,
    headings: titles.map(({ cells }) => cells[index]!).filter(Boolean),
    values: preview.filter(isSample).map(({ cells }) => parseNumber(cells[index]!)),
  }));
  return { header, columns };
}

/** What a column's unit makes of its numbers: 0.001 for `(mV)` or `time_ms`. */
function unitOf({ headings }: Column, unit: "s" | "v"): number | undefined {
  const pattern = new RegExp(`(?:^|[\\s([_/])([munp]?)${unit}(?:ec)?[)\\]]?$`);
  for (const heading of headings.toReversed()) {
    const prefix = pattern.exec(heading.toLowerCase().replace(/[µμ\ufffd]/, "u"))?.[1];
    if (prefix !== undefined) return PREFIXES[prefix];
  }
}

function rises({ values }: Column): boolean {
  return values.at(-1)! > values[0]! && values.every((value, at) => !(value < values[at - 1]!));
}

function counts({ values }: Column): boolean {
  return values.every((value, at) => Number.isInteger(value) && value === values[0]! + at);
}

/** The rate in the header, whose number follows its name or stands under it. */
function statedRate(rows: Row[]): number | undefined {
  for (const [row, { cells }] of rows.entries()) {
    const text = cells.join(";"), key = SPACING_KEY.exec(cells.join(" "));
    if (!key) continue;
    const after = /^[\s=:;,]+([\d.,e+-]*\d)\s*(?:s|Sa?\/s|Hz)?(?:;|$)/i.exec(
      text.slice(key.index + key[0].length),
    );
    const under = rows[row + 1]?.cells[cells.findIndex((cell) => SPACING_KEY.test(cell))];
    const value = parseNumber(after?.[1] ?? under ?? "");
    if (value > 0) return key[1] ? value : 1 / value;
  }
}

function chooseChannel(source: Source, channels: Column[], wanted?: string | number): Column {
  const names = channels.map(({ headings }, at) => headings[0] ?? String(at + 1));
  if (channels.length === 0) {
    throw source.error("It has a column of times, but none that holds volts as plain numbers");
  }
  if (wanted === undefined) {
    if (channels.length > 1) {
      source.warn(
        `It has the channels ${names.join(", ")}. The first is used; choose with "channel"`,
      );
    }
    return channels[0]!;
  }
  const plain = (text: string): string => text.toLowerCase().replace(/[([].*|\s/g, "");
  const found = channels.find(({ headings }) => headings.map(plain).includes(plain(`${wanted}`))) ??
    channels[Number(wanted) - 1];
  if (found) return found;
  throw source.error(unknownName("channel", String(wanted), names));
}

/** Follows a column of times, which must advance evenly. */
class Clock {
  #first = NaN;
  #last = NaN;
  #count = 0;
  #longest = { step: 0, line: 0 };
  #repeats = 0;

  constructor(readonly source: Source) {}

  note(time: number, line: number): void {
    const step = time - this.#last;
    if (step < 0) throw this.source.error("Time goes backwards here", { line });
    if (step === 0) this.#repeats++;
    if (step > this.#longest.step) this.#longest = { step, line };
    if (this.#count++ === 0) this.#first = time;
    this.#last = time;
  }

  /** The mean step. Times that are printed with too few digits repeat, and cannot show a gap. */
  interval(): number {
    const mean = (this.#last - this.#first) / (this.#count - 1), { step, line } = this.#longest;
    if (step > 1.75 * mean && this.#repeats < this.#count / 100) {
      const reason = `The samples are not evenly spaced: this one comes ${
        formatQuantity(step / mean, "", 3)
      }`;
      throw this.source.error(`${reason} times as long after the last as usual`, { line });
    }
    return mean;
  }
}

/** Reads one channel, by its heading or its number from 1. A `rate` overrides the file's times. */
export function readScopeCsv(
  source: Source,
  { channel, rate }: { channel?: string | number; rate?: number } = {},
): Waveform {
  const preview = readRows(source).take(PREVIEW_ROWS).toArray();
  const { header, columns } = findColumns(source, preview);
  const axes = columns.length > 1 ? columns.filter(rises) : [];
  const named = (column: Column): boolean =>
    unitOf(column, "s") !== undefined || column.headings.some((text) => TIME_HEADING.test(text));
  const leading =
    columns[axes[0] === columns[0] && counts(columns[0]!) && columns.length > 2 ? 1 : 0]!;
  const time = columns.find(named) ??
    axes.find((column) => column === leading) ?? axes.find((column) => column === columns[0]);
  if (!time && columns.length > 1 && channel === undefined) {
    const reason = 'No column is a time that rises. Say which holds the video, with "channel"';
    throw source.error(reason, { line: preview[header.length]!.line });
  }
  const others = columns.filter((column) =>
    column !== time && !(column.index === 0 && counts(column))
  );
  const chosen = chooseChannel(source, others, channel), toVolts = unitOf(chosen, "v") ?? 1;

  const clock = new Clock(source), firstLine = preview[header.length]!.line;
  const chunks: Float32Array[] = [];
  let count = 0, chunk = new Float32Array(0), stray: Row | undefined;
  for (const row of readRows(source)) {
    const { line, cells } = row;
    if (line < firstLine || cells[0]!.startsWith("#")) continue;
    const volts = parseNumber(cells[chosen.index] ?? "") * toVolts;
    const when = time ? parseNumber(cells[time.index] ?? "") : count;
    // Text after the last sample is a footer, and a repeat of the header is harmless.
    if (!(Math.abs(volts) < 1e12) || !Number.isFinite(when)) {
      if (!header.some((title) => title.cells.join() === cells.join())) stray ??= row;
      continue;
    }
    if (stray) {
      throw source.error(`Cannot read "${stray.cells.join(" ").slice(0, 60)}" as a sample`, {
        line: stray.line,
      });
    }
    if (count === MAX_SCOPE_ROWS) {
      throw source.error(`There are too many samples: the limit is ${MAX_SCOPE_ROWS}`, { line });
    }
    if (count % 65536 === 0) chunks.push(chunk = new Float32Array(65536));
    chunk[count++ % 65536] = volts;
    clock.note(when, line);
  }
  for (const row of [header.at(-1), stray]) {
    const numbers = [time, chosen].map((column) =>
      parseNumber(row?.cells[column?.index ?? -1] ?? "")
    );
    if (numbers.some(Number.isFinite) && !SPACING_KEY.test(row!.cells.join(" "))) {
      source.warn("This is not a whole sample, so it is left out", row!.line);
    }
  }
  chunks[chunks.length - 1] = chunk.subarray(0, (count - 1) % 65536 + 1);

  const interval = clock.interval(), unit = time && unitOf(time, "s");
  const timed = time && (unit !== undefined || !counts(time));
  rate ??= timed ? 1 / (interval * (unit ?? 1)) : statedRate(preview);
  if (rate === undefined || !(rate > 0 && rate < Infinity)) {
    throw source.error("It does not tell how far apart its samples are. State the rate", {
      line: firstLine,
    });
  }
  return new Waveform(rate, () => chunks, { name: source.name });
}
