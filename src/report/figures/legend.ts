// What tells the reader which series is which: a legend above the panels, or a name at the end of each line.

import { largest, sum } from "../../base/arrays.js";
import { fractionOn, type Axis } from "./axis.js";
import type { Caption, Chart, Mark, Panel, Point } from "./chart.js";
import { LINE, paragraph, type Lettering } from "./lettering.js";

/** Its marks are in points from the top left of the page, like its text. */
export interface Key {
  readonly samples: readonly Mark[];
  readonly captions: readonly Caption[];
}

/** A series' name, in lines. */
export interface Entry {
  readonly series: number;
  readonly lines: readonly string[];
}

/** The room for a piece of line before a name in the legend, and between its columns. */
const SAMPLE = 20;
const COLUMN_GAP = 9;
/** The room for the thin line from a line's end to its name, and for the marker at which that ends. */
export const LEADER = 18;
const MARKER_ROOM = 5;
/** A line that stops before this fraction of the axis gets no leader, which would look like more of it. */
const NEAR_THE_EDGE = 0.9;

export function entriesOf({ series, legendOrder }: Chart, room: number, lettering: Lettering): Entry[] {
  const named = (legendOrder ?? [...series.keys()]).filter((index) => series[index].name !== "");
  return named.map((index) => ({ series: index, lines: lettering.wrap(series[index].name, room) }));
}

/** In as many columns as fit between `left` and `right`. It is read down each column. */
export function legendOf(
  chart: Chart,
  { left, right, top }: Record<"left" | "right" | "top", number>,
  lettering: Lettering,
): Key & { readonly height: number } {
  const entries = entriesOf(chart, right - left - SAMPLE, lettering);
  const widthOf = (column: readonly Entry[]): number =>
    SAMPLE + lettering.widest(column.flatMap(({ lines }) => lines)) + COLUMN_GAP;
  const spareWith = (columns: readonly Entry[][]): number => right - left + COLUMN_GAP - sum(columns.map(widthOf));
  let rows = 1;
  while (rows < entries.length && spareWith(inColumns(entries, rows)) < 0) rows++;
  const columns = inColumns(entries, rows);

  const samples: Mark[] = [];
  const captions: Caption[] = [];
  let x = left + spareWith(columns) / 2;
  for (const column of columns) {
    let y = top + LINE / 2;
    for (const entry of column) {
      const { series, lines } = entry;
      const ends = [x, x + SAMPLE - 3].map((end): Point => [end, y]);
      if (chart.legend !== "markers") samples.push({ kind: "line", series, points: ends });
      samples.push({ kind: "markers", series, points: [[x + (SAMPLE - 3) / 2, y]] });
      captions.push(
        ...lines.map((text, line): Caption => ({ text, x: x + SAMPLE, y: y + line * LINE, align: "left" })),
      );
      y += roomOf(entry);
    }
    x += widthOf(column);
  }
  return { samples, captions, height: largest(columns.map(heightOf)) };
}

function inColumns(entries: readonly Entry[], rows: number): Entry[][] {
  const count = Math.ceil(entries.length / rows);
  return Array.from({ length: count }, (_, column) => entries.slice(column * rows, (column + 1) * rows));
}

export function heightOf(entries: readonly Entry[]): number {
  return sum(entries.map(roomOf));
}

/** A name of several lines stands a little apart, so that it is plain where it ends. */
function roomOf({ lines }: Entry): number {
  return lines.length * LINE + (lines.length > 1 ? LINE / 2 : 0);
}

/** Those of the entries that have a line in the panel. */
export function entriesIn({ marks }: Panel, entries: readonly Entry[]): Entry[] {
  return entries.filter(({ series }) => marks.some((mark) => mark.kind === "line" && mark.series === series));
}

/** A panel at its place on the page. */
export interface PlacedPanel {
  readonly panel: Panel;
  readonly y: Axis;
  readonly left: number;
  readonly top: number;
  readonly width: number;
  readonly height: number;
}

/** To the right of the panel, in the order in which the lines end. The panel must be as high as all the names. */
export function namesAtEnds({ panel, y, left, top, width, height }: PlacedPanel, entries: readonly Entry[]): Key {
  const ends = entriesIn(panel, entries).map((entry) => {
    const line = panel.marks.findLast(({ kind, series }) => kind === "line" && series === entry.series)!;
    const [lastX, lastY] = line.points.at(-1)!;
    return { ...entry, across: fractionOn(panel.x, lastX), level: top + height * (1 - fractionOn(y, lastY)) };
  });
  ends.sort((a, b) => a.level - b.level);
  const wishes = ends.map((end) => ({ middle: end.level, size: roomOf(end) }));
  const middles = spreadOut(wishes, top, top + height);

  const right = left + width;
  const samples = ends.flatMap(({ series, across, level }, index): Mark[] => {
    const end: Point = [right + LEADER - MARKER_ROOM, middles[index]];
    const leader: Mark = { kind: "stroke", series, points: [[right, level], end] };
    const marker: Mark = { kind: "markers", series, points: [end] };
    return across < NEAR_THE_EDGE ? [marker] : [leader, marker];
  });
  const captions = ends.flatMap(({ lines }, index) =>
    paragraph(lines, { x: right + LEADER, y: middles[index], align: "left" }),
  );
  return { samples, captions };
}

/** The middles of things in a row, between `from` and `to`. Those that would overlap stand together, around their wishes. */
function spreadOut(wishes: readonly { middle: number; size: number }[], from: number, to: number): number[] {
  const offsets = wishes.map(({ size }, index) => sum(wishes.slice(0, index).map((each) => each.size)) + size / 2);
  const latest = to - sum(wishes.map(({ size }) => size));
  // Each thing wishes for a start of the whole row. None overlap if the starts that they get never fall.
  const clusters: number[][] = [];
  const startOf = (cluster: readonly number[]): number => sum(cluster) / cluster.length;
  wishes.forEach(({ middle }, index) => {
    let cluster = [middle - offsets[index]];
    while (clusters.length > 0 && startOf(clusters.at(-1)!) > startOf(cluster)) {
      cluster = [...clusters.pop()!, ...cluster];
    }
    clusters.push(cluster);
  });
  const starts = clusters.flatMap((cluster) => cluster.map(() => Math.max(from, Math.min(latest, startOf(cluster)))));
  return starts.map((start, index) => start + offsets[index]);
}
