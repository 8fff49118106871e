/**
 * What every page has: one file with its style and font inside, and no script.
 * @module
 */
import { dirname, extname, relative, sep } from "node:path";
import highlighter from "highlight.js/lib/core";
import typescript from "highlight.js/lib/languages/typescript";
import yaml from "highlight.js/lib/languages/yaml";
import type { Figure } from "../figures/figure.ts";
import { fontFace } from "../figures/font.ts";
import { BOLD } from "../figures/theme.ts";
import { Html, markup, type Part } from "./html.ts";
import style from "./style.css" with { type: "text" };

highlighter.registerLanguage("typescript", typescript);
highlighter.registerLanguage("yaml", yaml);

/** Longer code is shown without colors, which would take long to find. */
const MAX_HIGHLIGHTED = 50_000;

/** A notebook's outputs may hold any markup; this keeps them from running or fetching anything. */
const POLICY =
  "default-src 'none'; img-src 'self' file: data:; font-src data:; style-src 'unsafe-inline'";

/** A link: its text and its address. */
export type Link = readonly [text: string, href: string];

/** The address of a file as seen from a page. */
export function addressOf(path: string, page: string): string {
  return relative(dirname(page), path).split(sep).map(encodeURIComponent).join("/");
}

/** Links to the files of one figure, named by their formats. */
export function linksTo(paths: readonly string[], page: string): Link[] {
  return paths.map((path) => [extname(path).slice(1).toUpperCase(), addressOf(path, page)]);
}

export function codeBlock(code: string, language: string = ""): Html {
  const known = code.length <= MAX_HIGHLIGHTED && highlighter.getLanguage(language);
  const shown = known ? new Html(highlighter.highlight(code, { language }).value) : code;
  return markup`<pre class="code"><code>${shown}</code></pre>`;
}

/** A figure, with links to its files under it. The first file is what a click opens. */
export function figureBlock(
  { title, width, height }: Pick<Figure, "title" | "width" | "height">,
  source: string,
  files: readonly Link[],
  name?: string,
): Html {
  const image = markup`<img src="${source}" alt="${title}" width="${width}" height="${height}">`;
  if (files.length === 0) return markup`<figure>${image}</figure>`;
  const links = files.map(([text, href]) => markup`<a href="${href}">${text}</a>`);
  return markup`<figure><a href="${files[0]![1]}">${image}</a>
    <figcaption><code>${name}</code>${links}</figcaption></figure>`;
}

/** A whole page. `home` is the address of the report's first page, if it is part of one. */
export function page(title: string, content: Part, home?: string): string {
  const brand = markup`<span class="bars"></span>rasterlab`;
  const body = markup`<header><nav>
    ${
    home
      ? markup`<a class="brand" href="${home}">${brand}</a>`
      : markup`<b class="brand">${brand}</b>`
  }
    <span>${title}</span></nav></header>
    <main>${content}</main>`;
  const text = `${body.markup.replace(/<[^>]*>/g, "")}<>&"'`;
  const fonts = [400, BOLD].map((weight) => fontFace(text, weight)).join("");
  return markup`<!doctype html>
    <html lang="en"><head><meta charset="utf-8">
    <meta name="viewport" content="width=device-width, initial-scale=1">
    <meta http-equiv="Content-Security-Policy" content="${POLICY}">
    <link rel="icon" href="data:,">
    <title>${title} · rasterlab</title>
    <style>${new Html(style + fonts)}</style></head>
    <body>${body}</body></html>\n`.markup;
}
