// The SVG of a graph's marks and edges. Their colours are in graph-view.css.
import { hasArrows, type Mark, type Point, type Route } from "../graph-fit.js";
import { shape } from "./svg.js";

function pair({ x, y }: Point): string {
  return `${x.toFixed(1)} ${y.toFixed(1)}`;
}

function moved({ x, y }: Point, heading: Point, forward: number, sideways = 0): Point {
  return { x: x + forward * heading.x - sideways * heading.y, y: y + forward * heading.y + sideways * heading.x };
}

function curve({ points, heading }: Route, arrow: number): string {
  const stops = [...points.slice(0, -1), moved(points.at(-1)!, heading, -arrow)];
  const pieces = stops.slice(1).map((to, index) => {
    const from = stops[index];
    const pull = 0.4 * ((to.x - from.x) * heading.x + (to.y - from.y) * heading.y);
    return `C${pair(moved(from, heading, pull))} ${pair(moved(to, heading, -pull))} ${pair(to)}`;
  });
  return `M${pair(stops[0])}${pieces.join("")}`;
}

function arrowhead({ points, heading }: Route, arrow: number): string {
  const tip = points.at(-1)!;
  const corners = [-0.55, 0.55].map((side) => pair(moved(tip, heading, -arrow, side * arrow)));
  return `M${pair(tip)}L${corners.join("L")}Z`;
}

export function edgeShapes(routes: readonly Route[], mark: Mark, className: string): SVGElement {
  const arrow = hasArrows(mark) ? Math.min(4.5, 0.35 * mark.height) : 0;
  const heads = arrow > 0 ? new Set(routes.map((route) => arrowhead(route, arrow))) : [];
  return shape(
    "g",
    { class: className },
    shape("path", { class: "graph-lines", d: routes.map((route) => curve(route, arrow)).join("") }),
    shape("path", { class: "graph-heads", d: [...heads].join("") }),
  );
}

/** A mark's outline, or a ring at some distance round it. */
export function outline({ x, y }: Point, mark: Mark, className: string, distance = 0): SVGRectElement {
  const width = mark.width + 2 * distance;
  const height = mark.height + 2 * distance;
  return shape("rect", { class: className, x: x - width / 2, y: y - height / 2, width, height, rx: height / 2 });
}

export function taskShape(place: Point, mark: Mark, name: string, label: string): SVGElement {
  const task = shape("g", { class: "graph-task" }, shape("title", {}, name), outline(place, mark, "graph-mark"));
  if (mark.font) task.append(shape("text", { ...place, "font-size": mark.font }, label));
  return task;
}
