// Where everything of a chart goes on a page of a given width, in points from the top left. All formats share it.

import { InputError } from "../../base/errors.js";
import { printable, shorten } from "../text/escape.js";
import { fractionOn, ticksOn, type Tick } from "./axis.js";
import { INK, type Chart, type Panel } from "./chart.js";

export type TextWidth = (text: string, size: number) => number;

export interface Size {
  readonly width: number;
  readonly height?: number;
}

export interface Caption {
  readonly text: string;
  /** Of its middle, or of its left end in the legend. */
  readonly x: number;
  readonly y: number;
  readonly isUpright?: boolean;
}

export interface Frame {
  readonly panel: Panel;
  readonly left: number;
  readonly top: number;
  readonly xTicks: readonly Tick[];
  readonly hasYLabels: boolean;
}

export interface Layout extends Required<Size> {
  readonly panelWidth: number;
  readonly panelHeight: number;
  readonly frames: readonly Frame[];
  readonly yTicks: readonly Tick[];
  readonly titles: readonly Caption[];
  /** An entry for each series, whose sample takes SAMPLE points before its text. */
  readonly legend: readonly Caption[];
}

export const SAMPLE = 20;
const LINE = 1.25 * INK.font;
const [EDGE, GAP, TICK_ROOM] = [2, 9, 5];
const [LEAST_PANEL, LEAST_HEIGHT, PAGE_HEIGHT] = [85, 30, 520];

export function layOut(chart: Chart, size: Size, textWidth: TextWidth): Layout {
  const { panels, y } = chart;
  const { width } = size;
  const widthOf = (text: string): number => textWidth(printable(text), INK.font);
  const fit = (text: string, room: number): string => shortenTo(text, (each) => widthOf(each) <= room);

  const legend =
    chart.legend === "none"
      ? []
      : placeLegend(
          chart.series.filter(({ name }) => name).map(({ name }) => fit(name, width - SAMPLE - 2 * EDGE)),
          width,
          widthOf,
        );
  const top = (legend.at(-1)?.y ?? -LINE / 2) + LINE;
  const labelsOf = (length: number): Tick[] =>
    ticksOn(y, length, () => INK.font).map(({ at, text }) => ({ at, text: fit(text, 0.42 * width) }));
  const leftFor = (ticks: readonly Tick[]): number =>
    EDGE + (y.title ? LINE + 2 : 0) + TICK_ROOM + Math.max(0, ...ticks.map(({ text }) => widthOf(text)));

  const across = width - leftFor(labelsOf(y.isCategorical ? Infinity : 100)) - GAP;
  const most = Math.max(1, Math.floor((across + GAP) / (Math.max(LEAST_PANEL, chart.panelWidth ?? 0) + GAP)));
  const rows = Math.ceil(
    panels.length / (chart.columns && across / chart.columns > 0.7 * LEAST_PANEL ? chart.columns : most),
  );
  const columns = Math.ceil(panels.length / rows);
  const [above, below] = [panels[0].title === undefined ? 0 : LINE + 1, LINE + TICK_ROOM];
  const fixedHeight = top + rows * (above + below) + LINE + EDGE;
  const usual =
    chart.panelHeight ??
    Math.min(190, Math.max(80, (0.62 * across) / columns, rows > 1 ? 0 : 6 * chart.series.length + 70));
  const panelHeight = ((size.height ?? Math.min(PAGE_HEIGHT, fixedHeight + rows * usual)) - fixedHeight) / rows;
  if (panelHeight < Math.min(usual, LEAST_HEIGHT) - 0.01) {
    throw new InputError(
      "the figure has no room for its panels; give a greater --width or --height, or show less with --where or --policy",
    );
  }

  const yTicks = labelsOf(panelHeight);
  if (y.isCategorical && yTicks.length < y.ticks!.length) {
    throw new InputError(
      `the figure has no room for its ${y.ticks!.length} rows; give a greater --height, or show less with --where or --policy`,
    );
  }
  const left = leftFor(yTicks);
  const panelWidth = (width - left) / columns - GAP;
  const frames = panels.map((panel, index): Frame => {
    const start = left + (index % columns) * (panelWidth + GAP);
    // A label may reach a little beyond its panel, but never into the next one's or off the page.
    const spare = index % columns === columns - 1 ? GAP : GAP / 2;
    const isInside = ({ at, text }: Tick): boolean =>
      fractionOn(panel.x, at) * panelWidth + widthOf(text) / 2 <= panelWidth + spare;
    return {
      panel,
      left: start,
      top: top + above + Math.floor(index / columns) * (above + panelHeight + below),
      xTicks: ticksOn(panel.x, panelWidth, (text) => widthOf(text) + 3).filter(isInside),
      hasYLabels: index % columns === 0,
    };
  });

  const height = fixedHeight + rows * panelHeight;
  const centred = (text: string, middle: number, room: number): [string, number] => {
    const shown = fit(text, room - 2 * EDGE);
    const half = widthOf(shown) / 2 + EDGE;
    return [shown, Math.max(half, Math.min(room - half, middle))];
  };
  const [xTitle, xMiddle] = centred(panels[0].x.title, (left + width - GAP) / 2, width);
  const [yTitle, yMiddle] = centred(y.title, (frames[0].top + frames.at(-1)!.top + panelHeight) / 2, height);
  const titles = [
    { text: xTitle, x: xMiddle, y: height - EDGE - LINE / 2 },
    { text: yTitle, x: EDGE + LINE / 2, y: yMiddle, isUpright: true },
    ...frames.map((frame) => ({
      text: fit(frame.panel.title ?? "", panelWidth + GAP - 2),
      x: frame.left + panelWidth / 2,
      y: frame.top - 1 - LINE / 2,
    })),
  ];
  return {
    width,
    height,
    panelWidth,
    panelHeight,
    frames,
    yTicks,
    legend,
    titles: titles.filter(({ text }) => text !== ""),
  };
}

/** Above the panels, in as many columns as fit. */
function placeLegend(names: readonly string[], width: number, widthOf: (text: string) => number): Caption[] {
  for (let columns = names.length; ; columns--) {
    const widths = new Array<number>(columns).fill(0);
    names.forEach(
      (name, index) => (widths[index % columns] = Math.max(widths[index % columns], SAMPLE + widthOf(name) + GAP)),
    );
    const startOf = (column: number): number => widths.slice(0, column).reduce((sum, each) => sum + each, 0);
    const spare = width - (startOf(columns) - GAP);
    if (spare < 2 * EDGE && columns > 1) continue;
    return names.map((text, index) => ({
      text,
      x: spare / 2 + startOf(index % columns) + SAMPLE,
      y: EDGE + LINE * (0.5 + Math.floor(index / columns)),
    }));
  }
}

export function shortenTo(text: string, fits: (text: string) => boolean): string {
  let most = Math.min(300, text.length);
  while (most > 3 && !fits(shorten(text, most))) most--;
  return shorten(text, most);
}
