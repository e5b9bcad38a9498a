// The best of our constructions, improved by a search over the adaptive rule's constants and then by annealing.
// Where several resources are scarce, an evolution follows.
import { lowerBound, type LowerBound } from "../../../allotment/bound.js";
import { capAt } from "../../../allotment/rounding.js";
import { randomStream, type Random } from "../../../base/random.js";
import { firstLeast } from "../../../base/tolerance.js";
import { execute } from "../../../engine/execute.js";
import type { Instance } from "../../../model/instance.js";
import { spansOf, type Schedule } from "../../../model/schedule.js";
import { cacheBits } from "../../../model/time-cache.js";
import { COARSE, unitFree } from "../../../model/unit-free.js";
import { listSchedule } from "../../../scheduling/list.js";
import type { PlanningTools } from "../../../scheduling/policy.js";
import { sequenceOf, SequenceScheduler, type Sequence, type TimedSequence } from "../../../scheduling/sequence.js";
import { Guide } from "../../heuristic/adaptive/guide.js";
import { bestStyle, Rehearser, scheduleOf, type Rehearsed } from "../../heuristic/adaptive/rehearsal.js";
import { STYLES } from "../../heuristic/adaptive/style.js";
import { bestRounding } from "../stretch.js";
import { Annealer } from "./annealer.js";
import { childrenFor, Evolution } from "./evolution.js";
import { partOf, stagesOf } from "./stages.js";
import { searchStyles } from "./styles.js";

/** A step follows its change for longer on a larger graph. */
function stepCost({ size, graph }: Instance): number {
  return 1 + (size + graph.edgeCount / 4) / 150 + (size * size) / 5e5;
}

/** Less than a second's worth. */
export function defaultSteps(instance: Instance): number {
  return Math.min(200 * instance.size * instance.size, Math.ceil(1.3e6 / stepCost(instance)));
}

/** Rehearsals matter most on large graphs, where single changes drown. */
function rehearsalsFor(instance: Instance, steps: number): number {
  return Math.floor((steps / defaultSteps(instance)) * Math.min(2 * instance.size, 250, 400_000 / instance.size));
}

/** A smaller stage is not worth an LP of its own. */
const LEAST_STAGE = 6;

export interface Refinement {
  readonly plan: TimedSequence;
  /** What `adaptive` would do. */
  readonly fallback: Rehearsed;
}

export async function refine(instance: Instance, tools: PlanningTools, steps: number, seed = 0): Promise<Refinement> {
  const [x, bound] = [await tools.fractionalDurations(), await tools.lowerBound()];
  const random = randomStream(`refined/${seed}`);
  const fallback = bestStyle(new Guide(instance, x));
  const rounded = execute(instance, listSchedule(instance, bestRounding(instance, x)));
  const stages = stagesOf(instance, LEAST_STAGE);
  const parts = stages.length > 1 ? stages.map((tasks) => partOf(instance, tasks)) : [instance];
  const [order, allotment]: [number[], Int32Array] = [[], new Int32Array(instance.size)];
  for (const [index, part] of parts.entries()) {
    // A stage's own LP knows that it cannot use the processors that are idle during another.
    const lp = part === instance ? { durations: x, value: bound } : await lowerBound(part);
    const share = (part.size / instance.size) * (stepCost(instance) / stepCost(part));
    const budget = { steps: Math.ceil(share * steps), rehearsals: rehearsalsFor(instance, steps) };
    const found = search(part, lp, budget, random, part === instance ? [rounded] : [], (done) =>
      tools.progress?.(index + done, parts.length),
    );
    const taskOf = (task: number): number => (part === instance ? task : stages[index][task]);
    for (const task of found.order) order.push(taskOf(task));
    for (let task = 0; task < part.size; task++) allotment[taskOf(task)] = found.allotment[task];
  }
  const searched = execute(instance, new SequenceScheduler({ order, allotment }));
  const best = firstLeast([rounded, fallback, searched], ({ makespan }) => makespan);
  return { plan: sequenceOf(instance, "pieces" in best ? best : scheduleOf(best)), fallback };
}

/** `onProgress` gets the share that is done. */
function search(
  instance: Instance,
  { durations: x, value: bound }: Pick<LowerBound, "durations" | "value">,
  { steps, rehearsals }: { steps: number; rehearsals: number },
  random: Random,
  known: readonly Schedule[],
  onProgress: (done: number) => void,
): Sequence {
  const mirror = instance.withTasks({ ...instance, graph: instance.graph.reversed() });
  // The rule knows release times, but not their mirror image.
  const starters = (instance.releases ? [instance] : [instance, mirror]).flatMap((each) => {
    const rehearser = new Rehearser(new Guide(each, x, cacheBits(instance)));
    return STYLES.map((style) => rehearser.rehearse(style));
  });
  const children = childrenFor(instance, steps * stepCost(instance));
  const phases = children > 0 ? 3 : 2;
  const found = searchStyles(starters, rehearsals, random, bound, (done) => onProgress(done / rehearsals / phases));
  const styled = scheduleOf(found);
  const first = firstLeast([...known, styled], ({ makespan }) => makespan);
  const free = unitFree(instance, COARSE);
  const isMirrored = first === styled && found.rehearser.guide.instance === mirror;
  const { start, finish, processors } = spansOf(first);
  const starts = (isMirrored ? finish : start).map((time) => free.convert(isMirrored ? -time : time));
  const order = [...instance.graph.order].sort((a, b) => starts[a] - starts[b]);
  const annealer = new Annealer(free.instance, random, { order, allotment: processors }, free.convert(bound));
  let best = annealer.run(steps, (step) => onProgress((1 + step / steps) / phases));
  if (children > 0) {
    const evolution = new Evolution(free.instance, random, best, free.convert(bound));
    best = evolution.run(children, (done) => onProgress((2 + done / children) / phases));
  }
  const allotment = capAt(
    instance,
    Infinity,
    Array.from(best.allotment, (size) => size || 1),
  );
  return { order: best.order.filter((task) => instance.instantSize(task) === undefined), allotment };
}
