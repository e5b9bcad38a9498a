import { Attempts } from "./attempts.js";
import type { ViewerData } from "./data.js";
import { Span } from "./span.js";

/** What the user is looking at. All schedules share it. */
export class State {
  readonly time: Span;
  readonly lanes: Span;
  readonly successors: number[][];
  readonly attempts: Attempts;
  /** These two are attempts. */
  selected?: number;
  hovered?: number;
  showsChain = true;

  constructor(readonly data: ViewerData) {
    const end = 1.02 * Math.max(...data.schedules.map(({ makespan }) => makespan)) || 1;
    this.time = new Span(end, end * 1e-9);
    this.lanes = new Span(data.processors, 1);
    this.attempts = new Attempts(data);
    this.successors = data.ids.map(() => []);
    data.predecessors.forEach((before, task) => before.forEach((other) => this.successors[other].push(task)));
  }

  get current(): number | undefined {
    return this.hovered ?? this.selected;
  }

  /** Brings the attempt into view in every schedule. */
  select(attempt: number | undefined): void {
    [this.selected, this.hovered] = [attempt, undefined];
    if (attempt === undefined) return;
    const { schedules } = this.data;
    this.time.reveal(
      Math.min(...schedules.map(({ start }) => start[attempt])),
      Math.max(...schedules.map(({ finish }) => finish[attempt])),
    );
    const lanes = schedules.flatMap((schedule) => schedule.boxes[attempt].filter((_, i) => i % 4 > 1));
    if (lanes.length > 0) this.lanes.reveal(Math.min(...lanes), Math.max(...lanes));
  }

  reset(): void {
    for (const span of [this.time, this.lanes]) span.show(0, span.end);
  }
}

export function timeText(time: number, digits = 6): string {
  return String(Number(time.toPrecision(digits)));
}
