// The house style of all figures, and their way through Vega-Lite to SVG.
import type { TopLevelSpec } from "vega-lite";
import { printable } from "./escape.js";

/** A part of a Vega-Lite specification. */
export type Spec = Record<string, unknown>;

/** Okabe and Ito's colours, then Tol's, both made for colour-blind readers. Shapes tell them apart in grey. */
const COLOURS = [
  "#0072b2",
  "#d55e00",
  "#009e73",
  "#cc79a7",
  "#e69f00",
  "#56b4e9",
  "#000000",
  "#882255",
  "#999933",
  "#332288",
  "#888888",
  "#44aa99",
];
const SHAPES = ["circle", "square", "triangle-up", "diamond", "triangle-down", "cross", "triangle-right"];

export function colourOf(index: number): string {
  return COLOURS[index % COLOURS.length];
}

export function shorten(text: string, most: number): string {
  const characters = [...printable(text)];
  if (characters.length <= most) return characters.join("");
  // Long names tend to differ at the end.
  return [...characters.slice(0, Math.ceil(most / 2) - 1), "…", ...characters.slice(-Math.floor(most / 2))].join("");
}

/** Names reach a figure only as labels of numbers, so that none can be taken for a field or an expression. */
export function labelled(names: readonly string[]): Spec {
  return { labelExpr: `${JSON.stringify(names.map((name) => shorten(name, 36)))}[datum.value]`, labelLimit: 0 };
}

/** Encodings of the field `policy`, a position in `policies`. */
export function policyStyle(policies: readonly string[], hasLegend = true): { color: Spec; shape: Spec } {
  const domain = [...policies.keys()];
  const legend = hasLegend
    ? { title: null, ...labelled(policies), symbolOpacity: 1, symbolSize: 60, symbolLimit: 0 }
    : null;
  const channel = (range: string[]): Spec => ({ field: "policy", type: "nominal", scale: { domain, range }, legend });
  return { color: channel(domain.map(colourOf)), shape: channel(domain.map((index) => SHAPES[index % SHAPES.length])) };
}

/** Vega's own format may round a tick's label. */
export const EXACT_LABEL = "format(datum.value, '.7~g')";

export function quantity(field: string, title: string | null, more: Spec = {}): Spec {
  return { field, type: "quantitative", title, scale: { zero: false }, ...more };
}

const CONFIG = {
  font: "Helvetica, Arial, sans-serif",
  background: "white",
  padding: 10,
  aria: false,
  view: { stroke: null },
  axis: {
    labelFontSize: 11,
    titleFontSize: 12,
    titleFontWeight: "normal",
    gridColor: "#e6e6e6",
    domainColor: "#444",
    tickColor: "#444",
  },
  legend: { labelFontSize: 11, rowPadding: 4 },
  title: { fontSize: 13, anchor: "start", frame: "group", subtitleColor: "#444", subtitleFontSize: 11 },
};

export async function toSvg(spec: Spec): Promise<string> {
  const [vega, { compile }] = await Promise.all([import("vega"), import("vega-lite")]);
  const logger = vega.logger(vega.Error);
  const compiled = compile({ ...spec, config: CONFIG } as unknown as TopLevelSpec, { logger });
  const view = new vega.View(vega.parse(compiled.spec), { renderer: "none", logger });
  const svg = await view.toSVG().finally(() => view.finalize());
  // A hundredth of a pixel is beyond any printer. Only attributes are touched, never text.
  return svg.replace(/<[^>]+>/g, (tag) => tag.replace(/(\d\.\d\d)\d+/g, "$1"));
}
