/**
 * Overrides a notebook's parameters as papermill does: by a new cell after the one that is tagged
 * `parameters`, so that the executed notebook shows both the defaults and what was used.
 * @module
 */
import { InputError, unknownName } from "../signal/errors.ts";
import type { Cell, Notebook } from "./format.ts";

const INJECTED = "injected-parameters";
const STRING_OR_COMMENT = /(["'`])(?:\\.|(?!\1)[^\\])*\1|\/\/.*|\/\*[^]*?\*\//g;

/** The variables that a cell declares, each with its keyword and the start of its default. */
function declarationsOf({ source }: Cell): Map<string, { keyword: string; start: string }> {
  const code = source.replace(STRING_OR_COMMENT, (_, quote?: string) => quote ? '""' : "");
  const found = new Map<string, { keyword: string; start: string }>();
  let keyword = "const";
  const declaration =
    /(?:\b(const|let|var)\s|,)\s*([\p{L}_$][\p{L}\d_$]*)\s*(?::[^=;]+)?=\s*(\w+|\S)/gu;
  for (const [, word, name, start] of code.matchAll(declaration)) {
    keyword = word ?? keyword;
    found.set(name!, { keyword, start: start! });
  }
  return found;
}

/** The value as a literal of its default's type. It is always data, never code. */
function literalOf(name: string, text: string, start: string): string {
  if (start === '"') return JSON.stringify(text);
  let value: unknown = text;
  try {
    value = JSON.parse(text);
  } catch {
    if (text.trim() && Number.isFinite(Number(text))) value = Number(text);
  }
  const kinds: [RegExp, boolean, string][] = [
    [/^[\d.+-]/, Number.isFinite(value), "a number"],
    [/^(true|false)$/, typeof value === "boolean", "true or false"],
    [/^\[/, Array.isArray(value), 'a JSON list, such as [1, 2] or ["a"]'],
    [/^\{/, typeof value === "object", 'a JSON object, such as {"a": 1}'],
  ];
  const [, fits = true, wanted] = kinds.find(([pattern]) => pattern.test(start)) ?? [];
  if (fits) return JSON.stringify(value);
  throw new InputError(`Cannot set "${name}" to "${text}": expected ${wanted}`);
}

/** The notebook with these values, given as typed, in place of any from an earlier run. */
export function withParameters(notebook: Notebook, values: ReadonlyMap<string, string>): Notebook {
  if (values.size === 0) return notebook;
  const cells = notebook.cells.filter((cell) => !cell.metadata.tags?.includes(INJECTED));
  const at = cells.findIndex((cell) =>
    cell.cell_type === "code" && cell.metadata.tags?.includes("parameters")
  );
  if (at < 0) throw new InputError('Cannot set parameters: no code cell is tagged "parameters"');
  const declared = declarationsOf(cells[at]!);
  const source = [...values].map(([name, text]) => {
    const known = declared.get(name);
    if (!known) throw new InputError(unknownName("parameter", name, declared.keys()));
    return `${known.keyword} ${name} = ${literalOf(name, text, known.start)};`;
  }).join("\n");
  const injected: Cell = {
    cell_type: "code",
    id: INJECTED,
    metadata: { tags: [INJECTED] },
    source,
  };
  return { ...notebook, cells: cells.toSpliced(at + 1, 0, injected) };
}
