// The LP with all area arcs, solved exactly. Each edge, piece of a hull and arc becomes a row only once it is broken.
import { NONE } from "../../base/task-heap.js";
import { earliestFinishes } from "../../model/paths.js";
import type { ArcFlow, AreaProblem } from "./arcs.js";
import { BrokenRows } from "./broken-rows.js";
import { DualSimplex, type Row } from "../dual-simplex.js";
import { finishOf, Rows, startOf, type Tag } from "./rows.js";

/** Every time and work costs about this much, so that no price is 0 and no pivot goes round in circles. */
const NUDGE = 1e-10;
/** The fractions of its multiples are spread evenly, so that no two nudges are alike. */
const GOLDEN_SECTION = 0.618;
const MOST_PIVOTS_PER_TASK = 200;
const SPARE_PIVOTS = 1000;
/** After so many pivots for each task, the inverse is built afresh. */
const PIVOTS_PER_REFACTORING = 10;

/** `unit` is about the answer. The solve works in multiples of it. */
export function solveExactly(problem: AreaProblem, unit: number): ArcFlow {
  const rows = new Rows(problem, unit);
  const simplex = new DualSimplex(nudgedCosts(rows), firstBasis(rows));
  const isOptimal = mendRows(rows, simplex);
  const { y } = simplex;
  const flow = flowOfPrices(rows, simplex);
  const durations = flow.tasks.map((_, task) => unit * (y[finishOf(task)] - y[startOf(task)]));
  return { ...flow, durations, upper: isOptimal ? unit * y[rows.makespan] : undefined };
}

/** The makespan, and a trace of every other variable. */
function nudgedCosts({ makespan, problem }: Rows): Float64Array {
  const costs = new Float64Array(makespan + 1);
  for (let variable = 0; variable < makespan; variable++) {
    costs[variable] = (NUDGE * (1 + ((variable * GOLDEN_SECTION) % 1))) / problem.graph.size;
  }
  costs[makespan] = 1;
  return costs;
}

/** The earliest timetable at the fastest times, with the least work. */
function firstBasis(rows: Rows): Row<Tag>[] {
  const { graph, program, order } = rows.problem;
  const finishes = earliestFinishes(program.graph, program.fastest);
  const lastTask = order.reduce((last, task) => (finishes[task] >= finishes[last] ? task : last));
  const basis = [rows.end(lastTask)];
  for (let task = 0; task < graph.size; task++) {
    basis.push(rowThatSetsStart(rows, task, finishes), rows.piece(task, 0), rows.leastTime(task));
  }
  return basis;
}

/** The edge from the predecessor that finishes last, unless the task's release is later. */
function rowThatSetsStart(rows: Rows, task: number, finishes: Float64Array): Row<Tag> {
  const { graph, releases } = rows.problem;
  const { start: firstEdge, tasks: before } = graph.incoming;
  let ready = releases?.[task] ?? 0;
  let latest = NONE;
  for (let edge = firstEdge[task]; edge < firstEdge[task + 1]; edge++) {
    if (finishes[before[edge]] >= ready) {
      ready = finishes[before[edge]];
      latest = edge;
    }
  }
  return latest === NONE ? rows.release(task) : rows.edge(task, latest);
}

/** Brings in broken rows until none is left. Returns false if it has to stop sooner. */
function mendRows(rows: Rows, simplex: DualSimplex<Tag>): boolean {
  const { size } = rows.problem.graph;
  const search = new BrokenRows(rows, simplex.y);
  // The step at which the inverse was last free of rounding errors.
  let freshAt = 0;
  for (let step = 0; step < MOST_PIVOTS_PER_TASK * size + SPARE_PIVOTS; step++) {
    const broken = search.mostBroken();
    if (broken) {
      const isWorn = step - freshAt >= PIVOTS_PER_REFACTORING * size;
      if (!isWorn && simplex.enter(broken)) continue;
    } else if (search.poolMoreArcs()) continue;
    // Only a fresh inverse is believed, whether it says that all rows hold or that one cannot be mended.
    if (step === freshAt) return !broken;
    simplex.refactor();
    freshAt = step + 1;
  }
  return false;
}

/** The prices of the basis rows, read as a flow. */
function flowOfPrices(rows: Rows, simplex: DualSimplex<Tag>): Pick<ArcFlow, "tasks" | "edges" | "arcs"> {
  const { size, edgeCount, incoming } = rows.problem.graph;
  const tasks = new Float64Array(size);
  const edges = new Float64Array(edgeCount);
  const arcs: ArcFlow["arcs"][number][] = [];
  const prices = simplex.weightsOf(rows.makespan);
  simplex.basis.forEach(({ tag: { edge, arc, begins } }, slot) => {
    const flow = prices[slot];
    if (edge !== undefined) edges[edge] = flow;
    if (begins !== undefined) tasks[begins] = flow;
    if (arc) arcs.push({ ...arc, flow });
  });
  // A task passes on all that reaches it.
  for (const { to, flow } of arcs) if (to !== NONE) tasks[to] += flow;
  for (let task = 0; task < size; task++) {
    for (let edge = incoming.start[task]; edge < incoming.start[task + 1]; edge++) tasks[task] += edges[edge];
  }
  return { tasks, edges, arcs };
}
