// The variables and the rows of the LP with all area arcs.
import { NONE } from "../../base/task-heap.js";
import { PROCESSORS, type Arc, type AreaProblem } from "./arcs.js";
import type { Row } from "../dual-simplex.js";

/** What a row's price means for the flow. */
export interface Tag {
  readonly edge?: number;
  readonly arc?: Arc;
  /** For a row that joins this task to time 0 or its release. */
  readonly begins?: number;
}

// A task's variables: its start, its finish and its work / m.
export const startOf = (task: number): number => 3 * task;
export const finishOf = (task: number): number => 3 * task + 1;
export const workOf = (task: number): number => 3 * task + 2;

/** Makes any row on demand. Variables count in multiples of `unit`. */
export class Rows {
  /** The last variable. */
  readonly makespan: number;

  constructor(
    readonly problem: AreaProblem,
    readonly unit: number,
  ) {
    this.makespan = startOf(problem.graph.size);
  }

  /** The task starts no sooner than its release. */
  release(task: number): Row<Tag> {
    return this.row([startOf(task)], [1], this.problem.releases?.[task] ?? 0, { begins: task });
  }

  /** The task starts after the predecessor on this edge has finished. */
  edge(task: number, edge: number): Row<Tag> {
    const before = this.problem.graph.incoming.tasks[edge];
    return this.row([startOf(task), finishOf(before)], [1, -1], 0, { edge });
  }

  /** The task finishes by the makespan. */
  end(task: number): Row<Tag> {
    return this.row([this.makespan, finishOf(task)], [1, -1], 0);
  }

  /** The task takes at least its least time. */
  leastTime(task: number): Row<Tag> {
    return this.row([finishOf(task), startOf(task)], [1, -1], this.problem.program.fastest[task]);
  }

  /** The task's work lies above the piece of its hull that leads to `vertex`. Vertex 0 gives the least work. */
  piece(task: number, vertex: number): Row<Tag> {
    const { curves, scales, processors } = this.problem.program;
    const curve = curves[task];
    const slope = vertex > 0 ? curve.breakpoint(vertex - 1) / processors : 0;
    const time = curve.time(vertex);
    const weight = 1 / (1 + slope);
    const least = weight * scales[task] * (curve.work(vertex, time) / processors + slope * time);
    return slope > 0
      ? this.row([workOf(task), finishOf(task), startOf(task)], [weight, slope * weight, -slope * weight], least)
      : this.row([workOf(task)], [1], least);
  }

  /** The area of the arc's tasks fits between its two instants. */
  arc(arc: Arc): Row<Tag> {
    const { program, order, inherited } = this.problem;
    const area = arc.resource === PROCESSORS ? undefined : program.areas[arc.resource - 1];
    const variables: number[] = [];
    const factors: number[] = [];
    const add = (variable: number, factor: number): void => {
      variables.push(variable);
      factors.push(factor);
    };
    add(this.endOf(arc), 1);
    if (arc.from !== NONE) add(finishOf(arc.from), -1);
    for (let i = 0; i < arc.runs.length; i += 2) {
      for (const task of order.subarray(arc.runs[i], arc.runs[i + 1])) {
        const perWork = area ? area.perProcessor[task] : 1;
        const perTime = area ? area.base[task] / program.processors : 0;
        if (perWork > 0) add(workOf(task), -perWork);
        if (perTime > 0) {
          add(finishOf(task), -perTime);
          add(startOf(task), perTime);
        }
      }
    }
    return this.row(variables, factors, arc.since === NONE ? 0 : inherited![arc.since], { arc });
  }

  /** The variable of the instant at which an arc ends. */
  endOf({ to }: Arc): number {
    return to === NONE ? this.makespan : startOf(to);
  }

  private row(variables: number[], factors: number[], least: number, tag: Tag = {}): Row<Tag> {
    return { variables, factors, least: least / this.unit, tag };
  }
}
