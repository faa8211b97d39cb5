// Shows a matrix: typeset if it is small, and as a heat map of degrees or as its pattern if not.

import { element } from "./dom";
import type { Preview } from "./jobs";

/** From low degrees to high. It is told apart from the background, which means zero, in both themes. */
const RAMP = [
  [240, 190, 90],
  [90, 185, 170],
  [80, 105, 215],
];
const MAX_SIDE_PX = 256;
/** Cells at least this large get a gap between them. */
const MIN_TILED_PX = 8;

function math(tag: string, ...children: (Node | string)[]): Element {
  const node = document.createElementNS("http://www.w3.org/1998/Math/MathML", tag);
  node.append(...children);
  return node;
}

/** The polynomial is as polycert prints it. */
function symbols(polynomial: string): Element[] {
  return Array.from(
    polynomial.matchAll(/(\d+)(?:\/(\d+))?|(\p{L}[\p{L}\d_]*)(?:\^(\d+))?|([-+()…])/gu),
    ([, number, denominator, name, power, sign]) => {
      if (number && denominator) return math("mfrac", math("mn", number), math("mn", denominator));
      if (name === undefined)
        return number === undefined ? math("mo", sign?.replace("-", "−") ?? "") : math("mn", number);
      return power === undefined ? math("mi", name) : math("msup", math("mi", name), math("mn", power));
    },
  );
}

/** A polynomial, or `(numerator)/(denominator)`. */
function formula(entry: string): Element {
  const [, above, below] = /^\((.*)\)\/\((.*)\)$/.exec(entry) ?? [];
  if (above === undefined || below === undefined) return math("mrow", ...symbols(entry));
  const fraction = math("mfrac", formula(above), formula(below));
  fraction.setAttribute("displaystyle", "true");
  return fraction;
}

function typeset(entries: string[][]): HTMLElement {
  const [only, ...others] = entries.flat();
  if (only !== undefined && others.length === 0) {
    if (only.includes(")/(")) return element("div", {}, math("math", formula(only)));
    // One formula for each term lets a long polynomial wrap.
    const terms = only.split(" ").flatMap((term) => [math("math", ...symbols(term)), " "]);
    return element("div", { class: "terms" }, ...terms);
  }
  const rows = entries.map((row) => math("mtr", ...row.map((entry) => math("mtd", formula(entry)))));
  return element("div", { class: "brackets" }, math("math", math("mtable", ...rows)));
}

/** Each level is from 0 to 1, or negative to leave the pixel clear. */
function paint(width: number, height: number, level: (index: number) => number): HTMLCanvasElement {
  const canvas = element("canvas", { width: String(width), height: String(height) });
  const image = new ImageData(width, height);
  for (let index = 0; index < width * height; index++) {
    const position = level(index) * (RAMP.length - 1);
    const [low, high] = [RAMP[Math.floor(position)], RAMP[Math.ceil(position)]];
    if (position < 0 || !low || !high) continue;
    image.data.set(
      [...low.map((value, k) => value + ((high[k] ?? 0) - value) * (position % 1)), 255],
      4 * index,
    );
  }
  canvas.getContext("2d")?.putImageData(image, 0, 0);
  return canvas;
}

function heatMap({ rows, cols, degrees, positions }: Preview, highest: number): HTMLElement[] {
  // A pixel shows the highest degree of its block, so that a single long column stays visible.
  const block = Math.ceil(Math.max(rows, cols) / MAX_SIDE_PX);
  const [width, height] = [Math.ceil(cols / block), Math.ceil(rows / block)];
  const blocks = new Int32Array(width * height).fill(-1);
  degrees.forEach((degree, index) => {
    const row = positions?.[2 * index] ?? Math.floor(index / cols);
    const col = positions?.[2 * index + 1] ?? index % cols;
    const target = Math.floor(row / block) * width + Math.floor(col / block);
    blocks[target] = Math.max(blocks[target] ?? -1, degree);
  });
  const map = paint(width, height, (index) => {
    const degree = blocks[index] ?? -1;
    return degree < 0 ? -1 : Math.log1p(degree) / Math.log1p(Math.max(highest, 1));
  });
  const scale = Math.min(Math.floor(MAX_SIDE_PX / Math.max(width, height)), 28);
  const isPattern = highest < 1;
  const ariaLabel = isPattern ? "The pattern of the nonzero entries" : "A heat map of the entries’ degrees";
  Object.assign(map, { className: "heat", role: "img", ariaLabel });
  Object.assign(map.style, {
    width: `${Math.max(width * scale, 8)}px`,
    height: `${Math.max(height * scale, 8)}px`,
  });
  if (scale >= MIN_TILED_PX) map.style.maskSize = `${100 / width}% ${100 / height}%`;
  map.classList.toggle("tiled", scale >= MIN_TILED_PX);
  if (isPattern) return [map, element("div", { class: "legend" }, "blank is zero")];
  const ramp = paint(64, 1, (index) => index / 63);
  return [map, element("div", { class: "legend" }, "degree 0", ramp, `${highest}; blank is zero`)];
}

function caption({ rows, cols, field, degrees, positions }: Preview, highest: number): string {
  const isConstantInteger = field === "ZZ" && highest === 0;
  const parts = [
    rows * cols !== 1 && `${rows} × ${cols}`,
    positions !== undefined && `sparse, with ${degrees.length} ${degrees.length === 1 ? "entry" : "entries"}`,
    !isConstantInteger && (highest < 0 ? "zero" : `degree ${highest}`),
    `over ${["QQ", "ZZ"].includes(field) ? field : `GF(${field})`}`,
  ];
  return parts.filter((part) => part !== false).join(", ");
}

export function figure(name: string, preview: Preview): HTMLElement {
  const { degrees, entries } = preview;
  const highest = degrees.reduce((a, b) => Math.max(a, b), -1);
  const picture = entries
    ? [
        element(
          "div",
          { class: "scroller", tabindex: "0", role: "group", "aria-label": `${name}, typeset` },
          typeset(entries),
        ),
      ]
    : degrees.length > 0
      ? heatMap(preview, highest)
      : [];
  return element("figure", {}, ...picture, element("figcaption", {}, caption(preview, highest)));
}
