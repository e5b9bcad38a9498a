// A pipeline's jobs on one machine under its engine: what it takes to run them with given threads and times.
import { exp } from "../base/math/exp-log.js";
import { normal, randomStream } from "../base/random.js";
import { playOut, validated } from "../engine/execute.js";
import { Simulation } from "../engine/simulation.js";
import { EdgeList, Graph } from "../model/graph.js";
import { Instance, withDurations } from "../model/instance.js";
import { byResource, gatherLimits, MEMORY, type ByResource, type OwnLimits } from "../model/json/stated-limits.js";
import type { Schedule } from "../model/schedule.js";
import { PowerLaw, type Law } from "../model/speedup/laws.js";
import { nextflowExecutor } from "../policies/executors/nextflow.js";
import { snakemakeExecutor } from "../policies/executors/snakemake.js";
import type { Pipeline, PipelineJob } from "./pipeline.js";

const EXECUTORS = { snakemake: snakemakeExecutor, nextflow: nextflowExecutor };
/** So much noise keeps advice from hanging on jobs that happen to end together. */
const NOISE = 0.05;
const RIGID = new PowerLaw(0);

/** By job: the cores that it holds, and for how long. */
export interface Workload {
  readonly sizes: Int32Array;
  readonly times: Float64Array;
}

/** One order of the jobs that the engine cannot tell apart, and one noise on their times. */
interface Draw {
  readonly ranks: Float64Array;
  readonly factors: Float64Array;
}

/** What a job declares of a resource. */
export function demandOf({ demands }: Pick<PipelineJob, "demands">, name: string): number {
  return demands && Object.hasOwn(demands, name) ? demands[name] : 0;
}

/** The resources that some job declares. */
export function demandedBy({ jobs }: Pipeline): Set<string> {
  const demands = jobs.flatMap((job) => Object.entries(job.demands ?? {}));
  return new Set(demands.filter(([, amount]) => amount > 0).map(([name]) => name));
}

/** Those of them, other than memory, whose limit is not known. */
export function unlimitedIn(pipeline: Pipeline, limits: ByResource<number>): string[] {
  return [...demandedBy(pipeline)].filter((name) => name !== MEMORY && !Object.hasOwn(limits, name));
}

/** The tasks that an engine starts. Jobs that are joined by pipes are one task, and every other job is its own. */
export class Tasks {
  /** By task. */
  readonly members: number[][] = [];
  /** By job. */
  readonly taskOf: Int32Array;
  readonly ids: readonly string[];
  readonly graph: Graph;
  private readonly draws: Draw[] = [];

  constructor(readonly pipeline: Pipeline) {
    const taskOfPipe = new Map<number, number>();
    this.taskOf = Int32Array.from(pipeline.jobs, ({ pipe }, job) => {
      const task = (pipe === undefined ? undefined : taskOfPipe.get(pipe)) ?? this.members.length;
      if (pipe !== undefined) taskOfPipe.set(pipe, task);
      this.members[task] ??= [];
      this.members[task].push(job);
      return task;
    });
    this.ids = this.members.map((jobs) => jobs.map((job) => pipeline.jobs[job].id).join(" | "));
    this.graph = taskOfPipe.size > 0 ? this.contracted(pipeline.graph) : pipeline.graph;
  }

  private contracted(graph: Graph): Graph {
    const edges = new EdgeList();
    for (const [from, to] of graph.edges()) {
      if (this.taskOf[from] !== this.taskOf[to]) edges.add(this.taskOf[from], this.taskOf[to]);
    }
    return Graph.from(this.members.length, edges, (task) => this.ids[task]);
  }

  draw(index: number): Draw {
    if (!this.draws[index]) {
      const random = randomStream(`advice/${index}`);
      const ranks = Float64Array.from(this.members, () => random());
      this.draws[index] = { ranks, factors: ranks.map(() => exp(NOISE * normal(random))) };
    }
    return this.draws[index];
  }
}

export interface RunOptions {
  /** The number of the order of ties. */
  readonly draw: number;
  readonly isNoisy?: boolean;
  /** Whatever is reported must have passed the validator. */
  readonly isChecked?: boolean;
}

export class Machine {
  /** The tasks with their demands, and as yet without times. */
  readonly instance: Instance;

  /** `demand` is what the engine counts of a job against the limit of that name. */
  constructor(
    readonly tasks: Tasks,
    readonly cores: number,
    limits: ByResource<number>,
    demand = (job: number, name: string): number => demandOf(tasks.pipeline.jobs[job], name),
  ) {
    const { ids, graph, members } = tasks;
    const all = resourcesOf(tasks.pipeline, limits, demand);
    // Most tasks demand the same as many others, and share one record.
    const records = new Map<string, OwnLimits>();
    const limitsOf = (task: number): OwnLimits => {
      const amounts = all.map((limit) => amountHeld(limit, members[task]));
      const key = amounts.join();
      if (!records.has(key)) records.set(key, recordOf(all, amounts));
      return records.get(key)!;
    };
    const scales = new Float64Array(ids.length);
    const laws = new Array<Law>(ids.length).fill(RIGID);
    const taskSet = { ids, graph, scales, laws, limits: gatherLimits(ids.length, limitsOf) };
    const resources = byResource(all.map(({ name, capacity }) => [name, capacity]));
    this.instance = Instance.on(taskSet, cores, { resources });
  }

  run({ sizes, times }: Workload, { draw, isNoisy, isChecked }: RunOptions): Schedule {
    const { tasks, instance } = this;
    const { ranks, factors } = tasks.draw(draw);
    const taskSizes = new Int32Array(instance.size);
    const taskTimes = new Float64Array(instance.size);
    for (let job = 0; job < sizes.length; job++) {
      const task = tasks.taskOf[job];
      taskSizes[task] = Math.min(this.cores, taskSizes[task] + sizes[job]);
      taskTimes[task] = Math.max(taskTimes[task], isNoisy ? times[job] * factors[task] : times[job]);
    }
    const simulation = new Simulation(withDurations(instance, taskTimes));
    playOut(simulation, EXECUTORS[tasks.pipeline.engine](simulation.instance, taskSizes, ranks));
    return isChecked ? validated(simulation) : simulation.schedule();
  }
}

interface Limit {
  readonly name: string;
  readonly capacity: number;
  amountOf(job: number): number;
}

/** Snakemake cuts a demand down to the limit. Where an engine would stop instead, checkRoom() has refused. */
function amountHeld({ capacity, amountOf }: Limit, jobs: readonly number[]): number {
  let amount = 0;
  for (const job of jobs) amount += amountOf(job);
  return Math.min(capacity, amount);
}

function recordOf(limits: readonly Limit[], amounts: readonly number[]): OwnLimits {
  const demands = limits.map(({ name }, index) => [name, { base: amounts[index], perProcessor: 0 }] as const);
  return { resources: byResource(demands.filter(([, { base }]) => base > 0)) };
}

/** The global limits, and those on how many jobs may run at once, in all or of one rule. No two share a name. */
function resourcesOf(
  { jobs, rules, mostAtOnce: mostJobs }: Pipeline,
  limits: ByResource<number>,
  demand: (job: number, name: string) => number,
): Limit[] {
  const all = Object.entries(limits).map(([name, capacity]): Limit => ({
    name: `limit ${name}`,
    capacity,
    amountOf: (job) => demand(job, name),
  }));
  if (mostJobs) all.push({ name: "jobs", capacity: mostJobs, amountOf: (job) => (jobs[job].rule ? 1 : 0) });
  for (const [rule, { mostAtOnce }] of rules ?? []) {
    if (!mostAtOnce) continue;
    all.push({ name: `rule ${rule}`, capacity: mostAtOnce, amountOf: (job) => (jobs[job].rule === rule ? 1 : 0) });
  }
  return all;
}

/** The most that is held at any instant. What ends is given back before anything starts. */
export function mostAtOnce(starts: ArrayLike<number>, ends: ArrayLike<number>, amounts: ArrayLike<number>): number {
  const holders: number[] = [];
  for (let each = 0; each < amounts.length; each++) {
    if (amounts[each] > 0 && ends[each] > starts[each]) holders.push(each);
  }
  const byEnd = holders.toSorted((a, b) => ends[a] - ends[b]);
  let held = 0;
  let most = 0;
  let ended = 0;
  for (const each of holders.sort((a, b) => starts[a] - starts[b])) {
    for (; ends[byEnd[ended]] <= starts[each]; ended++) held -= amounts[byEnd[ended]];
    held += amounts[each];
    most = Math.max(most, held);
  }
  return most;
}
