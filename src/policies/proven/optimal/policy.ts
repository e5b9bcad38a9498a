import { firstLeast, isAtMost, isBelow } from "../../../base/tolerance.js";
import { execute } from "../../../engine/execute.js";
import type { Scheduler } from "../../../engine/scheduler.js";
import type { Instance } from "../../../model/instance.js";
import { spansOf } from "../../../model/schedule.js";
import { FINE, unitFree } from "../../../model/unit-free.js";
import type { PlanningTools, PolicyType } from "../../../scheduling/policy.js";
import { SequenceScheduler, timedTasks, type TimedSequence } from "../../../scheduling/sequence.js";
import { defaultSteps, refine } from "../refined/refine.js";
import { BranchAndBound } from "./branch-and-bound.js";
import { describeJobs } from "./problem.js";

const DEFAULT_STEPS = 400_000_000;

/** No budget could finish a search over more tasks, or over more sizes. */
const MOST_TASKS = 40;
const MOST_PROCESSORS = 4096;

/** A good first schedule prunes more than it costs. */
const FIRST_GUESS_STEPS = 20_000;

const FURTHER_GUESSES = 6;

function turnedRound(mirror: Instance, sequence: TimedSequence): TimedSequence {
  const { finish } = spansOf(execute(mirror, new SequenceScheduler(sequence)));
  return { ...sequence, order: sequence.order.toReversed().sort((a, b) => finish[b] - finish[a]) };
}

export const optimal: PolicyType<{ steps?: number }> = {
  source: import.meta.url,
  summary: 'the true optimum of a small instance, by branch and bound; "not proven" if its steps run out',
  isSlow: true,
  options: { steps: { min: 0, integer: true, help: `the search's budget (default ${DEFAULT_STEPS}, some seconds)` } },
  create: ({ steps = DEFAULT_STEPS }) => ({
    async plan(instance, tools) {
      const { best, isProven } = await searchOptimum(instance, tools, steps);
      if (isProven) return schedulerOf(best, true);
      // Without a proof, it should at least be as good as `refined`.
      const { plan } = await refine(instance, tools, Math.min(stepsOfGuess(steps), defaultSteps(instance)));
      const bound = await tools.lowerBound();
      const shortest = firstLeast([best, plan], ({ makespan }) => makespan);
      return schedulerOf(shortest, isAtMost(shortest.makespan, bound));
    },
  }),
};

function schedulerOf(sequence: TimedSequence, proven: boolean): Scheduler {
  return Object.assign(new SequenceScheduler(sequence), { found: { makespan: sequence.makespan, proven } });
}

/** A step of `refined` costs as much as many of the search. */
function stepsOfGuess(steps: number): number {
  return Math.floor(steps / 100);
}

async function searchOptimum(
  instance: Instance,
  tools: PlanningTools,
  steps: number,
): Promise<{ best: TimedSequence; isProven: boolean }> {
  const { plan: first } = await refine(instance, tools, Math.min(stepsOfGuess(steps), FIRST_GUESS_STEPS));
  const bound = await tools.lowerBound();
  if (isAtMost(first.makespan, bound)) return { best: first, isProven: true };
  if (timedTasks(instance).length > MOST_TASKS || instance.processors > MOST_PROCESSORS) {
    return { best: first, isProven: false };
  }
  const free = unitFree(instance, FINE);
  const { convert } = free;
  const mirror = free.instance.withTasks({ ...free.instance, graph: instance.graph.reversed() });
  const ways = instance.releases ? [free.instance] : [free.instance, mirror];
  let best = { ...first, makespan: convert(first.makespan) };
  const outcome = (isProven: boolean): { best: TimedSequence; isProven: boolean } => {
    const { makespan } = execute(instance, new SequenceScheduler(best));
    return { best: { ...best, makespan }, isProven };
  };
  const searches = ways.map((way) => new BranchAndBound(way, describeJobs(way, timedTasks(way)), best, convert(bound)));
  const attempt = (search: BranchAndBound, share: number): boolean => {
    search.best = best;
    const isProven = search.run(share * steps);
    if (search.best !== best) best = search === searches[0] ? search.best : turnedRound(mirror, search.best);
    return isProven;
  };
  if (attempt(searches[0], 0.01)) return outcome(true);
  for (let seed = 1; seed <= Math.min(FURTHER_GUESSES, steps / 1e7); seed++) {
    const { plan } = await refine(instance, tools, 3 * FIRST_GUESS_STEPS, seed);
    if (isBelow(convert(plan.makespan), best.makespan)) best = { ...plan, makespan: convert(plan.makespan) };
  }
  // One direction of time is often far easier than the other, and a short trial mostly shows which.
  if (searches.some((search) => attempt(search, 0.07))) return outcome(true);
  const easier = searches.reduce((a, b) => (b.covered > a.covered ? b : a));
  return outcome(attempt(easier, 0.85));
}
