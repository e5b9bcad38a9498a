import { needlessPrefix } from "../../text/common-prefix.js";
import { Attempts } from "./attempts.js";
import type { ViewedSchedule, ViewerData } from "./data.js";
import { keepInView, placesOf, reveal, type Axis, type Places } from "./reveal.js";
import { matchesOf } from "./search.js";
import { Span } from "./span.js";

/** A plot is much wider than high. */
const SCALES = { time: { legible: 100, magnified: 12 }, lanes: { legible: 40, magnified: 10 } };

/** What the user is looking at. All schedules share it. */
export class State {
  readonly time: Span;
  readonly lanes: Span;
  readonly successors: number[][];
  readonly attempts: Attempts;
  /** What all names begin with. A box leaves it out. */
  readonly prefix: string;
  /** These two are attempts. */
  selected?: number;
  hovered?: number;
  showsChain = true;
  /** The schedule that last had the focus. The keys and the zoom follow a task in that one. */
  leader = 0;
  instant?: number;
  /** What is searched for, and the tasks that match it. */
  query = "";
  matches: readonly number[] = [];

  constructor(
    readonly data: ViewerData,
    before?: State,
  ) {
    const end = 1.02 * Math.max(data.bound, ...data.schedules.map(({ makespan }) => makespan)) || 1;
    this.time = new Span(end, end * 1e-9);
    this.lanes = new Span(data.processors, 1);
    this.attempts = new Attempts(data);
    this.prefix = needlessPrefix(data.ids);
    this.successors = data.ids.map(() => []);
    data.predecessors.forEach((others, task) => others.forEach((other) => this.successors[other].push(task)));
    this.showsChain = before?.showsChain ?? true;
    if (before && isSameInstance(before.data, data)) this.continueFrom(before);
  }

  get current(): number | undefined {
    return this.hovered ?? this.selected;
  }

  get pickedTask(): number | undefined {
    return this.selected === undefined ? undefined : this.attempts.taskOf(this.selected);
  }

  get leading(): ViewedSchedule | undefined {
    return this.data.schedules.at(this.leader);
  }

  /** Brings the attempt into view. With `magnifies`, one that is too small to see is zoomed to. */
  select(attempt: number | undefined, magnifies = false): void {
    this.selected = attempt;
    this.hovered = undefined;
    for (const axis of ["time", "lanes"] as const) {
      const places = this.placesOn(axis);
      if (places) reveal(this[axis], places, SCALES[axis], magnifies);
    }
  }

  selectTask(task: number | undefined, magnifies = false): void {
    const isTask = task !== undefined && task in this.data.ids;
    this.select(isTask ? this.attempts.firstOf(task) : undefined, magnifies);
  }

  /** Zooms about the picked task, or else about the marked instant or the middle. */
  zoom(axis: Axis, factor: number): void {
    const span = this[axis];
    const places = this.placesOn(axis);
    span.zoom(factor);
    if (places) keepInView(span, places);
    else if (axis === "time") this.setInstant(this.instant);
  }

  reset(): void {
    for (const span of [this.time, this.lanes]) span.show(0, span.end);
  }

  setInstant(time: number | undefined): void {
    this.instant = time;
    if (time !== undefined) this.time.bring([time, time]);
  }

  search(query: string): void {
    this.query = query;
    this.matches = matchesOf(this.data, query);
  }

  private continueFrom(before: State): void {
    if (!before.time.isWhole) this.time.show(before.time.from, before.time.length);
    this.lanes.show(before.lanes.from, before.lanes.length);
    this.leader = before.leader < this.data.schedules.length ? before.leader : 0;
    this.instant = before.instant;
    this.search(before.query);
    if (before.selected === undefined) return;
    const own = this.attempts.allOf(before.attempts.taskOf(before.selected));
    this.selected = own[before.attempts.numberOf(before.selected) - 1] ?? own[0];
  }

  /** Where the picked attempt is. */
  private placesOn(axis: Axis): Places | undefined {
    const { selected, leading, data } = this;
    return selected === undefined ? undefined : leading && placesOf(data.schedules, leading, selected, axis);
  }
}

function isSameInstance(a: ViewerData, b: ViewerData): boolean {
  const hasSameIds = a.ids.length === b.ids.length && a.ids.every((id, task) => id === b.ids[task]);
  return hasSameIds && a.bound === b.bound && a.processors === b.processors;
}
