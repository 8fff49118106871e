/**
 * Markup in which every value is text, unless it is markup itself.
 * @module
 */
import { escapeMarkup } from "../figures/shape.ts";

/** Markup that is known to be safe. */
export class Html {
  readonly markup: string;

  constructor(markup: string) {
    this.markup = markup;
  }
}

/** What a template takes. Lists are joined, and `false` and `undefined` leave nothing. */
export type Part = Html | string | number | false | undefined | readonly Part[];

function markupOf(part: Part): string {
  if (part instanceof Html) return part.markup;
  if (Array.isArray(part)) return part.map(markupOf).join("");
  return part === false || part === undefined ? "" : escapeMarkup(String(part));
}

/**
 * A template whose values are escaped. It is not called `html`, because the formatter would then
 * add white space to it.
 */
export function markup(strings: TemplateStringsArray, ...parts: Part[]): Html {
  return new Html(
    strings.map((text, at) => text.replace(/\n\s+/g, "\n") + markupOf(parts[at])).join(""),
  );
}
