import { SharedLp } from "../allotment/bound.js";
import type { SolveOptions, SolverName } from "../allotment/solve.js";
import { canFail } from "../model/failures.js";
import type { Instance } from "../model/instance.js";
import {
  attemptsOf,
  countFailures,
  countResizes,
  flowTimes,
  piecesByTask,
  spansOf,
  type Schedule,
} from "../model/schedule.js";
import type { MachineOptions } from "../model/json/stated-limits.js";
import type { Outcome, Run } from "../scheduling/run.js";

/** A stretch of time in which a task ran. */
export interface Segment {
  /** When the stretch began. */
  readonly start: number;
  /** When it ended. */
  readonly finish: number;
  /** The processors that the task held at its start. */
  readonly processors: number;
}

/** When a task ran, and on how many processors. */
export interface ScheduledTask {
  /** Its id in the instance. */
  readonly id: string;
  /** What it has in common with other tasks, such as `gemm`. */
  readonly kind?: string;
  /** What a person would call it, where that is not its id. */
  readonly label?: string;
  /** When it first started. */
  readonly start: number;
  /** When it finished. */
  readonly finish: number;
  /** At its start. */
  readonly processors: number;
  /** Under a policy that resizes. Each but the first of an attempt begins with the cost of the change, and pauses are gaps. */
  readonly segments?: Segment[];
  /** Of a task that failed. The last is the one that succeeded, and `start` and `finish` above span them all. */
  readonly attempts?: Segment[];
}

/** A validated schedule and its score: what `allot solve --json` prints. */
export interface SimulationResult extends MachineOptions {
  /** The name of the policy. */
  readonly policy: string;
  /** The machine's number of processors. */
  readonly processors: number;
  /** The time at which the last task finishes. */
  readonly makespan: number;
  /** The LP's lower bound on the makespan. */
  readonly lowerBound: number;
  /** makespan / lowerBound, and 1 if both are 0. */
  readonly ratio: number;
  /** Null where nothing is proven for this policy on this instance. */
  readonly guarantee: number | null;
  /** The certified gap of the bound; 0 if it is exact. */
  readonly gap: number;
  /** The solver that found the bound. */
  readonly solver: SolverName;
  /** The processor time that was spent. */
  readonly work: number;
  /** The work as a share of the machine's time. */
  readonly utilization: number;
  /** Where tasks have release times: of each finish less its release. */
  readonly meanFlowTime?: number;
  /** Where tasks have release times: the greatest finish less its release. */
  readonly maxFlowTime?: number;
  /** Under a policy that resizes: how often a started task was given another size above 0. */
  readonly resizes?: number;
  /** Where tasks can fail: how many attempts did. */
  readonly failures?: number;
  /** Where failures were drawn at a rate: the seed that draws them again. */
  readonly seed?: string;
  /** For `optimal` alone: false if its budget ran out. */
  readonly proven?: boolean;
  /** In input order. */
  readonly tasks: ScheduledTask[];
}

const shared = new WeakMap<Instance, Map<string, SharedLp>>();

/** Calls on one instance share its LP. */
export function sharedLpOf(instance: Instance, options: SolveOptions): SharedLp {
  if (!shared.has(instance)) shared.set(instance, new Map());
  const known = shared.get(instance)!;
  const key = `${options.solver ?? "flow"} ${options.gap ?? 0}`;
  if (!known.has(key)) known.set(key, new SharedLp(instance, options));
  return known.get(key)!;
}

/** On the user's clock. `seed` is that of the failures, if they were drawn. */
export function describeRun(policy: string, run: Outcome & Partial<Run>, seed?: string): SimulationResult {
  const { instance, schedule, bound, makespan, lowerBound, ratio, guarantee = null, work, utilization, proven } = run;
  const flow = instance.limits?.release && flowTimes(instance, schedule);
  return {
    policy,
    processors: instance.processors,
    ...defined(instance.machine),
    makespan,
    lowerBound,
    ratio,
    guarantee,
    gap: bound.gap,
    solver: bound.solver,
    work,
    utilization,
    ...defined({
      meanFlowTime: flow?.mean,
      maxFlowTime: flow?.max,
      resizes: schedule.resizes ? countResizes(schedule) : undefined,
      failures: canFail(instance) ? countFailures(schedule) : undefined,
      seed,
      proven,
    }),
    tasks: describeTasks(instance, schedule),
  };
}

function describeTasks({ ids, kinds, labels, clock }: Instance, schedule: Schedule): ScheduledTask[] {
  const spans = spansOf(schedule);
  const tasks = new Array<ScheduledTask>(ids.length);
  for (let task = 0; task < tasks.length; task++) {
    const id = ids[task];
    const start = clock.reading(spans.start[task]);
    const finish = clock.reading(spans.finish[task]);
    const processors = spans.processors[task];
    const names = (kinds || labels) && defined({ kind: kinds?.[task], label: labels?.[task] });
    tasks[task] = names ? { id, ...names, start, finish, processors } : { id, start, finish, processors };
  }
  if (!schedule.resizes && schedule.pieces.task.length === tasks.length) return tasks;

  const { pieces } = schedule;
  const describe = (first: number, last: number): Segment => ({
    start: clock.reading(pieces.start[first]),
    finish: clock.reading(pieces.finish[last]),
    processors: pieces.size[first],
  });
  return piecesByTask(schedule).map((own, task) => {
    const segments = schedule.resizes ? own.map((piece) => describe(piece, piece)) : undefined;
    const attempts = attemptsOf(schedule, own).map((attempt) => describe(attempt[0], attempt.at(-1)!));
    return Object.assign(tasks[task], defined({ segments, attempts: attempts.length > 1 ? attempts : undefined }));
  });
}

/** Without the fields that are undefined. */
function defined<Fields extends object>(fields: Fields): Partial<Fields> {
  const kept: Partial<Fields> = {};
  for (const key in fields) if (fields[key] !== undefined) kept[key] = fields[key];
  return kept;
}
