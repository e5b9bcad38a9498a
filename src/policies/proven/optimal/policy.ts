import { isAtMost, rounderTo } from "../../../base/tolerance.js";
import { FINE, unitFree } from "../../../model/unit-free.js";
import type { PolicyType } from "../../../scheduling/policy.js";
import { OptimalScheduler, timedTasks } from "../../../scheduling/sequence.js";
import { refine } from "../refined/refine.js";
import { BranchAndBound } from "./branch-and-bound.js";
import { describeJobs } from "./problem.js";

const DEFAULT_STEPS = 500_000_000;

/** No budget could finish a search over more tasks, or over more sizes. */
const MOST_TASKS = 40;
const MOST_PROCESSORS = 4096;

/** A good first schedule prunes more than it costs. */
const FIRST_GUESS_STEPS = 20_000;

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
      const guess = { ...first, makespan: convert(first.makespan) };
      const search = new BranchAndBound(
        free.instance,
        describeJobs(free.instance, tasks),
        guess,
        convert(bound),
        steps,
      );
      const proven = search.run();
      return new OptimalScheduler(instance, search.best, proven);
    },
  }),
};
