// The picture of the graph. It marks the picked task with its neighbours, and each task's state at an event.
import { largest } from "../../base/arrays.js";
import { plural } from "../../base/errors.js";
import { needlessPrefix } from "../../report/text/common-prefix.js";
import { shorten } from "../../report/text/escape.js";
import type { ViewerData } from "../../report/viewer/browser/data.js";
import { element } from "../../report/viewer/browser/dom.js";
import { fitGraph, type FittedGraph, type Point } from "../graph-fit.js";
import type { GraphPicture, TaskStatus } from "../pictures.js";
import { edgeShapes, outline, taskShape } from "./graph-shapes.js";
import "./graph-view.css";
import { shape } from "./svg.js";

export interface GraphViewOptions {
  /** The user has picked a task here, or none. */
  onPick(task: number | undefined): void;
}

const STATUSES: readonly TaskStatus[] = ["waiting", "ready", "chosen", "running", "paused", "done"];
const ARROWS = new Map<string, Point>([
  ["ArrowLeft", { x: -1, y: 0 }],
  ["ArrowRight", { x: 1, y: 0 }],
  ["ArrowUp", { x: 0, y: -1 }],
  ["ArrowDown", { x: 0, y: 1 }],
]);
/** In pixels: the room for a ring round the outermost marks, and how far from a mark a finger may land. */
const MARGIN = 4;
const REACH = 22;
/** For an arrow key, a task that lies to the side counts as so many times as far, and a layer as so many pixels. */
const SIDEWAYS_COST = 3;
const LAYER_COST = 10_000;
const NAME_CHARACTERS = 24;
/** All marks are as wide as the longest label, and wider ones would hide the edges. */
const LABEL_CHARACTERS = 11;
/** More edges are drawn more finely, so that they do not merge. */
const FEW_EDGES = 120;
/** More tasks never have room for names, so theirs are not measured. */
const MOST_NAMED = 200;

export class GraphView {
  private shown?: { readonly graph: GraphPicture; readonly data: ViewerData };
  private fitted?: FittedGraph;
  private picked?: number;
  private states?: readonly TaskStatus[];
  private tasks: SVGElement[] = [];

  private readonly pickedEdges = shape("g");
  private readonly rings = shape("g");
  private readonly drawing = shape("svg", { "aria-hidden": "true" });
  private readonly canvas = element("div", { className: "graph-canvas", tabIndex: 0, role: "application" });
  private readonly caption = element("output", { className: "graph-caption" });
  private readonly legend = element("div", { className: "graph-legend", hidden: true });
  private readonly frame = element("div", { className: "graph" });

  constructor(
    root: HTMLElement,
    private readonly options: GraphViewOptions,
  ) {
    this.canvas.ariaLabel = "The task graph. The arrow keys pick a task.";
    this.canvas.append(this.drawing);
    this.canvas.onclick = (event) => this.onClick(event);
    this.canvas.onkeydown = (event) => this.onKey(event);
    this.frame.append(this.canvas, element("div", { className: "graph-foot" }, this.legend, this.caption));
    root.append(this.frame);
    new ResizeObserver(() => this.draw()).observe(this.canvas);
  }

  /** Another graph clears the picked task and the states. The same one again changes nothing. */
  show(graph: GraphPicture, data: ViewerData): void {
    if (graph === this.shown?.graph) return;
    this.shown = { graph, data };
    this.picked = undefined;
    this.states = undefined;
    this.draw();
  }

  /** It does not call onPick. */
  pick(task?: number): void {
    this.picked = task !== undefined && this.shown?.data.ids[task] !== undefined ? task : undefined;
    this.markPicked();
  }

  /** By task. Without them, the graph is plain again. */
  setStates(states?: readonly TaskStatus[]): void {
    this.states = states;
    this.markStates();
  }

  private draw(): void {
    if (!this.shown) return;
    const { graph, data } = this.shown;
    const { clientWidth: width, clientHeight: height } = this.canvas;
    // It is drawn once it has been given room.
    if (width <= 2 * MARGIN || height <= 2 * MARGIN) return this.erase();
    const box = { width: width - 2 * MARGIN, height: height - 2 * MARGIN };
    const prefix = needlessPrefix(data.ids);
    const labels = data.ids.map((name) => shorten(name.slice(prefix.length), LABEL_CHARACTERS));
    const fitted = fitGraph(graph, box, this.nameWidth(labels));
    const routes = graph.edges.map(({ from, to, bends }) => fitted.route(from, to, bends));
    this.fitted = fitted;
    this.tasks = data.ids.map((name, task) => taskShape(fitted.places[task], fitted.mark, name, labels[task]));
    this.drawing.setAttribute("viewBox", `${-MARGIN} ${-MARGIN} ${width} ${height}`);
    this.drawing.style.setProperty("--graph-line", `${Math.min(1, 0.3 + fitted.mark.height / 12)}px`);
    const edges = edgeShapes(routes, fitted.mark, "graph-edges");
    edges.style.setProperty("--graph-fineness", String(Math.min(1, Math.sqrt(FEW_EDGES / (routes.length || 1)))));
    this.drawing.replaceChildren(edges, this.pickedEdges, ...this.tasks, this.rings);
    this.markStates();
    this.markPicked();
  }

  private erase(): void {
    this.fitted = undefined;
    this.tasks = [];
    this.drawing.replaceChildren();
  }

  private nameWidth(names: readonly string[]): number {
    if (names.length > MOST_NAMED) return Infinity;
    const pen = element("canvas").getContext("2d")!;
    const size = 10;
    pen.font = `${size}px ${getComputedStyle(this.canvas).fontFamily}`;
    return largest(names.map((name) => pen.measureText(name).width)) / size;
  }

  private markStates(): void {
    const { states } = this;
    this.tasks.forEach((mark, task) => {
      const status = states?.[task];
      if (status === undefined) delete mark.dataset.status;
      else if (mark.dataset.status !== status) mark.dataset.status = status;
    });
    const statuses = STATUSES.filter((status) => status !== "paused" || states?.includes(status));
    this.legend.hidden = !states;
    this.legend.replaceChildren(...(states ? statuses.map(legendEntry) : []));
  }

  private markPicked(): void {
    const { picked, fitted, shown } = this;
    this.pickedEdges.replaceChildren();
    this.rings.replaceChildren();
    this.frame.classList.toggle("graph-has-pick", picked !== undefined);
    if (!shown || !fitted) return;
    const { graph, data } = shown;
    if (picked === undefined) {
      this.caption.textContent = graph.note ?? "";
      return;
    }
    const before = data.predecessors[picked];
    const after = data.predecessors.flatMap((own, task) => (own.includes(picked) ? [task] : []));
    const drawn = graph.edges.filter(({ from, to }) => from === picked || to === picked);
    const links = [...before.map((task) => [task, picked]), ...after.map((task) => [picked, task])];
    const routes = links.map(([from, to]) => {
      return fitted.route(from, to, drawn.find((edge) => edge.from === from && edge.to === to)?.bends);
    });
    const { places, mark } = fitted;
    this.pickedEdges.append(edgeShapes(routes, mark, "graph-picked-edges"));
    this.rings.append(...[...before, ...after].map((task) => outline(places[task], mark, "graph-neighbour", 1)));
    this.rings.append(outline(places[picked], mark, "graph-picked", 2.5));
    const counts = `${plural(before.length, "predecessor")}, ${plural(after.length, "successor")}`;
    this.caption.textContent = `${shorten(data.ids[picked], NAME_CHARACTERS)}: ${counts}`;
  }

  private onClick({ clientX, clientY }: MouseEvent): void {
    if (!this.fitted) return;
    const { mark } = this.fitted;
    const { left, top } = this.drawing.getBoundingClientRect();
    const task = this.nearest(({ x, y }) => {
      // A mark with a name is a line with round ends.
      const dx = Math.max(0, Math.abs(clientX - left - MARGIN - x) - (mark.width - mark.height) / 2);
      const dy = clientY - top - MARGIN - y;
      const squared = dx * dx + dy * dy;
      return squared <= REACH * REACH ? squared : Infinity;
    });
    this.choose(task === this.picked ? undefined : task);
  }

  private onKey(event: KeyboardEvent): void {
    if (!this.fitted || event.altKey || event.ctrlKey || event.metaKey) return;
    const arrow = ARROWS.get(event.key);
    if (arrow) this.choose(this.towards(arrow) ?? this.picked);
    else if (event.key === "Escape" && this.picked !== undefined) this.choose(undefined);
    else return;
    event.preventDefault();
  }

  /** The next task in that direction from the picked one, or a first one. No layer is skipped. */
  private towards(arrow: Point): number | undefined {
    const { picked } = this;
    const { layers } = this.shown!.graph;
    if (picked === undefined) return layers.indexOf(0);
    const from = this.fitted!.places[picked];
    return this.nearest(({ x, y }, task) => {
      const forward = (x - from.x) * arrow.x + (y - from.y) * arrow.y;
      const sideways = Math.abs((x - from.x) * arrow.y + (y - from.y) * arrow.x);
      const crossed = Math.abs(layers[task] - layers[picked]);
      const isAhead = forward > (crossed === 0 ? sideways : 0);
      return isAhead ? LAYER_COST * crossed + forward + SIDEWAYS_COST * sideways : Infinity;
    });
  }

  /** Undefined if every task is infinitely far. */
  private nearest(distanceTo: (place: Point, task: number) => number): number | undefined {
    const distances = this.fitted!.places.map(distanceTo);
    const least = Math.min(...distances);
    return least < Infinity ? distances.indexOf(least) : undefined;
  }

  private choose(task: number | undefined): void {
    if (task === this.picked) return;
    this.pick(task);
    this.options.onPick(task);
  }
}

function legendEntry(status: TaskStatus): HTMLElement {
  const mark = outline({ x: 6, y: 6 }, { width: 10, height: 10 }, "graph-mark");
  const sample = shape(
    "svg",
    { viewBox: "0 0 12 12", "aria-hidden": "true" },
    shape("g", { "data-status": status }, mark),
  );
  return element("span", {}, sample, status);
}
