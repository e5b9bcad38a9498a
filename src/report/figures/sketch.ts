// A picture that is no chart of series: shapes at fixed places, in points from the top left.
import { escapeHtml, escapeLatex } from "../text/escape.js";
import { INK, type Caption, type Drawing, type Point } from "./chart.js";
import { FONT_FAMILY } from "./font.js";
import type { Extent } from "./layout.js";

interface Look {
  readonly fill?: string;
  readonly stroke?: string;
  /** Default INK.thin. */
  readonly lineWidth?: number;
  readonly dash?: readonly number[];
}

export type Shape =
  /** Closed if it has a fill. */
  (Look & { readonly points: readonly Point[] }) | (Caption & { readonly size?: number; readonly colour?: string });

export interface Sketch extends Extent {
  readonly shapes: readonly Shape[];
  /** What a caption has to say. */
  readonly notes?: readonly string[];
}

export function rectangle(left: number, top: number, right: number, bottom: number, look: Look): Shape {
  return {
    points: [
      [left, top],
      [right, top],
      [right, bottom],
      [left, bottom],
    ],
    ...look,
  };
}

export function line(x1: number, y1: number, x2: number, y2: number, look: Look = {}): Shape {
  return {
    points: [
      [x1, y1],
      [x2, y2],
    ],
    stroke: "#000000",
    ...look,
  };
}

const short = (value: number): number => Number(value.toFixed(2));

export function sketchSvg({ width, height, shapes }: Sketch): Drawing {
  const elements = shapes.map((shape) => {
    if ("text" in shape) {
      const { text, x, y, align, size = INK.font, colour = "#000000", isUpright } = shape;
      const anchor = align === "left" ? "start" : align === "right" ? "end" : "middle";
      const place = `translate(${short(x)},${short(y)})${isUpright ? " rotate(-90)" : ""}`;
      return `<text transform="${place}" y="${short(0.33 * size)}" font-size="${size}" text-anchor="${anchor}" fill="${colour}">${escapeHtml(text)}</text>`;
    }
    const { points, fill, stroke, lineWidth = INK.thin, dash } = shape;
    const outline = stroke
      ? ` stroke="${stroke}" stroke-width="${short(lineWidth)}"${dash ? ` stroke-dasharray="${dash}"` : ""}`
      : "";
    return `<path d="M${points.map((point) => point.map(short)).join("L")}${fill ? "Z" : ""}" fill="${fill ?? "none"}"${outline}/>`;
  });
  const [w, h] = [width, height].map((length) => Number(length.toFixed(3)));
  const root = `<svg xmlns="http://www.w3.org/2000/svg" width="${w}pt" height="${h}pt" viewBox="0 0 ${w} ${h}" font-family="${FONT_FAMILY}">`;
  return { svg: `${root}<rect width="${w}" height="${h}" fill="white"/>${elements.join("")}</svg>`, width, height };
}

export function sketchTikz({ width, height, shapes, notes = [] }: Sketch): string {
  const at = ([x, y]: Point): string => `(${short(x)}bp,${short(height - y)}bp)`;
  const colours = new Map<string, string>();
  const named = (colour: string): string =>
    colours.get(colour) ?? colours.set(colour, `allot${colours.size}`).get(colour)!;
  const lines = shapes.map((shape) => {
    if ("text" in shape) {
      const { x, y, align, size = INK.font, colour = "#000000", isUpright } = shape;
      const anchor = align === "left" ? "mid west" : align === "right" ? "mid east" : "mid";
      const options = `anchor=${anchor}, inner sep=0pt, text=${named(colour)}, font=\\fontsize{${size}}{${size}}\\selectfont${isUpright ? ", rotate=90" : ""}`;
      return `\\node[${options}] at ${at([x, y])} {${escapeLatex(shape.text)}};`;
    }
    const { points, fill, stroke, lineWidth = INK.thin, dash } = shape;
    const options = [
      fill && `fill=${named(fill)}`,
      stroke && `draw=${named(stroke)}, line width=${short(lineWidth)}bp`,
      dash && `dash pattern=on ${dash[0]}bp off ${dash[1]}bp`,
    ];
    return `\\path[${options.filter(Boolean).join(", ")}] ${points.map(at).join(" -- ")}${fill ? " -- cycle" : ""};`;
  });
  return [
    "% Needs \\usepackage{tikz}, which pgfplots loads too. It shrinks if the line is narrower than the figure.",
    ...notes.map((note) => `% ${escapeLatex(note)}`),
    `\\noindent\\begin{tikzpicture}[scale={min(1, (\\linewidth - 0.05pt) / ${short(width)}bp)}, transform shape]`,
    `\\useasboundingbox (0,0) rectangle ${at([width, 0])};`,
    ...Array.from(colours, ([colour, name]) => `\\definecolor{${name}}{HTML}{${colour.slice(1).toUpperCase()}}`),
    ...lines,
    "\\end{tikzpicture}\n",
  ].join("\n");
}
