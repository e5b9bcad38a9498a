import { firstWhere } from "../base/arrays.js";
import { isBelow, isSame } from "../base/tolerance.js";
import type { Graph } from "../model/graph.js";
import { demandProfile, type LoadStep } from "../model/load-profile.js";
import type { Resource } from "../model/resources.js";
import type { Schedule } from "../model/schedule.js";
import { listAttempts, type Attempt } from "./attempt-list.js";

/** What can make a task wait, apart from processors. */
export interface Constraints {
  readonly graph: Graph;
  readonly releases?: Float64Array;
  readonly scarce?: readonly Resource[];
}

/**
 * The attempts that set the makespan, first to last, as indices of listAttempts(). Each is what the next one waited
 * for: a predecessor, its own task's failed attempt, or else the attempt that freed its processors or resources. The
 * first may have waited for its release.
 */
export function criticalChain({ graph, releases, scarce = [] }: Constraints, schedule: Schedule): number[] {
  const attempts = listAttempts(schedule);
  const successes = [...attempts.keys()].filter((index) => !attempts[index].hasFailed);
  const byFinish = [...attempts.keys()]
    .filter((index) => attempts[index].finish > attempts[index].start)
    .sort((a, b) => attempts[a].finish - attempts[b].finish);
  const shortages = new Shortages(schedule, scarce);

  function awaitedBy(index: number): number | undefined {
    const { task, number, start } = attempts[index];
    const isRetry = number > 1;
    if (!isRetry && start <= (releases?.[task] ?? 0)) return undefined;
    const before = isRetry ? [index - 1] : Array.from(graph.predecessors(task), (other) => successes[other]);
    return before.find((other) => isSame(attempts[other].finish, start)) ?? madeRoomFor(attempts[index]);
  }

  /** The last to end before it. Of several that end together, one that held what it lacked. */
  function madeRoomFor(waiting: Attempt): number | undefined {
    const isOver = ({ start, finish }: Attempt): boolean => start < waiting.start && !isBelow(waiting.start, finish);
    // The chain only goes back in time, so what is dropped here is never needed again.
    while (byFinish.length > 0 && !isOver(attempts[byFinish.at(-1)!])) byFinish.pop();
    for (let place = byFinish.length - 1; place >= 0; place--) {
      const ended = attempts[byFinish[place]];
      if (!isSame(ended.finish, waiting.start)) break;
      if (isOver(ended) && shortages.isEasedBy(waiting, ended)) return byFinish[place];
    }
    return byFinish.at(-1);
  }

  const chain: number[] = [];
  let index = successes.find((each) => attempts[each].finish === schedule.makespan);
  while (index !== undefined) {
    chain.push(index);
    index = awaitedBy(index);
  }
  return chain.reverse();
}

/** Tells which resources an attempt was short of. */
class Shortages {
  private readonly profiles = new Map<Resource, LoadStep[]>();

  constructor(
    private readonly schedule: Schedule,
    private readonly scarce: readonly Resource[],
  ) {}

  /** Whether `ended` held a resource of which too little was free for `waiting`, just before that started. */
  isEasedBy(waiting: Attempt, ended: Attempt): boolean {
    const { size } = this.schedule.pieces;
    return this.scarce.some((resource) => {
      const freed = resource.demand(ended.task, size[ended.pieces.at(-1)!]);
      const needed = resource.demand(waiting.task, size[waiting.pieces[0]]);
      return freed > 0 && this.useBefore(resource, waiting.start) + needed > resource.capacity + resource.slack;
    });
  }

  private useBefore(resource: Resource, time: number): number {
    const steps = this.profiles.get(resource) ?? demandProfile(this.schedule, resource.demand.bind(resource));
    this.profiles.set(resource, steps);
    return steps[firstWhere(steps.length - 1, 0, (index) => !isBelow(steps[index].finish, time))]?.busy ?? 0;
  }
}
