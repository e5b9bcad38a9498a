// One schedule on two canvases. The lower is drawn when the view moves, and the upper when another attempt is picked.
import { isAtArrow } from "./arrow.js";
import { drawAxis } from "./axis.js";
import { Boxes } from "./boxes.js";
import type { ViewedSchedule } from "./data.js";
import { element } from "./dom.js";
import { headingOf } from "./heading.js";
import { drawInstant, drawPicked } from "./highlight.js";
import { layoutOf, type Layout } from "./layout.js";
import { Pixels } from "./pixels.js";
import { Plot, type Pen } from "./plot.js";
import { drawReleases } from "./releases.js";
import type { State } from "./state.js";
import { drawStrips, labelStrips, resourceLabel } from "./strips.js";
import { summaryOf } from "./times.js";

const CANVAS_FONT = "11px system-ui, sans-serif";
/** In pixels, from the pointer. */
const TIP_OFFSET = 16;

/** A point of the window. */
export interface Spot {
  readonly clientX: number;
  readonly clientY: number;
}

interface Content {
  readonly schedule: ViewedSchedule;
  readonly state: State;
  readonly layout: Layout;
  readonly boxes: Boxes;
  /** In rising order, without those at the origin. */
  readonly releases: readonly number[];
}

export class Panel {
  readonly root: HTMLElement;
  readonly surface = element("canvas", { tabIndex: 0, role: "img" });
  private readonly ground = element("canvas", { ariaHidden: "true" });
  private readonly heading = element("h2");
  private readonly tip = element("div", { className: "viewer-tip", hidden: true, ariaHidden: "true" });
  private content!: Content;
  private pixels?: Pixels;
  /** All that the lower canvas depended on when it was drawn. */
  private drawn = "";

  constructor(private readonly isCompact: boolean) {
    const plot = element("div", { className: "viewer-plot" }, this.ground, this.surface, this.tip);
    this.root = element("div", { className: "viewer-panel" }, this.heading, plot);
  }

  show(schedule: ViewedSchedule, state: State): void {
    const { data, attempts } = state;
    const layout = layoutOf(schedule, data, this.isCompact);
    const releases = (data.releases ?? []).filter((time) => time > 0).sort((a, b) => a - b);
    this.content = { schedule, state, layout, boxes: new Boxes(schedule, attempts), releases };
    this.drawn = "";
    this.heading.replaceChildren(...headingOf(schedule, data, this.isCompact));
    const strips = (schedule.resources ?? []).map((resource) => resourceLabel(resource, data));
    this.surface.ariaLabel = [`The schedule of ${schedule.policy}`, ...strips].join("; ");
    this.root.classList.toggle("viewer-stale", Boolean(schedule.remark));
    this.root.style.setProperty("--growth", `${layout.growth}px`);
    this.showTip();
  }

  draw(): void {
    const plot = this.plot();
    // A panel that is hidden has no size.
    if (plot.width === 0) return;
    const { time, lanes, showsChain, query, hovered } = plot.state;
    if (hovered === undefined) this.showTip();
    const size = [plot.width, plot.axis, devicePixelRatio];
    const view = [time.from, time.length, lanes.from, lanes.length, showsChain, query, ...size].join();
    if (view !== this.drawn) this.drawGround(plot);
    this.drawn = view;
    const pen = cleared(this.surface);
    drawInstant(pen, plot);
    drawPicked(pen, plot);
  }

  /** Where a pointer is, as fractions of the visible time and of the visible processors. */
  fractionsAt(spot: Spot): { across: number; up: number } {
    const [x, y] = this.offsetOf(spot);
    const { width, top, floor } = this.plot();
    return { across: x / width, up: (floor - y) / (floor - top) };
  }

  attemptAt(spot: Spot, reach: number): number | undefined {
    if (this.hasArrowAt(spot, reach)) return this.content.state.selected;
    return this.plot().attemptAt(...this.offsetOf(spot), reach);
  }

  hasArrowAt(spot: Spot, reach: number): boolean {
    return isAtArrow(this.plot(), ...this.offsetOf(spot), reach);
  }

  /** A line on an attempt, beside the pointer. */
  showTip(attempt?: number, spot?: Spot): void {
    const { tip, content } = this;
    tip.hidden = attempt === undefined;
    if (attempt === undefined || !spot) return;
    tip.textContent = summaryOf(content.state, content.schedule, attempt);
    const [x, y] = this.offsetOf(spot);
    const left = Math.max(0, Math.min(x, this.surface.clientWidth - tip.offsetWidth));
    tip.style.translate = `${left}px ${y + TIP_OFFSET}px`;
  }

  private offsetOf({ clientX, clientY }: Spot): [x: number, y: number] {
    const { left, top } = this.surface.getBoundingClientRect();
    return [clientX - left, clientY - top];
  }

  private plot(): Plot {
    const { schedule, state, layout } = this.content;
    return new Plot(schedule, state, layout, this.surface.clientWidth, this.surface.clientHeight);
  }

  private drawGround(plot: Plot): void {
    const pen = cleared(this.ground);
    if (!this.pixels?.fits(this.ground)) this.pixels = new Pixels(this.ground.width, this.ground.height);
    this.content.boxes.draw(pen, this.pixels, plot);
    drawStrips(pen, plot);
    drawReleases(pen, plot, this.content.releases);
    drawAxis(pen, plot);
    labelStrips(pen, plot);
  }
}

/** A pen that counts in CSS pixels, on a canvas that has all the screen's. */
function cleared(canvas: HTMLCanvasElement): Pen {
  const { clientWidth, clientHeight } = canvas;
  const [width, height] = [clientWidth, clientHeight].map((length) => Math.ceil(length * devicePixelRatio));
  if (canvas.width !== width) canvas.width = width;
  if (canvas.height !== height) canvas.height = height;
  const pen = canvas.getContext("2d")!;
  pen.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
  pen.clearRect(0, 0, width / devicePixelRatio, height / devicePixelRatio);
  pen.font = CANVAS_FONT;
  return pen;
}
