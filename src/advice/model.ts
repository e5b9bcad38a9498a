// A pipeline on one machine under one engine: what a count of threads for each rule would take.
import { sum } from "../base/arrays.js";
import { InputError, quote } from "../base/errors.js";
import { exp } from "../base/math/exp-log.js";
import { normal, randomStream } from "../base/random.js";
import { execute, playOut } from "../engine/execute.js";
import { Simulation } from "../engine/simulation.js";
import type { Graph } from "../model/graph.js";
import { Instance, withDurations } from "../model/instance.js";
import { PowerLaw, type Law } from "../model/speedup/laws.js";
import { measuredLaw } from "../model/speedup/measured.js";
import { gatherLimits, type OwnLimits } from "../model/json/stated-limits.js";
import type { Executor } from "../policies/executors/threads.js";
import type { PipelineRule } from "./rules.js";

/** By rule. */
export type Counts = readonly number[];

/** So much noise keeps advice from hanging on jobs that happen to end together. */
const NOISE = 0.05;

export class PipelineModel {
  readonly instance: Instance;
  /** For each rule, the counts that are worth trying, rising. */
  readonly choices: readonly (readonly number[])[];
  private readonly draws: { ranks: Float64Array; factors: Float64Array }[] = [];

  constructor(
    tasks: { ids: readonly string[]; graph: Graph },
    readonly rules: readonly PipelineRule[],
    readonly cores: number,
    memory: number | undefined,
    mostThreads: number | undefined,
    private readonly executor: Executor,
  ) {
    const size = tasks.ids.length;
    const [scales, laws, limits] = [
      new Float64Array(size),
      new Array<Law>(size).fill(new PowerLaw(0)),
      [] as OwnLimits[],
    ];
    this.choices = rules.map((rule) => {
      const [least, most] = rangeOf(rule, cores, memory, mostThreads);
      const sizes = Array.from({ length: most - least + 1 }, (_, i) => least + i);
      const law = measuredLaw(new Map(sizes.map((l) => [l, rule.timeOn(l)])));
      rule.tasks.forEach((task, i) => {
        [scales[task], laws[task], limits[task]] = [
          rule.weights[i],
          law,
          { sizes: { min: least, max: most }, memory: rule.memory },
        ];
      });
      let fastest = Infinity;
      const useful = sizes.filter((l) => rule.timeOn(l) < 0.999 * fastest && ((fastest = rule.timeOn(l)), true));
      // Among many threads, only those counts that divide the machine well differ much.
      return useful.filter(
        (l, i) => l <= 16 || i === 0 || i === useful.length - 1 || l === Math.floor(cores / Math.floor(cores / l)),
      );
    });
    const all = {
      ids: [...tasks.ids],
      graph: tasks.graph,
      scales,
      laws,
      limits: gatherLimits(size, (task) => limits[task] ?? {}),
    };
    this.instance = Instance.on(all, cores, { memory });
  }

  /** The mean wall time over some orders of ties, each with its noise. `factors` scales the time of each rule. */
  trial(counts: Counts, draws: number, factors?: readonly number[]): number {
    return this.mean(counts, draws, true, factors);
  }

  /** The same without noise, from schedules that have passed the validator. */
  predict(counts: Counts, draws: number): number {
    return this.mean(counts, draws, false);
  }

  private mean(counts: Counts, draws: number, isTrial: boolean, factors?: readonly number[]): number {
    const { instance } = this;
    const [sizes, times] = [new Int32Array(instance.size).fill(1), new Float64Array(instance.size)];
    this.rules.forEach(({ tasks, weights, timeOn }, rule) => {
      const time = timeOn(counts[rule]) * (factors?.[rule] ?? 1);
      for (let i = 0; i < tasks.length; i++) [sizes[tasks[i]], times[tasks[i]]] = [counts[rule], weights[i] * time];
    });
    const makespans = Array.from({ length: draws }, (_, index) => {
      const { ranks, factors: noise } = this.draw(index);
      const rigid = withDurations(instance, isTrial ? times.map((time, task) => time * noise[task]) : times);
      const scheduler = this.executor(rigid, sizes, ranks);
      return isTrial ? playOut(new Simulation(rigid), scheduler) : execute(rigid, scheduler).makespan;
    });
    return sum(makespans) / draws;
  }

  private draw(index: number): (typeof this.draws)[number] {
    const [random, { scales }] = [randomStream(`advice/${index}`), this.instance];
    return (this.draws[index] ??= {
      ranks: scales.map(() => random()),
      factors: scales.map(() => exp(NOISE * normal(random))),
    });
  }
}

function rangeOf(
  { name, curve, measuredOn, memory: need }: PipelineRule,
  cores: number,
  memory = Infinity,
  mostThreads?: number,
): [number, number] {
  const widest = measuredOn.at(-1) ?? 1;
  let most = Math.min(cores, curve === "unknown" ? widest : (mostThreads ?? 2 * widest));
  const needOn = (l: number): number => (need ? need.base + need.perProcessor * l : 0);
  while (most > 1 && curve !== "unknown" && needOn(most) > memory) most--;
  if (needOn(most) > memory) {
    throw new InputError(
      `the rule ${quote(name)} needs ${Math.ceil(needOn(most))} MiB of memory, and the machine has ${memory}`,
    );
  }
  return [curve === "unknown" ? most : 1, most];
}
