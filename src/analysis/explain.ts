// The proof of Section 4, carried out on one schedule.
import type { SharedLp } from "../allotment/bound.js";
import { workAt } from "../allotment/curve.js";
import { createProgram } from "../allotment/program.js";
import type { Graph } from "../model/graph.js";
import { spansOf, type Schedule } from "../model/schedule.js";
import { loadProfile } from "../model/load-profile.js";
import type { Phases, TwoPhasePolicy } from "../scheduling/two-phase.js";
import type { Stretch } from "../theory/guarantees.js";

/** Type 1 has fewer than μ processors busy, type 3 more than m − μ, and type 2 lies between. */
export interface Slot {
  readonly start: number;
  finish: number;
  readonly type: 1 | 2 | 3;
}

export interface Inequality {
  readonly left: number;
  readonly right: number;
}

export interface Explanation extends Phases {
  /** Each task's time and work in the LP. Their quotient is its fractional number of processors, (12). */
  readonly durations: Float64Array;
  readonly works: Float64Array;
  readonly slots: Slot[];
  /** |T1|, |T2| and |T3|. */
  readonly lengths: number[];
  /** Tasks, first to last. One of them runs throughout T1 and T2. */
  readonly heavyPath: number[];
  /** The value of the policy's own LP, which is the C* of the lemmas. */
  readonly lpValue: number;
  readonly stretch: Stretch;
  readonly lemma43: Inequality;
  readonly lemma44: Inequality;
  /** Whether the instance and the parameters are within the proof. */
  readonly applies: boolean;
}

/** For a run without noise or failures: the lemmas take each task to run once, for the time that was planned. */
export async function explain(policy: TwoPhasePolicy, lp: SharedLp, schedule: Schedule): Promise<Explanation> {
  const { instance } = lp;
  const m = instance.processors;
  const { durations, upper: lpValue } = await lp.solve(policy.design.curve);
  const { curves, scales } = createProgram(instance, { curve: policy.design.curve });
  const works = durations.map((x, task) => x && workAt(curves[task], scales[task], x, 0));
  const phases = policy.phases(instance, durations);
  const { mu, rho } = phases;
  // The lemmas count a capped task as holding μ processors, even where it runs as fast on fewer.
  const counted = schedule.pieces.task.map((task) => Math.min(phases.rounded[task], mu));
  const slots = timeSlots({ ...schedule, pieces: { ...schedule.pieces, size: counted } }, m, mu);
  const lengths = [0, 0, 0];
  for (const { start, finish, type } of slots) lengths[type - 1] += finish - start;
  const [t1, t2] = lengths;
  const stretch = policy.design.stretch(rho);
  return {
    ...phases,
    durations,
    works,
    slots,
    lengths,
    heavyPath: heavyPath(instance.graph, schedule, slots),
    lpValue,
    stretch,
    lemma43: { left: stretch.time * t1 + Math.min(mu / m, stretch.time) * t2, right: lpValue },
    lemma44: {
      left: (m - mu + 1) * schedule.makespan,
      right: (m * lpValue) / stretch.work + (m - mu) * t1 + (m - 2 * mu + 1) * t2,
    },
    applies: policy.guarantee(instance) !== null,
  };
}

function timeSlots(schedule: Schedule, m: number, mu: number): Slot[] {
  const slots: Slot[] = [];
  for (const { start, finish, busy } of loadProfile(schedule)) {
    const type = busy < mu ? 1 : busy <= m - mu ? 2 : 3;
    const last = slots.at(-1);
    if (last?.type === type) last.finish = finish;
    else slots.push({ start, finish, type });
  }
  return slots;
}

/** LIST lets a ready task wait only during T3, so the chain of last-finishing predecessors covers the other slots. */
function heavyPath(graph: Graph, schedule: Schedule, slots: readonly Slot[]): number[] {
  const { start, finish } = spansOf(schedule);
  const firstLight = slots.find(({ type }) => type < 3)?.start ?? Infinity;
  const path = [finish.indexOf(schedule.makespan)];
  for (let task = path[0]; start[task] > firstLight && graph.predecessors(task).length > 0; path.push(task)) {
    task = graph.predecessors(task).reduce((a, b) => (finish[b] > finish[a] ? b : a));
  }
  return path.reverse();
}
