// The way from a Vega specification to SVG.

import * as vega from "vega";
import { fontWidth } from "./font.js";
import type { Extent } from "./layout.js";
import type { Drawing } from "./chart.js";

/** A part of a specification. */
export type Spec = Record<string, unknown>;

const logger = vega.logger(vega.Error);

// Without a canvas, Vega guesses the width of text.
(vega as unknown as { textMetrics: { width(item: { fontSize?: number }, text: unknown): number } }).textMetrics.width =
  ({ fontSize = 11 }, text) => fontWidth(String(text ?? ""), fontSize);

/** `size` is for a specification that fixes its own, which Vega would round. */
export async function drawVega(spec: Spec, size?: Extent): Promise<Drawing> {
  const view = new vega.View(vega.parse(spec), { renderer: "none", logger });
  const text = await view.toSVG().finally(() => view.finalize());
  const [root, wide, tall] = /^<svg [^>]*? width="([\d.]+)" height="([\d.]+)"[^>]*>/.exec(text)!;
  const { width, height } = size ?? { width: Number(wide), height: Number(tall) };
  const [w, h] = [width, height].map((length) => Number(length.toFixed(3)));
  // A hundredth of a point is beyond any printer. Only attributes are touched, never text.
  const body = text.slice(root.length).replace(/<[^>]+>/g, (tag) => tag.replace(/(\d\.\d\d)\d+/g, "$1"));
  return {
    svg: `<svg xmlns="http://www.w3.org/2000/svg" width="${w}pt" height="${h}pt" viewBox="0 0 ${w} ${h}">${body}`,
    width,
    height,
  };
}
