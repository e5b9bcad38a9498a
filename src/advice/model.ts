// What a count of threads for each rule would take on one machine, at the estimate or at an end of the range.
import { sum } from "../base/arrays.js";
import { MEMORY, type ByResource } from "../model/json/stated-limits.js";
import { spansOf, type Schedule } from "../model/schedule.js";
import type { Choices, Counts } from "./choices.js";
import type { End } from "./curve.js";
import { demandOf, Machine, mostAtOnce, type Tasks, type Workload } from "./machine.js";
import { declaredBy, reservationFor } from "./memory.js";
import { tabulate, type RuleOnCount } from "./on-count.js";
import { meanOf } from "./profiles.js";
import type { Rule } from "./rules.js";

export interface Setting {
  readonly tasks: Tasks;
  readonly rules: readonly Rule[];
  readonly choices: Choices;
  readonly cores: number;
  readonly limits: ByResource<number>;
  /** Whether rules get reservations of memory from their peaks. */
  readonly reserves?: boolean;
}

/** One end for all rules, or one for each. */
export type Ends = End | ((rule: number) => End);

/** Effort is counted in simulated jobs, and never by the clock, so that advice repeats. These are in that unit. */
const EFFORT = { perRun: 20, perEdge: 0.015, perRule: 3, perDemand: 1.2, perSweep: 1, perNewMachine: 1.5 };
/** Small pipelines are run in more orders of ties, up to so many, for about this effort in all. */
const DRAWS = { most: 16, effort: 4000 };
/** In tasks. */
const LARGE_FROM = 2000;

export function drawsFor({ graph }: Tasks): number {
  const effort = graph.size + EFFORT.perEdge * graph.edgeCount;
  return Math.max(1, Math.min(DRAWS.most, Math.floor(DRAWS.effort / effort)));
}

export class PipelineModel {
  readonly rules: readonly Rule[];
  readonly choices: Choices;
  readonly draws: number;
  /** A large pipeline gets fewer simulations of every kind. */
  readonly scale: "small" | "large";
  /** What the runs so far have cost. */
  effort = 0;
  private readonly onCounts: Map<number, RuleOnCount>[];
  private readonly times = new Map<string, number>();
  private readonly noisyTimes = new Map<string, number>();
  private readonly sidesBySide = new Map<RuleOnCount, number>();
  private latest?: { readonly reservations: string; readonly machine: Machine };

  constructor(readonly setting: Setting) {
    this.rules = setting.rules;
    this.choices = setting.choices;
    this.draws = drawsFor(setting.tasks);
    this.scale = setting.tasks.ids.length < LARGE_FROM ? "small" : "large";
    this.onCounts = this.rules.map(() => new Map());
  }

  on(rule: number, count: number): RuleOnCount {
    return remembered(this.onCounts[rule], count, () => this.tabulate(this.rules[rule], count));
  }

  /** The mean wall time over the orders of ties. */
  time(counts: Counts, ends: Ends = "estimate"): number {
    const key = counts.map((count, rule) => `${count}${this.endOf(rule, count, ends)[0]}`).join("");
    return remembered(this.times, key, () => this.timeAt(counts, ends, false));
  }

  /** The same from schedules that have passed the validator. */
  checkedTime(counts: Counts, ends: Ends = "estimate"): number {
    return this.timeAt(counts, ends, true);
  }

  /** However well jobs that add threads of their own overlap, their CPU time must fit the cores. */
  private timeAt(counts: Counts, ends: Ends, isChecked: boolean): number {
    const cpu = sum(counts.map((count, rule) => this.on(rule, count).overloadedCpu));
    const simulated = meanMakespan(this.schedules(counts, this.workload(counts, ends), { isChecked }));
    return ends === "estimate" ? simulated : Math.max(simulated, cpu / this.setting.cores);
  }

  /** The estimate, with noise on every job. */
  noisyTime(counts: Counts): number {
    return remembered(this.noisyTimes, counts.join(), () =>
      meanMakespan(this.schedules(counts, this.workload(counts, "estimate"), { isNoisy: true })),
    );
  }

  /** The estimate, were some rules twice as fast. */
  timeWithHalf(counts: Counts, rules: readonly number[]): number {
    const workload = this.workload(counts, "estimate");
    for (const { job } of rules.flatMap((rule) => this.rules[rule].jobs)) workload.times[job] /= 2;
    return meanMakespan(this.schedules(counts, workload));
  }

  /** The most memory that is in use at once, were every job throughout at its peak, or else at what it declares. */
  memoryInUse(counts: Counts): number {
    const { pipeline } = this.setting.tasks;
    const useOf = (rule: number, index: number): number =>
      this.on(rule, counts[rule]).peaks[index] || declaredBy(pipeline, this.rules[rule].jobs[index]);
    return this.heldAtOnce(counts, useOf);
  }

  /** The most that the running jobs hold of something, in any order of ties. `index` counts the jobs of a rule. */
  heldAtOnce(counts: Counts, amountOf: (rule: number, index: number) => number): number {
    const { members, taskOf } = this.setting.tasks;
    const amounts = new Float64Array(members.length);
    this.rules.forEach(({ jobs }, rule) => {
      for (let index = 0; index < jobs.length; index++) amounts[taskOf[jobs[index].job]] += amountOf(rule, index);
    });
    const spans = this.schedules(counts, this.workload(counts, "estimate")).map(spansOf);
    this.effort += this.draws * EFFORT.perSweep * members.length;
    return Math.max(...spans.map(({ start, finish }) => mostAtOnce(start, finish, amounts)));
  }

  /** The machine on which every rule has the least of its reservations. */
  leastDemanding(): Machine {
    const leastOf = (rule: number): number | undefined => {
      const all = this.choices.allowed[rule].map((count) => this.on(rule, count).reservation);
      return all.includes(undefined) ? undefined : Math.min(...(all as number[]));
    };
    return this.machineWith(this.rules.map((_, rule) => leastOf(rule)));
  }

  private machineWith(reserved: readonly (number | undefined)[]): Machine {
    const reservations = reserved.join();
    if (this.latest?.reservations === reservations) return this.latest.machine;
    const { tasks, cores, limits } = this.setting;
    const { jobs } = tasks.pipeline;
    const byRule = new Map(this.rules.map(({ name }, rule) => [name as string | undefined, reserved[rule]]));
    const demand = (job: number, name: string): number =>
      (name === MEMORY ? byRule.get(jobs[job].rule) : undefined) ?? demandOf(jobs[job], name);
    this.latest = { reservations, machine: new Machine(tasks, cores, limits, demand) };
    this.effort += EFFORT.perNewMachine * jobs.length;
    return this.latest.machine;
  }

  private schedules(
    counts: Counts,
    workload: Workload,
    how: { isNoisy?: boolean; isChecked?: boolean } = {},
  ): Schedule[] {
    const machine = this.machineWith(counts.map((count, rule) => this.on(rule, count).reservation));
    const { size, graph, resources } = machine.instance;
    const perJob = 1 + EFFORT.perDemand * resources.length;
    this.effort += this.draws * (EFFORT.perRun + perJob * size + EFFORT.perEdge * graph.edgeCount);
    this.effort += EFFORT.perRule * counts.length;
    return Array.from({ length: this.draws }, (_, draw) => machine.run(workload, { ...how, draw }));
  }

  private endOf(rule: number, count: number, ends: Ends): End {
    if (this.on(rule, count).isExact) return "estimate";
    return typeof ends === "string" ? ends : ends(rule);
  }

  private workload(counts: Counts, ends: Ends): Workload {
    const { length } = this.setting.tasks.taskOf;
    const sizes = new Int32Array(length).fill(1);
    const times = new Float64Array(length);
    this.rules.forEach(({ jobs }, rule) => {
      const own = this.on(rule, counts[rule]);
      const end = this.endOf(rule, counts[rule], ends);
      const ownSizes = end === "least" ? own.threads : own.sizes;
      for (let index = 0; index < jobs.length; index++) {
        sizes[jobs[index].job] = ownSizes[index];
        times[jobs[index].job] = own[end][index];
      }
    });
    return { sizes, times };
  }

  private tabulate(rule: Rule, count: number): RuleOnCount {
    const { tasks, cores, limits, reserves } = this.setting;
    const threads = Int32Array.from(rule.jobs, (job) => this.choices.threadsOf(job, count));
    const table = tabulate(rule, threads, cores);
    return reserves
      ? { ...table, reservation: reservationFor(tasks.pipeline, rule, table.peaks, limits[MEMORY]) }
      : table;
  }

  /** How many of the rule's jobs would run side by side if they had the machine to themselves, with fractions. */
  sideBySide(rule: number, count: number): number {
    return remembered(this.sidesBySide, this.on(rule, count), () => this.countSideBySide(rule, count));
  }

  private countSideBySide(rule: number, count: number): number {
    const { tasks, cores, limits } = this.setting;
    const { jobs, facts } = this.rules[rule];
    const { sizes, reservation } = this.on(rule, count);
    let most = Math.min(facts.mostAtOnce ?? Infinity, tasks.pipeline.mostAtOnce ?? Infinity);
    most = Math.min(most, (cores * jobs.length) / sum(sizes));
    for (const [name, limit] of Object.entries(limits)) {
      const reserved = name === MEMORY ? reservation : undefined;
      const total = sum(jobs.map(({ job }) => reserved ?? demandOf(tasks.pipeline.jobs[job], name)));
      if (total > 0) most = Math.min(most, (limit * jobs.length) / total);
    }
    return Math.max(1, most);
  }

  /** The rule's threads times its estimated time, over all its jobs. */
  coreSeconds(rule: number, count: number): number {
    return this.on(rule, count).coreSeconds;
  }
}

function remembered<Key, Value>(known: Map<Key, Value>, key: Key, find: () => Value): Value {
  if (!known.has(key)) known.set(key, find());
  return known.get(key)!;
}

function meanMakespan(schedules: readonly Schedule[]): number {
  return meanOf(schedules.map(({ makespan }) => makespan));
}
