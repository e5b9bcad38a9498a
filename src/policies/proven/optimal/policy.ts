import { isAtMost, isBelow, rounderTo } from "../../../base/tolerance.js";
import { execute } from "../../../engine/execute.js";
import { Instance } from "../../../model/instance.js";
import { FINE, unitFree } from "../../../model/unit-free.js";
import type { PolicyType } from "../../../scheduling/policy.js";
import { OptimalScheduler, SequenceScheduler, timedTasks, type TimedSequence } from "../../../scheduling/sequence.js";
import { refine } from "../refined/refine.js";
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
  const { finish } = execute(mirror, new SequenceScheduler(mirror, sequence));
  return { ...sequence, order: sequence.order.toReversed().sort((a, b) => finish[b] - finish[a]) };
}

export const optimal: PolicyType<{ steps?: number }> = {
  source: import.meta.url,
  summary: 'the true optimum of a small instance, by branch and bound; "not proven" if its steps run out',
  isSlow: true,
  options: { steps: { min: 0, integer: true, help: `the search's budget (default ${DEFAULT_STEPS}, some seconds)` } },
  create: ({ steps = DEFAULT_STEPS }) => ({
    async plan(instance, tools) {
      const { plan: first } = await refine(instance, tools, Math.min(Math.floor(steps / 100), FIRST_GUESS_STEPS));
      const bound = await tools.lowerBound();
      const tasks = timedTasks(instance);
      const meetsBound = isAtMost(first.makespan, bound);
      if (meetsBound || tasks.length > MOST_TASKS || instance.processors > MOST_PROCESSORS) {
        return new OptimalScheduler(instance, first, meetsBound);
      }
      const free = unitFree(instance, FINE);
      const convert = (time: number): number => rounderTo(FINE)(time / free.unit);
      const mirror = free.instance.withTasks({ ...free.instance, graph: instance.graph.reversed() });
      const ways = instance.releases ? [free.instance] : [free.instance, mirror];
      let best = { ...first, makespan: convert(first.makespan) };
      const searches = ways.map(
        (way) => new BranchAndBound(way, describeJobs(way, timedTasks(way)), best, convert(bound)),
      );
      const attempt = (search: BranchAndBound, share: number): boolean => {
        search.best = best;
        const isProven = search.run(share * steps);
        if (search.best !== best) best = search === searches[0] ? search.best : turnedRound(mirror, search.best);
        return isProven;
      };
      if (attempt(searches[0], 0.01)) return new OptimalScheduler(instance, best, true);
      for (let seed = 1; seed <= Math.min(FURTHER_GUESSES, steps / 1e7); seed++) {
        const { plan } = await refine(instance, tools, 3 * FIRST_GUESS_STEPS, seed);
        if (isBelow(convert(plan.makespan), best.makespan)) best = { ...plan, makespan: convert(plan.makespan) };
      }
      // One direction of time is often far easier than the other, and a short trial mostly shows which.
      const isProven =
        searches.some((search) => attempt(search, 0.07)) ||
        attempt(
          searches.reduce((a, b) => (b.covered > a.covered ? b : a)),
          0.85,
        );
      return new OptimalScheduler(instance, best, isProven);
    },
  }),
};
