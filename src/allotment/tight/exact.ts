// The LP with all area arcs, solved exactly. Each edge, piece of a hull and arc becomes a row only once it is broken.
import { NONE } from "../../base/task-heap.js";
import { earliestFinishes } from "../../model/paths.js";
import { vertexWithin } from "../curve.js";
import { Areas, type Arc, type ArcFlow, type AreaProblem } from "./arcs.js";
import { DualSimplex, type Row } from "./dual-simplex.js";
import { Separator } from "./separate.js";

/** What a row's price means for the flow. */
interface Tag {
  readonly edge?: number;
  readonly arc?: Arc;
  /** For a row that joins this task to time 0 or its release. */
  readonly begins?: number;
}

const TOLERANCE = 1e-11;
/** Every time and work costs about this much, so that no price is 0 and no pivot goes round in circles. */
const NUDGE = 1e-10;
/** A row of many terms is cheap to mend, so its excess counts for less. */
const ARC_WEIGHT = 0.1;
const MOST_PIVOTS_PER_TASK = 200;

// A task's variables: its start, its finish and its work / m.
const S = (task: number): number => 3 * task;
const C = (task: number): number => 3 * task + 1;
const W = (task: number): number => 3 * task + 2;

/** `unit` is about the answer. The solve works in multiples of it. */
export function solveExactly(problem: AreaProblem, unit: number): ArcFlow {
  const { graph, program, order, releases, inherited } = problem;
  const { curves, processors, areas: held } = program;
  const { size, incoming } = graph;
  const END = 3 * size;
  const row = (variables: number[], factors: number[], least: number, tag: Tag = {}): Row<Tag> => ({
    variables,
    factors,
    least: least / unit,
    tag,
  });
  /** Vertex 0 gives the least work, and one past the last the least time. */
  const piece = (task: number, vertex: number): Row<Tag> => {
    const [curve, scale] = [curves[task], program.scales[task]];
    if (vertex > curve.last) return row([C(task), S(task)], [1, -1], program.fastest[task]);
    const slope = vertex > 0 ? curve.breakpoint(vertex - 1) / processors : 0;
    const [time, weight] = [curve.time(vertex), 1 / (1 + slope)];
    const least = weight * scale * (curve.work(vertex, time) / processors + slope * time);
    return slope > 0
      ? row([W(task), C(task), S(task)], [weight, slope * weight, -slope * weight], least)
      : row([W(task)], [1], least);
  };
  const edgeRow = (task: number, edge: number): Row<Tag> =>
    row([S(task), C(incoming.tasks[edge])], [1, -1], 0, { edge });
  const releaseRow = (task: number): Row<Tag> => row([S(task)], [1], releases?.[task] ?? 0, { begins: task });
  const endRow = (task: number): Row<Tag> => row([END, C(task)], [1, -1], 0);
  const arcRow = (arc: Arc): Row<Tag> => {
    const area = arc.resource > 0 ? held[arc.resource - 1] : undefined;
    const terms: [number, number][] = [[arc.to === NONE ? END : S(arc.to), 1]];
    if (arc.from !== NONE) terms.push([C(arc.from), -1]);
    for (let i = 0; i < arc.runs.length; i += 2) {
      for (const task of order.subarray(arc.runs[i], arc.runs[i + 1])) {
        const [base, perSize] = area ? [area.base[task] / processors, area.perProcessor[task]] : [0, 1];
        if (perSize > 0) terms.push([W(task), -perSize]);
        if (base > 0) terms.push([C(task), -base], [S(task), base]);
      }
    }
    const least = arc.since === NONE ? 0 : inherited![arc.since];
    return row(
      terms.map(([variable]) => variable),
      terms.map(([, factor]) => factor),
      least,
      { arc },
    );
  };

  // The first basis is the earliest timetable at the fastest times, with the least work.
  const earliest = earliestFinishes(program.graph, program.fastest);
  const first = [endRow(order.reduce((a, b) => (earliest[b] >= earliest[a] ? b : a)))];
  for (let task = 0; task < size; task++) {
    let [ready, held] = [releases?.[task] ?? 0, releaseRow(task)];
    for (let edge = incoming.start[task]; edge < incoming.start[task + 1]; edge++) {
      if (earliest[incoming.tasks[edge]] >= ready) {
        [ready, held] = [earliest[incoming.tasks[edge]], edgeRow(task, edge)];
      }
    }
    first.push(held, piece(task, 0), piece(task, curves[task].last + 1));
  }
  const cost = Float64Array.from({ length: END + 1 }, (_, v) =>
    v === END ? 1 : (NUDGE * (1 + ((v * 0.618) % 1))) / size,
  );
  const simplex = new DualSimplex(cost, first);
  const { y } = simplex;

  const areas = new Areas(problem);
  const separator = new Separator(problem, { first: 0, end: size, hubs: [...order.keys()] });
  const timetable = { areas, start: (task: number) => unit * y[S(task)], finish: (task: number) => unit * y[C(task)] };
  const pool: Arc[] = [];
  const pieces = Array.from({ length: size }, (_, task) => ({ vertex: 0, row: piece(task, 0), from: Infinity, to: 0 }));

  /** The piece of the hull over a task's present time. */
  const pieceAt = (task: number, time: number): Row<Tag> => {
    const known = pieces[task];
    const curve = curves[task];
    const scale = program.scales[task];
    if (scale === 0 || (time >= known.from && time <= known.to)) return known.row;
    const vertex = (known.vertex = vertexWithin(curve, time / scale, known.vertex));
    known.from = vertex < curve.last ? scale * curve.time(vertex) : -Infinity;
    known.to = vertex > 0 ? scale * curve.time(vertex - 1) : Infinity;
    return (known.row = piece(task, vertex));
  };
  const mostBroken = (): Row<Tag> | undefined => {
    let [worst, make]: [number, (() => Row<Tag>) | undefined] = [TOLERANCE, undefined];
    for (let position = 0; position < size; position++) {
      const task = order[position];
      const start = y[S(task)];
      const finish = y[C(task)];
      const work = y[W(task)];
      const own = pieceAt(task, unit * (finish - start));
      const under = own.least - own.factors[0] * work - (own.factors[1] ?? 0) * (finish - start);
      const hurried = program.fastest[task] / unit - (finish - start);
      const early = (releases?.[task] ?? 0) / unit - start;
      if (under > worst) [worst, make] = [under, () => own];
      if (hurried > worst) [worst, make] = [hurried, () => piece(task, curves[task].last + 1)];
      if (early > worst) [worst, make] = [early, () => releaseRow(task)];
      if (finish - y[END] > worst) [worst, make] = [finish - y[END], () => endRow(task)];
      let latest = NONE;
      for (let edge = incoming.start[task]; edge < incoming.start[task + 1]; edge++) {
        const overlap = y[C(incoming.tasks[edge])] - start;
        if (overlap > worst) [worst, latest] = [overlap, edge];
      }
      if (latest !== NONE) make = () => edgeRow(task, latest);
      areas.set(position, unit * (finish - start), unit * processors * work);
    }
    for (const arc of pool) {
      const room = y[arc.to === NONE ? END : S(arc.to)] - (arc.from === NONE ? 0 : y[C(arc.from)]);
      const excess = areas.lengthOf(arc) / unit - room;
      if (excess > TOLERANCE && (!make || excess * ARC_WEIGHT > worst)) {
        [worst, make] = [excess * ARC_WEIGHT, () => arcRow(arc)];
      }
    }
    return make?.();
  };

  let upper: number | undefined;
  for (let pivots = 0, fresh = 0; pivots < MOST_PIVOTS_PER_TASK * size + 1000; pivots++) {
    const broken = mostBroken();
    if (broken && pivots - fresh < 10 * size && simplex.enter(broken)) continue;
    const more = broken ? [] : separator.broken({ ...timetable, deadline: unit * y[END] }, 2 * TOLERANCE * unit);
    pool.push(...more);
    if (more.length > 0) continue;
    if (pivots === fresh) {
      upper = broken ? undefined : unit * y[END];
      break;
    }
    simplex.refactor();
    fresh = pivots + 1;
  }

  const [tasks, edges] = [new Float64Array(size), new Float64Array(graph.edgeCount)];
  const arcs: ArcFlow["arcs"][number][] = [];
  const weights = simplex.weightsOf(END);
  simplex.basis.forEach(({ tag: { edge, arc, begins } }, slot) => {
    const flow = weights[slot];
    if (edge !== undefined) edges[edge] = flow;
    if (begins !== undefined) tasks[begins] = flow;
    if (arc) arcs.push({ ...arc, flow });
  });
  for (const { to, flow } of arcs) if (to !== NONE) tasks[to] += flow;
  for (let task = 0; task < size; task++) {
    for (let edge = incoming.start[task]; edge < incoming.start[task + 1]; edge++) tasks[task] += edges[edge];
  }
  const durations = tasks.map((_, task) => unit * (y[C(task)] - y[S(task)]));
  return { tasks, edges, arcs, durations, upper };
}
