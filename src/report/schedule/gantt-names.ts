// The names in a Gantt chart. Each part of a task that stands apart from the rest is named, if it has room.
import { groupBy } from "../../base/arrays.js";
import { shortenTo } from "../figures/lettering.js";
import { rectangle, type Shape } from "../figures/sketch.js";
import type { Area } from "./failed-look.js";
import type { Box } from "./lanes.js";

export interface NameLook {
  readonly size: number;
  /** Where the bound's line is, which no name may cross. */
  readonly boundAt: number;
  widthOf(text: string): number;
}

/** A name that is cut down to fewer characters says too little. */
const LEAST_CUT = 9;

/** The boxes that the eye takes for one shape: each goes on in the next, on much the same processors. */
export function partsOf(boxes: readonly Box[]): Box[][] {
  const starting = groupBy(boxes, ({ start }) => String(start));
  const finishing = groupBy(boxes, ({ finish }) => String(finish));
  const remaining = new Set(boxes);
  const parts: Box[][] = [];
  for (const first of remaining) {
    const part = [first];
    remaining.delete(first);
    // The part grows on the way.
    for (const box of part) {
      const adjoining = [...(starting.get(String(box.finish)) ?? []), ...(finishing.get(String(box.start)) ?? [])];
      for (const next of adjoining.filter((other) => remaining.has(other) && areAbreast(box, other))) {
        remaining.delete(next);
        part.push(next);
      }
    }
    parts.push(part);
  }
  return parts;
}

/** They share more than half of the processors of each. */
function areAbreast(a: Box, b: Box): boolean {
  const shared = Math.min(a.to, b.to) - Math.max(a.from, b.from);
  return 2 * shared > Math.max(a.to - a.from, b.to - b.from);
}

/** The name in the widest of a part's areas that holds it, or else upright. `ground` is to cover what is behind it. */
export function nameShapes(name: string, part: readonly Area[], look: NameLook, ground?: string): Shape[] {
  const areas = part.map((area) => besideBound(area, look.boundAt)).sort((a, b) => widthOf(b) - widthOf(a));
  for (const isUpright of [false, true]) {
    for (const area of areas) {
      const text = fitted(name, area, isUpright, look);
      if (text !== undefined) return written(text, area, isUpright, look, ground);
    }
  }
  return [];
}

function widthOf({ left, right }: Area): number {
  return right - left;
}

/** The wider side of the line. */
function besideBound(area: Area, boundAt: number): Area {
  const cut = Math.max(area.left, Math.min(area.right, boundAt));
  return cut - area.left > area.right - cut ? { ...area, right: cut } : { ...area, left: cut };
}

function fitted(name: string, area: Area, isUpright: boolean, look: NameLook): string | undefined {
  const height = area.bottom - area.top;
  const [length, thickness] = isUpright ? [height, widthOf(area)] : [widthOf(area), height];
  if (thickness < look.size + 0.5) return undefined;
  const fits = (text: string): boolean => look.widthOf(text) <= length - 2;
  const text = shortenTo(name, fits);
  return fits(text) && (text.length >= LEAST_CUT || !text.includes("…")) ? text : undefined;
}

function written(text: string, area: Area, isUpright: boolean, look: NameLook, ground?: string): Shape[] {
  const { size } = look;
  const x = (area.left + area.right) / 2;
  const y = (area.top + area.bottom) / 2;
  const caption = { text, x, y, size, isUpright };
  if (ground === undefined) return [caption];
  const reach = look.widthOf(text) / 2 + 0.7;
  const [dx, dy] = isUpright ? [size / 2, reach] : [reach, size / 2];
  return [rectangle(x - dx, y - dy, x + dx, y + dy, { fill: ground }), caption];
}
