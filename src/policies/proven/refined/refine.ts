// The best of our constructions, improved by a search over the adaptive rule's constants and then by annealing.
import { capAt } from "../../../allotment/rounding.js";
import { randomStream } from "../../../base/random.js";
import { firstLeast, rounderTo } from "../../../base/tolerance.js";
import { execute } from "../../../engine/execute.js";
import type { Instance } from "../../../model/instance.js";
import { cacheBits } from "../../../model/time-cache.js";
import { COARSE, unitFree } from "../../../model/unit-free.js";
import { listSchedule } from "../../../scheduling/list.js";
import type { PlanningTools } from "../../../scheduling/policy.js";
import { sequenceOf, SequenceScheduler, type TimedSequence } from "../../../scheduling/sequence.js";
import { Guide } from "../../heuristic/adaptive/guide.js";
import { rehearse } from "../../heuristic/adaptive/rehearsal.js";
import { STYLES } from "../../heuristic/adaptive/style.js";
import { bestRounding } from "../stretch.js";
import { Annealer } from "./annealer.js";
import { searchStyles, type Rehearsed } from "./styles.js";

/** Less than a second's worth. A step follows its change for longer on a larger graph. */
export function defaultSteps({ size, graph }: Instance): number {
  const cost = 1 + (size + graph.edgeCount / 4) / 150 + (size * size) / 5e5;
  return Math.min(200 * size * size, Math.ceil(1.3e6 / cost));
}

/** Rehearsals matter most on large graphs, where single changes drown. */
function rehearsalsFor(instance: Instance, steps: number): number {
  return Math.floor((steps / defaultSteps(instance)) * Math.min(2 * instance.size, 250, 400_000 / instance.size));
}

export interface Refinement {
  readonly plan: TimedSequence;
  /** What `adaptive` would do. */
  readonly fallback: Rehearsed;
}

export async function refine(instance: Instance, tools: PlanningTools, steps: number, seed = 0): Promise<Refinement> {
  const [x, bound] = [await tools.fractionalDurations(), await tools.lowerBound()];
  const random = randomStream(`refined/${seed}`);
  const mirror = instance.withTasks({ ...instance, graph: instance.graph.reversed() });
  // The rule knows release times, but not their mirror image.
  const [forwards, backwards = []] = (instance.releases ? [instance] : [instance, mirror]).map((each) => {
    const guide = new Guide(each, x, cacheBits(instance));
    return STYLES.map((style) => ({ guide, style, schedule: rehearse(guide, style) }));
  });
  const rehearsals = rehearsalsFor(instance, steps);
  const found = searchStyles([...forwards, ...backwards], rehearsals, random, bound, (done) =>
    tools.progress?.(done, 2 * rehearsals),
  );
  const rounded = execute(instance, listSchedule(instance, bestRounding(instance, x)));
  const first = firstLeast([rounded, found.schedule], ({ makespan }) => makespan);

  const free = unitFree(instance, COARSE);
  const round = rounderTo(COARSE);
  const isMirrored = first !== rounded && found.guide.instance === mirror;
  const starts = (isMirrored ? first.finish : first.start).map((time) =>
    round((isMirrored ? -time : time) / free.unit),
  );
  const order = [...instance.graph.order].sort((a, b) => starts[a] - starts[b]);
  const annealer = new Annealer(
    free.instance,
    random,
    { order, allotment: first.processors },
    round(bound / free.unit),
  );
  const annealed = annealer.run(steps, (step) => tools.progress?.(steps + step, 2 * steps));
  const allotment = capAt(
    instance,
    Infinity,
    Array.from(annealed.allotment, (size) => size || 1),
  );
  const searched = execute(
    instance,
    new SequenceScheduler(instance, {
      order: annealed.order.filter((task) => annealed.allotment[task] > 0),
      allotment,
    }),
  );

  const fallback = firstLeast(forwards, ({ schedule }) => schedule.makespan);
  return {
    plan: sequenceOf(
      instance,
      firstLeast([rounded, fallback.schedule, searched], ({ makespan }) => makespan),
    ),
    fallback,
  };
}
