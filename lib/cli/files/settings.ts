/**
 * Reads the `--set` values of a kind of file.
 * @module
 */
import { InputError, unknownName } from "../../signal/errors.ts";
import type { Settings } from "./kind.ts";

/** One of `choices`, in any letter case, if the setting is given. */
export function choice<T extends string>(
  settings: Settings,
  key: string,
  choices: readonly T[],
): T | undefined {
  const typed = settings[key]?.toLowerCase();
  const found = choices.find((name) => name.toLowerCase() === typed);
  if (typed === undefined || found) return found;
  throw new InputError(unknownName(key, settings[key]!, choices));
}

/** A whole number from 1, if the setting is given. */
export function count(settings: Settings, key: string): number | undefined {
  const typed = settings[key];
  if (typed === undefined) return undefined;
  if (/^[1-9]\d{0,8}$/.test(typed)) return Number(typed);
  throw new InputError(`Cannot use ${key} "${typed}": expected a whole number from 1`);
}
