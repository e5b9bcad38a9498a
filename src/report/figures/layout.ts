// Where everything of a chart goes on a page of a given width, in points from the top left. All formats share it.

import { largest, sum } from "../../base/arrays.js";
import { InputError } from "../../base/errors.js";
import { fractionOn, ticksOn, type Axis, type Tick } from "./axis.js";
import { INK, type Caption, type Chart, type View } from "./chart.js";
import { entriesIn, entriesOf, heightOf, LEADER, legendOf, namesAtEnds } from "./legend.js";
import type { Entry, Key, PlacedPanel } from "./legend.js";
import { Lettering, LINE, paragraph, type TextWidth } from "./lettering.js";

export interface Extent {
  readonly width: number;
  readonly height: number;
}

export interface Size {
  readonly width: number;
  /** Default: what suits the content, up to the height of a page. */
  readonly height?: number;
  /** On a screen, the figure may be higher than a page. */
  readonly isScrolled?: boolean;
}

export interface Frame extends PlacedPanel {
  readonly xTicks: readonly Tick[];
  readonly yTicks: readonly Tick[];
  /** Whether the axis writes the text of its ticks. The names of categories are captions, since they may wrap. */
  readonly hasYLabels: boolean;
}

export interface Layout extends Extent, Key {
  readonly frames: readonly Frame[];
}

const EDGE = 2;
const GAP = 9;
const TICK_ROOM = 5;
/** The room for the ticks under a panel. */
const BELOW = LINE + TICK_ROOM;
/** For each line of a panel's title. It keeps the title away from the ticks of the panel above. */
const TITLE_GAP = 1;
/** The greatest height that a figure takes by itself. */
const MOST_HEIGHT = { printed: 520, scrolled: 3200 };
/** A panel's width in a row that the layout chooses, in a grid of two facets, and beside the names of its lines. */
const LEAST_WIDTH = { row: 85, grid: 52, named: 105 };
/** A panel's height: at worst, by its own wish, and above a close-up. */
const HEIGHT = { least: 30, usualFrom: 80, usualTo: 190, overview: 65 };
/** Extras are left out rather than squeeze the panels below this share of their usual height. */
const SQUEEZE = 0.75;
/** The share of the width that the names of categories, or of lines, may take. */
const NAME_SHARE = 0.42;

/** For rounding, in points. */
const SLACK = 0.01;

/** What makes many lines easier to follow, but needs room. */
interface Extras {
  readonly hasNamesAtEnds: boolean;
  readonly hasCloseUp: boolean;
}

/** The best comes first. */
const CHOICES: readonly Extras[] = [
  { hasNamesAtEnds: true, hasCloseUp: true },
  { hasNamesAtEnds: false, hasCloseUp: true },
  { hasNamesAtEnds: true, hasCloseUp: false },
  { hasNamesAtEnds: false, hasCloseUp: false },
];

/** Rows of panels with one axis of values. */
interface Block extends View {
  readonly heading: readonly string[];
  /** The lines that have their names at their ends. */
  readonly named: readonly Entry[];
  readonly usualHeight: number;
}

export function layOut(chart: Chart, size: Size, textWidth: TextWidth): Layout {
  const lettering = new Lettering(textWidth);
  const choices = CHOICES.filter(
    ({ hasNamesAtEnds, hasCloseUp }) => (!hasNamesAtEnds || chart.legend === "ends") && (!hasCloseUp || chart.closeUp),
  );
  const pages = choices.map((extras) => pageOf(chart, size, lettering, extras));
  const page = pages.find((each) => each.isRoomy()) ?? pages.at(-1)!;
  if (page.fault() === undefined) return page.layout();
  // The last resort is to shorten names rather than wrap them, and to make panels narrower than they would like.
  return pageOf({ ...chart, panelWidth: undefined }, size, new Lettering(textWidth, 1), CHOICES.at(-1)!).layout();
}

/** The title of the y axis takes width from the panels, and their height decides how many lines it needs. */
function pageOf(chart: Chart, size: Size, lettering: Lettering, extras: Extras): Page {
  for (let lines = 0; ; lines++) {
    const page = new Page(chart, size, lettering, extras, lines);
    if (page.yTitle.length <= lines) return page;
  }
}

class Page {
  readonly yTitle: readonly string[];
  private readonly legend: Key & { readonly height: number };
  private readonly left: number;
  private readonly columns: number;
  private readonly rows: number;
  /** From one column of panels to the next. */
  private readonly pitch: number;
  private readonly panelWidth: number;
  /** Those of the panels, each in lines. */
  private readonly titles: readonly string[][];
  private readonly xTitle: readonly string[];
  private readonly blocks: readonly Block[];
  /** Each panel's height, as a share of its usual one. */
  private readonly stretch: number;
  private readonly height: number;

  constructor(
    private readonly chart: Chart,
    private readonly size: Size,
    private readonly lettering: Lettering,
    private readonly extras: Extras,
    /** The lines that the title of the y axis may take. */
    yTitleLines: number,
  ) {
    const { panels } = chart;
    const hasLegend = chart.legend !== "none" && !extras.hasNamesAtEnds;
    const room = { left: EDGE, right: size.width - EDGE, top: EDGE };
    this.legend = hasLegend ? legendOf(chart, room, lettering) : { samples: [], captions: [], height: 0 };
    const named = extras.hasNamesAtEnds ? entriesOf(chart, NAME_SHARE * size.width - LEADER, lettering) : [];
    const beside = extras.hasNamesAtEnds
      ? LEADER + lettering.widest(named.flatMap(({ lines }) => lines)) + 2 * EDGE
      : GAP;

    const views = extras.hasCloseUp ? [chart, chart.closeUp!] : [chart];
    const labelWidth = largest(views.map(({ y }) => this.labelWidthOf(y)));
    this.left = EDGE + yTitleLines * LINE + (yTitleLines > 0 ? EDGE : 0) + labelWidth + TICK_ROOM;
    this.rows = Math.ceil(panels.length / this.mostColumns(beside));
    this.columns = Math.ceil(panels.length / this.rows);
    this.pitch = (size.width - this.left) / this.columns;
    this.panelWidth = this.pitch - beside;
    this.titles = panels.map(({ title = "" }) => lettering.wrap(title, this.panelWidth + GAP - EDGE));
    this.xTitle = lettering.wrap(panels[0].x.title, size.width - 2 * EDGE);
    this.blocks = this.blocksWith(named);

    const margins = sum(this.blocks.map(({ heading }) => heading.length * LINE + this.rows * (this.above + BELOW)));
    const fixed = this.top + margins + this.xTitle.length * LINE + EDGE;
    const usual = this.rows * sum(this.blocks.map(({ usualHeight }) => usualHeight));
    this.height = size.height ?? Math.min(size.isScrolled ? MOST_HEIGHT.scrolled : MOST_HEIGHT.printed, fixed + usual);
    this.stretch = (this.height - fixed) / usual;
    this.yTitle = lettering.wrap(chart.y.title, this.height - this.legend.height - 2 * EDGE);
  }

  isRoomy(): boolean {
    const holdsNames = ({ panels, named, usualHeight }: Block): boolean =>
      panels.every((panel) => heightOf(entriesIn(panel, named)) <= this.stretch * usualHeight + SLACK);
    const isWide = !this.extras.hasNamesAtEnds || this.panelWidth >= SQUEEZE * LEAST_WIDTH.named;
    const isShortened = this.blocks.some(({ named }) => named.some(({ lines }) => lines.join().includes("…")));
    return isWide && !isShortened && this.stretch >= SQUEEZE && this.blocks.every(holdsNames);
  }

  /** Why it cannot be drawn. */
  fault(): string | undefined {
    const { y, usualHeight } = this.blocks.at(-1)!;
    const height = this.stretch * usualHeight;
    if (this.panelWidth <= 0 || height < Math.min(usualHeight, HEIGHT.least) - SLACK) {
      return "no room for its panels; give a greater --width or --height";
    }
    const lacksRows = y.isCategorical && yTicksOn(y, height).length < y.ticks!.length;
    return lacksRows ? `no room for its ${y.ticks!.length} rows; give a greater --height` : undefined;
  }

  layout(): Layout {
    const { size, height, yTitle } = this;
    const fault = this.fault();
    if (fault) throw new InputError(`the figure has ${fault}, or show less with --where or --policy`);

    const frames: Frame[] = [];
    const keys: Key[] = [this.legend];
    const captions: Caption[] = [];
    let top = this.top;
    for (const block of this.blocks) {
      const own = this.framesOf(block, top + block.heading.length * LINE);
      const middle = top + (block.heading.length * LINE) / 2;
      captions.push(...paragraph(block.heading, { x: this.left, y: middle, align: "left" }));
      captions.push(...own.flatMap((frame, index) => this.captionsOf(frame, index)));
      keys.push(...own.map((frame) => namesAtEnds(frame, block.named)));
      frames.push(...own);
      top = own.at(-1)!.top + own.at(-1)!.height + BELOW;
    }
    const right = this.left + (this.columns - 1) * this.pitch + this.panelWidth;
    const xMiddle = this.onPage(this.xTitle, (this.left + right) / 2, 0, size.width);
    const yMiddle = this.onPage(yTitle, (frames[0].top + top - BELOW) / 2, this.legend.height, height);
    captions.push(...paragraph(this.xTitle, { x: xMiddle, y: top + (this.xTitle.length * LINE) / 2 }));
    captions.push(...paragraph(yTitle, { x: EDGE + (yTitle.length * LINE) / 2, y: yMiddle, isUpright: true }));
    return {
      width: size.width,
      height,
      frames,
      samples: keys.flatMap(({ samples }) => samples),
      captions: [...keys.flatMap((key) => key.captions), ...captions],
    };
  }

  private get top(): number {
    return this.legend.height > 0 ? EDGE + this.legend.height + LINE / 2 : LINE / 2;
  }

  /** The room for a panel's title. */
  private get above(): number {
    const lines = largest(this.titles.map(({ length }) => length));
    return lines > 0 ? lines * (LINE + TITLE_GAP) : 0;
  }

  /** `beside` is the room to the right of each panel. */
  private mostColumns(beside: number): number {
    const { columns, panelWidth = 0 } = this.chart;
    const across = this.size.width - this.left;
    const isNamed = this.extras.hasNamesAtEnds;
    if (columns && across / columns - beside > (isNamed ? LEAST_WIDTH.named : LEAST_WIDTH.grid)) return columns;
    const least = Math.max(isNamed ? LEAST_WIDTH.named : LEAST_WIDTH.row, panelWidth);
    return Math.max(1, Math.floor(across / (least + beside)));
  }

  private blocksWith(named: readonly Entry[]): Block[] {
    const { chart } = this;
    const { closeUp, panels, y } = chart;
    const forNames = ({ panels }: View, entries: readonly Entry[]): number =>
      largest(panels.map((panel) => heightOf(entriesIn(panel, entries))));
    const usualHeight = Math.max(this.usualHeight(), forNames(chart, named));
    if (!closeUp || !this.extras.hasCloseUp) return [{ panels, y, heading: [], named, usualHeight }];

    // The overview names only the lines that the close-up lacks.
    const enlarged = new Set(closeUp.panels.flatMap((panel) => entriesIn(panel, named)));
    const others = named.filter((entry) => !enlarged.has(entry));
    const heading = this.lettering.wrap(closeUp.heading, this.size.width - this.left - EDGE);
    return [
      { panels, y, heading: [], named: others, usualHeight: Math.max(HEIGHT.overview, forNames(chart, others)) },
      { ...closeUp, heading, named, usualHeight },
    ];
  }

  private usualHeight(): number {
    const { panelHeight, series, y } = this.chart;
    const forSeries = this.rows > 1 ? 0 : HEIGHT.usualFrom + 6 * series.length - LINE;
    const usual = panelHeight ?? Math.min(HEIGHT.usualTo, Math.max(HEIGHT.usualFrom, 0.62 * this.pitch, forSeries));
    if (!y.isCategorical) return usual;
    const tallest = largest(y.ticks!.map(({ text }) => this.categoryLines(text).length));
    return Math.max(usual, y.ticks!.length * (tallest * LINE + 3));
  }

  private categoryLines(name: string, mostLines?: number): string[] {
    return this.lettering.wrap(name, NAME_SHARE * this.size.width, mostLines);
  }

  /** For whichever ticks the axis will have. */
  private labelWidthOf(y: Axis): number {
    if (y.isCategorical) {
      const wrapped = y.ticks!.flatMap(({ text }) => [...this.categoryLines(text), ...this.categoryLines(text, 1)]);
      return this.lettering.widest(wrapped);
    }
    const ticks = [HEIGHT.least, HEIGHT.usualFrom, HEIGHT.usualTo].flatMap((height) => yTicksOn(y, height));
    return this.lettering.widest(ticks.map(({ text }) => text));
  }

  private framesOf({ panels, y, usualHeight }: Block, top: number): Frame[] {
    const { columns, panelWidth: width } = this;
    const height = this.stretch * usualHeight;
    const yTicks = yTicksOn(y, height);
    const widthOf = (text: string): number => this.lettering.widthOf(text);
    return panels.map((panel, index): Frame => {
      const column = index % columns;
      // A label may reach a little beyond its panel, but never into the next one's or off the page.
      const spare = column === columns - 1 ? GAP : GAP / 2;
      const isInside = ({ at, text }: Tick): boolean =>
        fractionOn(panel.x, at) * width + widthOf(text) / 2 <= width + spare;
      return {
        panel,
        y,
        left: this.left + column * this.pitch,
        top: top + this.above + Math.floor(index / columns) * (this.above + height + BELOW),
        width,
        height,
        xTicks: ticksOn(panel.x, width, (text) => widthOf(text) + 3).filter(isInside),
        yTicks,
        hasYLabels: column === 0 && !y.isCategorical,
      };
    });
  }

  /** A panel's title, and the names of its categories. */
  private captionsOf({ y, yTicks, left, top, width, height }: Frame, index: number): Caption[] {
    const lines = this.titles[index];
    const title = paragraph(lines, { x: left + width / 2, y: top - 1 - (lines.length * LINE) / 2 });
    if (!y.isCategorical || index % this.columns > 0) return title;
    const mostLines = Math.max(1, Math.floor(height / yTicks.length / LINE));
    const names = yTicks.flatMap(({ at, text }) => {
      const place = { x: left - TICK_ROOM, y: top + height * (1 - fractionOn(y, at)), align: "right" } as const;
      const whole = this.categoryLines(text);
      return paragraph(whole.length <= mostLines ? whole : this.categoryLines(text, mostLines), place);
    });
    return [...title, ...names];
  }

  /** The nearest middle at which the lines stay between `from` and `to`. */
  private onPage(lines: readonly string[], middle: number, from: number, to: number): number {
    const half = this.lettering.widest(lines) / 2 + EDGE;
    return Math.max(from + half, Math.min(to - half, middle));
  }
}

function yTicksOn(y: Axis, height: number): Tick[] {
  return ticksOn(y, height, () => INK.font);
}
