// What the search has learnt about the partial schedules that have started one and the same set of jobs.
import { solveAreas } from "../../../allotment/tight/bound.js";
import { EdgeList, Graph } from "../../../model/graph.js";
import type { Instance } from "../../../model/instance.js";
import { PowerLaw } from "../../../model/speedup/laws.js";
import { gatherLimits, ownLimits } from "../../../model/json/stated-limits.js";
import type { Job } from "./problem.js";

/** By job. A job that has not started has the size 0. */
export interface Prefix {
  readonly size: Int32Array;
  readonly finish: Float64Array;
  /** The started jobs, from the latest finish to the earliest. */
  readonly byFinish: readonly number[];
}

/** The rest takes at least `fixed` + Σ (perTime + perWork·size)·(time left) over the running jobs. */
interface Cut {
  readonly fixed: number;
  readonly perTime: Float64Array;
  readonly perWork: Float64Array;
}

const MOST_KEPT = 48;
/** A cut costs as much as a thousand looks at it, so the next is made after so many times as many misses. */
const [FIRST_CUT, CUT_SPACING] = [8, 1.25];
const RIGID = new PowerLaw(0);

export class Cutset {
  /** The steps that it has used since they were last collected. */
  steps = 0;
  private readonly cuts: Cut[] = [];
  private readonly kept: Prefix[] = [];
  private misses = 0;
  private nextCut = FIRST_CUT;

  constructor(
    private readonly instance: Instance,
    private readonly jobs: readonly Job[],
  ) {}

  /** Whether the tight bound of what is left shows that it takes at least `limit` from `now`. */
  isHopeless(partial: Prefix, now: number, limit: number): boolean {
    const { cuts } = this;
    for (let i = 0; i < cuts.length; i++) {
      if (this.valueOf(cuts[i], partial, now) < limit) continue;
      if (i > 0) [cuts[i - 1], cuts[i]] = [cuts[i], cuts[i - 1]];
      return true;
    }
    if (++this.misses < this.nextCut) return false;
    this.nextCut *= CUT_SPACING;
    cuts.push(this.cutAt(partial, now, limit));
    return this.valueOf(cuts.at(-1)!, partial, now) >= limit;
  }

  /** Whether one that was seen before holds no more of the machine from `now` on, and has earlier finishes. */
  isDominated(partial: Prefix, now: number): boolean {
    const { kept } = this;
    const { size, finish, byFinish } = partial;
    for (let k = kept.length - 1; k >= 0; k--) {
      const other = kept[k];
      let i = 0;
      for (; i < byFinish.length && other.finish[other.byFinish[i]] > now; i++) {
        const job = other.byFinish[i];
        if (other.finish[job] > finish[job] || other.size[job] > size[job]) break;
      }
      this.steps += 1 + i;
      if (i < byFinish.length && other.finish[other.byFinish[i]] > now) continue;
      for (i = 0; i < byFinish.length && other.finish[other.byFinish[i]] === finish[byFinish[i]];) i++;
      if (i === byFinish.length || other.finish[other.byFinish[i]] > finish[byFinish[i]]) continue;
      kept.push(...kept.splice(k, 1));
      return true;
    }
    if (kept.push({ size: size.slice(), finish: finish.slice(), byFinish: byFinish.slice() }) > MOST_KEPT) kept.shift();
    this.steps += 4 * size.length;
    return false;
  }

  private valueOf({ fixed, perTime, perWork }: Cut, { size, finish, byFinish }: Prefix, now: number): number {
    let value = fixed;
    for (let i = 0; i < byFinish.length && finish[byFinish[i]] > now; i++) {
      const job = byFinish[i];
      value += (perTime[job] + perWork[job] * size[job]) * (finish[job] - now);
    }
    this.steps += 2;
    return value;
  }

  /** A flow certifies any times, so the one that is best for this schedule bounds all others of the set too. */
  private cutAt(partial: Prefix, now: number, about: number): Cut {
    const { instance, jobs } = this;
    const { size, finish } = partial;
    const edges = new EdgeList();
    jobs.forEach(({ after }, job) => size[job] > 0 || after.forEach((before) => edges.add(before, job)));
    const rest = instance.withTasks({
      ids: jobs.map(({ task }) => instance.ids[task]),
      graph: Graph.from(jobs.length, edges),
      scales: Float64Array.from(jobs, ({ task }, job) =>
        size[job] > 0 ? Math.max(0, finish[job] - now) : instance.scales[task],
      ),
      laws: jobs.map(({ task }, job) => (size[job] > 0 ? RIGID : instance.laws[task])),
      limits: gatherLimits(jobs.length, (job) =>
        size[job] > 0
          ? { sizes: { min: size[job], max: size[job] } }
          : { ...ownLimits(instance.limits, jobs[job].task), release: undefined },
      ),
    });
    const { value, certificate, used } = solveAreas(rest, about);
    const total = certificate.total || 1;
    const cut = {
      fixed: 0,
      perTime: certificate.tasks.map((flow) => flow / total),
      perWork: used.map((flow) => flow / total / instance.processors),
    };
    this.steps += 200 * jobs.length * jobs.length;
    return { ...cut, fixed: value * (1 - 1e-13) - this.valueOf(cut, partial, now) };
  }
}
