// A laid-out chart as pgfplots, with its data in the file and its text in the paper's own font.

import { escapeLatex } from "../text/escape.js";
import { gridOn, type Axis, type Tick } from "./axis.js";
import { INK, MARK_ORDER, type Caption, type Chart, type Mark } from "./chart.js";
import { channelsOf } from "./colour.js";
import type { Frame, Layout } from "./layout.js";
import type { SeriesStyle } from "./style.js";

const PLOT_MARKS: Record<SeriesStyle["shape"], [mark: string, size: number]> = {
  circle: ["*", 1],
  square: ["square*", 0.88],
  triangle: ["triangle*", 1.3],
  diamond: ["diamond*", 1.3],
  nabla: ["triangle*", 1.3],
  pentagon: ["pentagon*", 1.15],
};

const ANCHORS = { left: "mid west", right: "mid east" };

const length = (points: number): string => `${Number(points.toFixed(2))}bp`;
const number = (value: number): string => String(Number(value.toPrecision(8)));

export function pgfplots(chart: Chart, layout: Layout): string {
  const at = (x: number, y: number): string => `(${length(x)},${length(layout.height - y)})`;
  const node = ({ text, x, y, align, isUpright }: Caption): string =>
    `\\node[anchor=${align ? ANCHORS[align] : "mid"}, inner sep=0pt${isUpright ? ", rotate=90" : ""}] at ${at(x, y)} {${escapeLatex(text)}};`;
  const sample = ({ kind, series, points }: Mark): string =>
    `\\draw[${kind}${series}] plot coordinates {${points.map(([x, y]) => at(x, y)).join(" ")}};`;
  return [
    "% Needs \\usepackage{pgfplots}. It shrinks if the line is narrower than the figure.",
    ...chart.notes.map((note) => `% ${escapeLatex(note)}`),
    `\\noindent\\begin{tikzpicture}[scale={min(1, (\\linewidth - 0.05pt) / ${length(layout.width)})}, transform shape,`,
    `  font=\\fontsize{${INK.font}}{${INK.font + 1}}\\selectfont]`,
    `\\useasboundingbox (0,0) rectangle ${at(layout.width, 0)};`,
    ...chart.series.flatMap(({ style }, series) => styleLines(style, series)),
    ...layout.frames.flatMap((frame) => axisLines(frame, at(frame.left, frame.top))),
    ...layout.samples.map(sample),
    ...layout.captions.map(node),
    "\\end{tikzpicture}\n",
  ].join("\n");
}

function styleLines({ colour, shape, isHollow, dash }: SeriesStyle, series: number): string[] {
  const name = `allot${series}`;
  const [mark, size] = PLOT_MARKS[shape];
  const thin = `draw=${name}, line width=${length(INK.thin)}`;
  const pattern = dash.map((each, index) => `${index % 2 === 0 ? "on" : "off"} ${length(each)}`).join(" ");
  const options = `fill=${isHollow ? "white" : name}${shape === "nabla" ? ", rotate=180" : ""}`;
  const styles: Record<Mark["kind"], string> = {
    band: `draw=none, fill=${name}, fill opacity=${INK.band}`,
    box: `${thin}, fill=${name}!${100 * INK.boxTint}`,
    bar: thin,
    stroke: thin,
    line: `draw=${name}, line width=${length(INK.line)}, line join=round${pattern && `, dash pattern=${pattern}`}`,
    rings: `${thin}, only marks, mark=o, mark size=${length(INK.ring)}`,
    markers: `${thin}, only marks, mark=${mark}, mark size=${length(size * INK.marker)}, mark options={${options}}`,
  };
  return [
    `\\definecolor{${name}}{RGB}{${channelsOf(colour).join(",")}}`,
    `\\tikzset{${MARK_ORDER.map((kind) => `${kind}${series}/.style={${styles[kind]}}`).join(",\n  ")}}`,
  ];
}

function axisLines({ panel, y, width, height, xTicks, yTicks, hasYLabels }: Frame, corner: string): string[] {
  const side = (name: string, axis: Axis, ticks: readonly Tick[], hasLabels: boolean): string => {
    const { domain, isLog, isCategorical } = axis;
    return [
      `${name}min=${number(Math.min(...domain))}, ${name}max=${number(Math.max(...domain))}`,
      ...(isLog ? [`${name}mode=log`] : []),
      ...(domain[0] > domain[1] ? [`${name} dir=reverse`] : []),
      isCategorical ? `${name}minorgrids, minor ${name}tick={${gridOn(axis, ticks).join(",")}}` : `${name}majorgrids`,
      `${name}tick={${ticks.map(({ at }) => number(at)).join(",")}}`,
      `${name}ticklabels={${ticks.map(({ text }) => `{${hasLabels ? escapeLatex(text) : ""}}`).join(",")},}`,
    ].join(", ");
  };
  const plots = MARK_ORDER.flatMap((kind) => panel.marks.filter((mark) => mark.kind === kind)).map(
    ({ kind, series, points }) => {
      const coordinates = points.map((point) => `(${point.map(number).join(",")})`).join(" ");
      return `\\addplot[${kind}${series}] coordinates {${coordinates}}${kind === "band" || kind === "box" ? " -- cycle" : ""};`;
    },
  );
  return [
    `\\begin{axis}[at={${corner}}, anchor=north west, scale only axis, width=${length(width)}, height=${length(height)},`,
    "  axis x line*=bottom, axis y line*=left, tick align=outside, major tick length=2.5bp, tick style={black},",
    "  minor tick length=0pt, scaled ticks=false, tick label style={inner sep=2bp}, grid style={black!10}, clip=false,",
    `  ${side("x", panel.x, xTicks, true)},`,
    `  ${side("y", y, yTicks, hasYLabels)}]`,
    ...plots,
    "\\end{axis}",
  ];
}
