// One schedule at one size: the way from times and processors to pixels, and back.
import type { ViewedSchedule } from "./data.js";
import { AXIS_HEIGHT, type Layout } from "./layout.js";
import type { State } from "./state.js";

export type Pen = CanvasRenderingContext2D;
export type Place = [left: number, top: number, wide: number, tall: number];
export type Visitor = (attempt: number, ...place: Place) => void;

export class Plot {
  /** Where the processors begin and end, and where the axis begins. */
  readonly top: number;
  readonly floor: number;
  readonly axis: number;

  constructor(
    readonly schedule: ViewedSchedule,
    readonly state: State,
    readonly layout: Layout,
    readonly width: number,
    height: number,
  ) {
    this.top = layout.top;
    this.axis = height - AXIS_HEIGHT;
    this.floor = this.axis - layout.strips.at(-1)!.bottom;
  }

  /** These two stop at the edges. */
  xOf(time: number): number {
    return Math.max(0, Math.min(1, this.state.time.fractionOf(time))) * this.width;
  }

  yOf(lane: number): number {
    return this.floor - Math.max(0, Math.min(1, this.state.lanes.fractionOf(lane))) * (this.floor - this.top);
  }

  shows(time: number): boolean {
    return time >= this.state.time.from && time <= this.state.time.to;
  }

  /** Visits the part of each box that is in view. */
  eachBox(attempts: Iterable<number>, visit: Visitor): void {
    const { start, finish, boxes } = this.schedule;
    const { from, to } = this.state.time;
    for (const attempt of attempts) {
      if (finish[attempt] < from || start[attempt] > to) continue;
      const own = boxes[attempt];
      for (let i = 0; i < own.length; i += 4) {
        if (own[i + 1] < from || own[i] > to) continue;
        const left = this.xOf(own[i]);
        const top = this.yOf(own[i + 3]);
        const tall = this.yOf(own[i + 2]) - top;
        if (tall > 0) visit(attempt, left, top, this.xOf(own[i + 1]) - left, tall);
      }
    }
  }

  /** The attempt that is nearest to a point, if it is within `reach` pixels. */
  attemptAt(x: number, y: number, reach: number): number | undefined {
    let nearest: number | undefined;
    let least = reach;
    this.eachBox(this.schedule.start.keys(), (attempt, left, top, wide, tall) => {
      const distance = Math.max(left - x, x - left - wide, top - y, y - top - tall);
      if (distance >= least) return;
      nearest = attempt;
      least = distance;
    });
    return nearest;
  }
}
