// Area arcs: all the tasks after one instant and before another must fit the machine between the two.
import { NONE } from "../../base/task-heap.js";
import type { Graph } from "../../model/graph.js";
import type { Program } from "../program.js";

export const PROCESSORS = 0;

export interface Arc {
  /** The task at whose finish it begins; or NONE, for the release of `since` or else time 0. */
  readonly from: number;
  readonly since: number;
  /** The task at whose start it ends, or NONE for the makespan. */
  readonly to: number;
  /** PROCESSORS, or 1 + the index in the program's `areas`. */
  readonly resource: number;
  /** Its tasks, as pairs of a first and a past-the-last position in the problem's order. */
  readonly runs: readonly number[];
}

/** A solver's answer. Nothing in it is believed. */
export interface ArcFlow {
  readonly tasks: Float64Array;
  readonly edges: Float64Array;
  readonly arcs: readonly (Arc & { readonly flow: number })[];
  readonly durations: Float64Array;
  /** The LP's value at a solution that breaks no arc, if one was reached. */
  readonly upper?: number;
}

export interface AreaProblem {
  readonly graph: Graph;
  readonly program: Program;
  /** Topological, and by time, so that an arc's tasks lie in few runs. */
  readonly order: Int32Array;
  readonly releases?: Float64Array;
  readonly inherited?: Float64Array;
}

/** In the order in which arcs number them. */
export function resourceNames({ areas }: Program): string[] {
  return ["processors", ...areas.map(({ name }) => name)];
}

export function wholeArcs({ graph, program }: AreaProblem): Arc[] {
  return resourceNames(program).map((_, resource) => ({
    from: NONE,
    since: NONE,
    to: NONE,
    resource,
    runs: [0, graph.size],
  }));
}

export function keyOf({ from, since, to, resource }: Arc): string {
  return `${from} ${since} ${to} ${resource}`;
}

/** Each resource's area for each task, in the time that it would take the whole machine, summed along the order. */
export class Areas {
  readonly sums: Float64Array[];

  constructor(private readonly problem: AreaProblem) {
    this.sums = wholeArcs(problem).map(() => new Float64Array(problem.graph.size + 1));
  }

  /** Positions must be set in rising order. */
  set(position: number, time: number, work: number): void {
    const { areas, processors } = this.problem.program;
    const used = this.sums[PROCESSORS];
    used[position + 1] = used[position] + work / processors;
    for (let index = 0; index < areas.length; index++) {
      const { base, perProcessor } = areas[index];
      const task = this.problem.order[position];
      const held = this.sums[1 + index];
      held[position + 1] = held[position] + (base[task] * time + perProcessor[task] * work) / processors;
    }
  }

  /** The least time from the arc's first instant, or from time 0 if that is a release, to its second. */
  lengthOf({ since, resource, runs }: Arc): number {
    const sums = this.sums[resource];
    let length = since === NONE ? 0 : this.problem.inherited![since];
    for (let i = 0; i < runs.length; i += 2) length += sums[runs[i + 1]] - sums[runs[i]];
    return length;
  }
}
