// A drawing as the bytes of a file. Each converter is loaded only for its own format.

import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { buffer } from "node:stream/consumers";
import type { Warn } from "../../base/errors.js";
import { latexWidth } from "../text/latex-width.js";
import { svgFile, type Drawing } from "./chart.js";
import { drawable, fontWidth } from "./font.js";
import type { TextWidth } from "./lettering.js";
import { sketchSvg, sketchTikz, type Sketch } from "./sketch.js";

const FONT_FILE = createRequire(import.meta.url).resolve("@expo-google-fonts/arimo/400Regular/Arimo_400Regular.ttf");

export const PLOT_FORMATS = ["pdf", "svg", "png", "tex"] as const;

/** The format of a figure, where "tex" is pgfplots. */
export type PlotFormat = (typeof PLOT_FORMATS)[number];

/** Text takes another room in each format. */
export function textWidthIn(format: PlotFormat): TextWidth {
  if (format === "tex") return latexWidth;
  return format === "svg" ? fontWidth : (text, points) => fontWidth(drawable(text), points);
}

export async function sketchFile(sketch: Sketch, format: PlotFormat, warn: Warn): Promise<string | Uint8Array> {
  return format === "tex" ? sketchTikz(sketch) : pictureFile(sketchSvg(sketch), format, warn);
}

const DOTS_PER_INCH = 300;
/** PNG's pHYs chunk for that resolution, with its checksum. It gives the picture its size on a page. */
const RESOLUTION = Buffer.from("000000097048597300002e2300002e230178a53f76", "hex");
const PNG_HEADER_LENGTH = 33;

export async function pictureFile(
  drawing: Drawing,
  format: Exclude<PlotFormat, "tex">,
  warn: Warn,
): Promise<string | Uint8Array> {
  if (format === "svg") return svgFile(drawing);
  const svg = drawable(drawing.svg);
  if (svg !== drawing.svg) {
    warn("the figure's font lacks some characters, which are shown by their code points; SVG keeps them");
  }
  return (format === "pdf" ? toPdf : toPng)({ ...drawing, svg });
}

async function toPdf({ svg, width, height }: Drawing): Promise<Uint8Array> {
  const [{ default: Document }, { default: addSvg }] = await Promise.all([import("pdfkit"), import("svg-to-pdfkit")]);
  // A fixed date keeps the bytes the same from run to run.
  const info = { Creator: "Allot", CreationDate: new Date(0) };
  const document = new Document({ size: [width, height], margin: 0, font: FONT_FILE, info, pdfVersion: "1.4" });
  // Without units, the drawing's own are taken for points.
  addSvg(document, svg.replace(/pt" height="([\d.]+)pt"/, '" height="$1"'), 0, 0, {
    width,
    height,
    assumePt: true,
    fontCallback: () => FONT_FILE,
  });
  document.end();
  return buffer(document);
}

let rasterizer: Promise<void> | undefined;

async function toPng({ svg, width }: Drawing): Promise<Uint8Array> {
  const { initWasm, Resvg } = await import("@resvg/resvg-wasm");
  await (rasterizer ??= initWasm(
    readFileSync(createRequire(import.meta.url).resolve("@resvg/resvg-wasm/index_bg.wasm")),
  ));
  const fitTo = { mode: "width", value: Math.round((width / 72) * DOTS_PER_INCH) } as const;
  const png = new Resvg(svg, { fitTo, background: "white", font: { fontBuffers: [readFileSync(FONT_FILE)] } })
    .render()
    .asPng();
  return Buffer.concat([png.subarray(0, PNG_HEADER_LENGTH), RESOLUTION, png.subarray(PNG_HEADER_LENGTH)]);
}
