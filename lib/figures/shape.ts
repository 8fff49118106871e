/**
 * A drawing as a plain tree of SVG elements, in pixels.
 * @module
 */

/** SVG attributes. Those that are `undefined` are left out. */
export type Attributes = Record<string, string | number | undefined>;

/** One SVG element. Only `text`, `title` and `style` hold text. */
export interface Shape {
  tag: string;
  attributes: Attributes;
  children: Shape[];
  text?: string;
}

export function shape(tag: string, attributes: Attributes = {}, children: Shape[] = []): Shape {
  return { tag, attributes, children };
}

/** One line of text whose baseline passes through the point. */
export function label(text: string, x: number, y: number, attributes: Attributes = {}): Shape {
  return { tag: "text", attributes: { x, y, ...attributes }, children: [], text };
}

/** Cuts a name that would take the plot's room. Its end, where names tend to differ, is kept. */
export function abridged(text: string, most: number = 44): string {
  return text.length <= most ? text : `${text.slice(0, most >> 1)}…${text.slice(1 - (most >> 1))}`;
}

export function moved(x: number, y: number, children: Shape[]): Shape {
  return shape("g", { transform: `translate(${x},${y})` }, children);
}

/** Makes text safe in XML and HTML, as content or as a quoted attribute. */
export function escapeMarkup(text: string): string {
  const entities: Record<string, string> = { "&": "amp", "<": "lt", ">": "gt", '"': "quot" };
  return legalXml(text).replace(/[&<>"]/g, (character) => `&${entities[character]};`);
}

/** Replaces the characters that XML cannot hold. */
export function legalXml(text: string): string {
  // deno-lint-ignore no-control-regex
  return text.toWellFormed().replace(/[\0-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]/g, "?");
}

const GEOMETRY = /^(d|points|transform|[cr]?[xy][12]?|r|width|height|stroke-width)$/;

/** A hundredth of a pixel is finer than any printer, and shorter than what arithmetic leaves. */
function rounded(value: string): string {
  return value.replace(
    /-?\d*\.\d{3,}(e-?\d+)?/g,
    (number) => String(Math.round(Number(number) * 100) / 100),
  );
}

/** The tree as XML. */
export function serialize({ tag, attributes, children, text }: Shape): string {
  let opening = tag;
  for (const [name, value] of Object.entries(attributes)) {
    if (value === undefined) continue;
    const written = String(value);
    opening += ` ${name}="${escapeMarkup(GEOMETRY.test(name) ? rounded(written) : written)}"`;
  }
  const content = text === undefined ? children.map(serialize).join("") : escapeMarkup(text);
  return content ? `<${opening}>${content}</${tag}>` : `<${opening}/>`;
}

/** What is used here of a DOM element. */
export interface DomElement {
  readonly localName: string;
  readonly textContent: string | null;
  readonly attributes: Iterable<{ name: string; value: string }>;
  readonly children: Iterable<DomElement>;
  readonly childNodes: Iterable<{ nodeType: number; textContent: string | null }>;
}

const TEXT_NODE = 3;

export function fromDom(element: DomElement): Shape {
  const tag = element.localName.replace("clippath", "clipPath");
  const result = shape(tag, {}, Array.from(element.children, fromDom));
  for (const { name, value } of element.attributes) result.attributes[name] = value;
  if (tag === "text" || tag === "tspan") {
    const own = [...element.childNodes].filter((node) => node.nodeType === TEXT_NODE);
    result.text = own.map((node) => node.textContent).join("");
  }
  return result;
}

/** An affine transform, in the order of SVG's `matrix()`. */
export type Matrix = readonly [number, number, number, number, number, number];

export const IDENTITY: Matrix = [1, 0, 0, 1, 0, 0];

/** Every number in an attribute such as `points`. */
export function numbersIn(value: Attributes[string]): number[] {
  return (String(value ?? "").match(/-?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?/g) ?? []).map(Number);
}

/** `matrix`, followed by the steps of a `transform` attribute. */
export function transformed(matrix: Matrix, transform: Attributes[string]): Matrix {
  for (const [, name, list] of String(transform ?? "").matchAll(/(\w+)\(([^)]*)\)/g)) {
    const values = numbersIn(list), [first = 0, second] = values;
    const cos = Math.cos(first * Math.PI / 180), sin = Math.sin(first * Math.PI / 180);
    const [, x = 0, y = 0] = values;
    const steps: Record<string, readonly number[]> = {
      translate: [1, 0, 0, 1, first, second ?? 0],
      scale: [first, 0, 0, second ?? first, 0, 0],
      rotate: [cos, sin, -sin, cos, x - x * cos + y * sin, y - x * sin - y * cos],
      matrix: values,
    };
    const [a, b, c, d, e, f] = matrix, [g, h, i, j, k, l] = (steps[name!] ?? IDENTITY) as Matrix;
    matrix = [
      a * g + c * h,
      b * g + d * h,
      a * i + c * j,
      b * i + d * j,
      a * k + c * l + e,
      b * k + d * l + f,
    ];
  }
  return matrix;
}
