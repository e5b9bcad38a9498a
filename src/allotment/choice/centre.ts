// Given one optimal flow, the optimal timetables are those that meet some constraints on differences of instants.
// The constraints depend on the flow, but the set that they describe does not.
import { largest } from "../../base/arrays.js";
import { NONE, TaskHeap } from "../../base/task-heap.js";
import { ROUNDING, SOLVER_ROUNDING } from "../../base/tolerance.js";
import { earliestFinishes } from "../../model/paths.js";
import type { Program } from "../program.js";
import type { Flow } from "../solver.js";

/** Instant `to` is at least so far after instant `from`, and the solver's own timetable has `slack` to spare. */
class Constraints {
  readonly from: number[] = [];
  readonly to: number[] = [];
  readonly slack: number[] = [];

  add(from: number, to: number, slack: number): void {
    this.from.push(from);
    this.to.push(to);
    this.slack.push(Math.max(0, slack));
  }

  /** A gap that flow crosses must stay as it is. */
  addGap(from: number, to: number, slack: number, isTight: boolean): void {
    this.add(from, to, isTight ? 0 : slack);
    if (isTight) this.add(to, from, 0);
  }
}

/** The durations of the timetable midway between the earliest optimal one and the latest. */
export function centreOfOptima(program: Program, durations: Float64Array, flow: Flow, deadline: number): Float64Array {
  const { graph, processors } = program;
  const { start: firstEdge, tasks: before } = graph.incoming;
  const finish = earliestFinishes(graph, durations);
  const noFlow = SOLVER_ROUNDING * processors + ROUNDING * largest(flow.tasks);
  // Task j starts at instant 2j and finishes at 2j + 1. The origin stands for both time 0 and the deadline.
  const origin = 2 * graph.size;
  const constraints = new Constraints();
  const leaving = new Float64Array(graph.size);
  const [least, most] = [new Float64Array(graph.size), new Float64Array(graph.size)];
  for (let edge = 0; edge < before.length; edge++) leaving[before[edge]] += flow.edges[edge];

  for (let task = 0; task < graph.size; task++) {
    const through = flow.tasks[task];
    const start = finish[task] - durations[task];
    let arriving = 0;
    for (let edge = firstEdge[task]; edge < firstEdge[task + 1]; edge++) {
      const along = flow.edges[edge];
      constraints.addGap(2 * before[edge] + 1, 2 * task, start - finish[before[edge]], along > noFlow);
      arriving += along;
    }
    const [isFirst, isLast] = [through - arriving > noFlow, through - leaving[task] > noFlow];
    if (isFirst || firstEdge[task] === firstEdge[task + 1]) constraints.addGap(origin, 2 * task, start, isFirst);
    if (isLast || graph.outgoing.start[task] === graph.outgoing.start[task + 1]) {
      constraints.addGap(2 * task + 1, origin, deadline - finish[task], isLast);
    }
    const [curve, scale] = [program.curves[task], program.scales[task]];
    const [margin, near] = [noFlow + SOLVER_ROUNDING * through, curve.vertexFor(through, 0)];
    least[task] = Math.min(durations[task], scale * curve.time(curve.vertexFor(through + margin, near)));
    most[task] = Math.max(
      durations[task],
      scale * curve.time(through > margin ? curve.vertexFor(through - margin, near) : 0),
    );
    constraints.add(2 * task, 2 * task + 1, durations[task] - least[task]);
    if (through > noFlow) constraints.add(2 * task + 1, 2 * task, most[task] - durations[task]);
  }

  const earlier = distances(origin, constraints.from, constraints.to, constraints.slack);
  const later = distances(origin, constraints.to, constraints.from, constraints.slack);
  const noise = (ROUNDING / 10) * deadline;
  return durations.map((duration, task) => {
    const shift = (instant: number): number => (later[instant] - earlier[instant]) / 2;
    const span = duration + shift(2 * task + 1) - shift(2 * task);
    return span >= most[task] - noise ? most[task] : span <= least[task] + noise ? least[task] : span;
  });
}

/** Dijkstra's distances from the last node. */
function distances(
  origin: number,
  from: readonly number[],
  to: readonly number[],
  lengths: readonly number[],
): Float64Array {
  const [first, next] = [new Int32Array(origin + 1).fill(NONE), new Int32Array(from.length)];
  for (let arc = 0; arc < from.length; arc++) {
    next[arc] = first[from[arc]];
    first[from[arc]] = arc;
  }
  const distance = new Float64Array(origin + 1).fill(Infinity);
  const heap = new TaskHeap(0);
  // Most arcs have no length, and what they reach need not wait in the heap.
  const level = [origin];
  distance[origin] = 0;
  while (level.length > 0 || heap.first !== NONE) {
    const node = level.length > 0 ? level.pop()! : heap.removeFirst();
    for (let arc = first[node]; arc !== NONE; arc = next[arc]) {
      const reached = distance[node] + lengths[arc];
      if (reached >= distance[to[arc]]) continue;
      distance[to[arc]] = reached;
      if (lengths[arc] === 0) level.push(to[arc]);
      else heap.add(-reached, to[arc]);
    }
    first[node] = NONE;
  }
  return distance;
}
