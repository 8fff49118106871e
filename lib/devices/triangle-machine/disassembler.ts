/**
 * From memory files back to LAL4. Comments and names are lost, so labels are made from addresses.
 * @module
 */
import { basename } from "node:path";
import { MEMORY_READS, readMemory } from "../../formats/memory.ts";
import type { Source } from "../../formats/source.ts";
import { InputError } from "../../signal/errors.ts";
import { assembleLal4 } from "./assembler.ts";
import {
  DATA_BITS,
  DATA_WORDS,
  MEMORY_WORDS,
  MNEMONICS,
  Op,
  opcodeOf,
  operandOf,
  OPERANDS,
  WORD_BITS,
} from "./instructions.ts";
import { blankData, type Lal4Program } from "./program.ts";

/**
 * Loads source or machine code, by its extension. `memory` replaces the data memory. Machine code
 * without it takes the `NAME_memory` file beside `NAME_program` or `NAME`.
 */
export function loadLal4(source: Source, memory?: Source): Lal4Program {
  if (!MEMORY_READS.includes(source.extension)) {
    const program = assembleLal4(source);
    return memory ? { ...program, data: readData(memory) } : program;
  }
  const words = readWords(source, WORD_BITS).map(Number);
  // Formats that hold every word pad the program with zeros, which are empty comments.
  if (words.length === MEMORY_WORDS) words.length = words.findLastIndex(Boolean) + 1;
  if (words.length === 0) throw source.error("The file holds no instructions");
  const dataName = basename(source.name).replace(/(_program)?(\.\w+(\.gz)?)$/i, "_memory$2");
  memory ??= findSibling(source, dataName);
  const data = memory ? readData(memory) : blankData();
  const labels = new Map(
    words.flatMap((word, at) => opcodeOf(word) === Op.FUNC ? [[`L${at}`, at] as const] : []),
  );
  const lines = textOf(words, memory ? constantsOf(words, data) : new Map()).map((text) => ({
    text,
  }));
  const warnings = memory
    ? []
    : [`${source.name}: There is no ${dataName} beside it, so its constants are all 0`];
  return { file: source.name, words, data, lines, labels, warnings };
}

/** Source that assembles to the same program, with a warning for data that it cannot express. */
export function disassembleLal4(program: Lal4Program): { text: string; warnings: string[] } {
  const text = program.lines.map(({ text }) => /^(func|#)/.test(text) ? `${text}\n` : `  ${text}\n`)
    .join("");
  const { data } = assembleLal4(text);
  const lost = program.data.filter((word, at) => word !== (data[at] ?? 0n)).length;
  const warning =
    `${program.file}: The source leaves out ${lost} preset data words, which LAL4 cannot express`;
  return { text, warnings: [...program.warnings, ...lost ? [warning] : []] };
}

function findSibling(source: Source, name: string): Source | undefined {
  for (const spelling of [name, name.replace("_memory", "_MEMORY")]) {
    try {
      return source.sibling(spelling);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
  }
}

function readWords(source: Source, width: number): readonly bigint[] {
  const { words } = readMemory(source, width);
  if (words.length <= MEMORY_WORDS) return words;
  throw source.error(
    `The memory is too large: it sets ${words.length} words, and the limit is ${MEMORY_WORDS}`,
  );
}

function readData(source: Source): bigint[] {
  const words = readWords(source, DATA_BITS);
  return Array.from(
    { length: Math.max(DATA_WORDS, words.length) },
    (_, at) => BigInt.asIntN(DATA_BITS, words[at] ?? 0n),
  );
}

/** Finds the pool again: loads that walk down from the top of memory, in two sweeps of the code. */
function constantsOf(words: readonly number[], data: readonly bigint[]): Map<number, string> {
  const constants = new Map<number, string>();
  let next = DATA_WORDS - 1;
  for (const prefix of ["v", "nL"]) {
    words.forEach((word, at) => {
      if (OPERANDS.get(opcodeOf(word)) !== "load" || operandOf(word) !== next || next < 0) return;
      if (prefix === "v" || isFunc(words, Number(data[next]))) {
        constants.set(at, prefix + data[next--]);
      }
    });
  }
  return constants;
}

function isFunc(words: readonly number[], address: number): boolean {
  return opcodeOf(words[address] ?? 0) === Op.FUNC;
}

function textOf(words: readonly number[], constants: ReadonlyMap<number, string>): string[] {
  return words.map((word, at) => {
    const opcode = opcodeOf(word), operand = operandOf(word), mnemonic = MNEMONICS[opcode];
    if (mnemonic === undefined) return `# opcode ${opcode} does nothing`;
    switch (OPERANDS.get(opcode)) {
      case undefined:
        return mnemonic;
      case "name":
        return `func L${at}`;
      case "label":
        return `${mnemonic} ${isFunc(words, operand) ? "L" : "@"}${operand}`;
      default:
        return `${mnemonic} ${constants.get(at) ?? operand}`;
    }
  });
}
