import { largest } from "../../../base/arrays.js";
import { ROUNDING } from "../../../base/tolerance.js";
import { Capacity } from "../../../model/capacity.js";
import type { Instance } from "../../../model/instance.js";
import type { TimedSequence } from "../../../scheduling/sequence.js";
import { Cutset, type Prefix } from "./cutset.js";
import type { Job } from "./problem.js";

/** Beyond so many, what was learnt is dropped to save space. */
const MOST_CUTSETS = 20_000;
const POWERS_OF_TWO = Array.from({ length: 53 }, (_, exponent) => Number(1n << BigInt(exponent)));

/** A way to start one more job. */
interface Choice {
  readonly job: number;
  readonly size: number;
  readonly start: number;
  readonly finish: number;
  /** The finish, and the tail after it. */
  readonly end: number;
}

/**
 * Searches all sequences of jobs and sizes. Among the optimal schedules take the first in the order of their finishes,
 * compared from the latest down. Sorted by start and then by job, it is such a sequence, and no job in it can be made
 * to finish earlier. Every rule below discards only sequences that cannot be that one.
 */
export class BranchAndBound {
  /** By the set of started jobs, as a sum of powers of two. */
  private readonly cutsets = new Map<number, Cutset>();
  private started = 0;
  private stepsLeft = 0;
  /** Roughly the share of the tree that the last run got through. */
  covered = 0;
  private readonly partial: Prefix & { byFinish: number[] };
  private readonly order: number[] = [];
  private readonly size: Int32Array;
  private readonly finish: Float64Array;
  private readonly earliestFinish: Float64Array;
  /** By the number of started jobs: what is free at the last start, and what was free just before it. */
  private readonly free: readonly Capacity[];
  private readonly freeBefore: readonly Capacity[];
  private readonly later: Capacity;

  constructor(
    private readonly instance: Instance,
    private readonly jobs: readonly Job[],
    public best: TimedSequence,
    private readonly lowerBound: number,
  ) {
    this.size = new Int32Array(jobs.length);
    this.finish = new Float64Array(jobs.length);
    this.earliestFinish = new Float64Array(jobs.length);
    this.partial = { size: this.size, finish: this.finish, byFinish: [] };
    this.free = Array.from({ length: jobs.length + 1 }, () => new Capacity(instance));
    this.freeBefore = this.free.map(() => new Capacity(instance));
    this.later = new Capacity(instance);
  }

  /** Whether the search ended within its steps, which proves `best` optimal. */
  run(steps: number): boolean {
    this.stepsLeft = steps;
    this.extend(0);
    return this.stepsLeft >= 0;
  }

  private get target(): number {
    return this.best.makespan * (1 - ROUNDING);
  }

  /** `now` is the last start so far. */
  private extend(now: number): void {
    const { jobs, order, size, finish } = this;
    if (order.length === jobs.length) return this.record();
    // The first to finish comes first.
    const running = this.partial.byFinish.filter((job) => finish[job] > now).reverse();
    const free = this.free[order.length];
    free.reset();
    for (const job of running) free.take(jobs[job].task, size[job]);

    const choices = this.choicesAt(now, running);
    for (let index = 0; index < choices.length; index++) {
      const choice = choices[index];
      this.covered = 0;
      if (this.target <= this.lowerBound) return;
      this.stepsLeft -= jobs.length;
      if (this.stepsLeft < 0) return;
      this.begin(choice);
      if (this.isOpen(choice.start)) {
        this.noteFreeBefore(choice.start, now, running);
        this.extend(choice.start);
      }
      this.undo(choice.job);
      if (this.stepsLeft < 0) {
        this.covered = (index + this.covered) / choices.length;
        return;
      }
    }
  }

  /** The most promising first. */
  private choicesAt(now: number, running: readonly number[]): Choice[] {
    const { jobs, order, size, finish, later, target } = this;
    const freeBefore = this.freeBefore[order.length];
    const last = finish[order[order.length - 1]] > now ? order[order.length - 1] : -1;
    const choices: Choice[] = [];
    let soonest = Infinity;
    jobs.forEach(({ task, after, modes, twin, tail, release }, job) => {
      if (size[job] > 0 || (twin >= 0 && size[twin] === 0) || after.some((before) => size[before] === 0)) return;
      const ready = after.reduce((latest, before) => Math.max(latest, finish[before]), release);
      let start = Math.max(now, ready);
      let released = 0;
      later.copyFrom(this.free[order.length]);
      this.stepsLeft -= modes.length;
      for (const mode of modes) {
        for (; released < running.length && !later.fits(task, mode.size); released++) {
          const other = running[released];
          later.give(jobs[other].task, size[other]);
          start = Math.max(start, finish[other]);
        }
        const end = start + mode.time;
        soonest = Math.min(soonest, end);
        if (end + tail >= target) continue;
        const couldStartEarlier = ready < now && freeBefore.fits(task, mode.size);
        if (start === now && (job < last || couldStartEarlier)) continue;
        choices.push({ job, size: mode.size, start, finish: end, end: end + tail });
      }
    });
    // From `soonest` on, some other job would fit whole into the wait.
    const open = choices.filter((choice) => choice.start < soonest || choice.finish <= soonest);
    return open.sort((a, b) => a.start - b.start || a.end - b.end);
  }

  private begin({ job, size, finish }: Choice): void {
    const { byFinish } = this.partial;
    this.order.push(job);
    this.size[job] = size;
    this.finish[job] = finish;
    this.started += POWERS_OF_TWO[job];
    let place = byFinish.length;
    for (; place > 0 && this.finish[byFinish[place - 1]] < finish; place--) byFinish[place] = byFinish[place - 1];
    byFinish[place] = job;
  }

  private undo(job: number): void {
    const { byFinish } = this.partial;
    for (let place = byFinish.indexOf(job); place + 1 < byFinish.length; place++) byFinish[place] = byFinish[place + 1];
    byFinish.pop();
    this.started -= POWERS_OF_TWO[job];
    this.size[job] = 0;
    this.order.pop();
  }

  /** For the job that has just begun at `start`. `running` are those that ran at the start before it, `now`. */
  private noteFreeBefore(start: number, now: number, running: readonly number[]): void {
    const depth = this.order.length;
    const freeBefore = this.freeBefore[depth];
    if (start === now) return freeBefore.copyFrom(this.freeBefore[depth - 1]);
    freeBefore.copyFrom(this.free[depth - 1]);
    for (const job of running) if (this.finish[job] < start) freeBefore.give(this.jobs[job].task, this.size[job]);
  }

  private isOpen(now: number): boolean {
    const { cutsets, started, partial } = this;
    if (!this.canImprove(now)) return false;
    let cutset = cutsets.get(started);
    if (!cutset) {
      if (cutsets.size === MOST_CUTSETS) cutsets.clear();
      cutsets.set(started, (cutset = new Cutset(this.instance, this.jobs)));
    }
    const isOpen = !cutset.isHopeless(partial, now, this.target - now) && !cutset.isDominated(partial, now);
    this.stepsLeft -= cutset.steps;
    cutset.steps = 0;
    return isOpen;
  }

  /** Each job must fit between its earliest start and its tail, and the work that this forces must fit the machine. */
  private canImprove(now: number): boolean {
    const { jobs, size, finish, earliestFinish, target } = this;
    let work = 0;
    for (let job = 0; job < jobs.length; job++) {
      const { after, modes, fastest, tail } = jobs[job];
      if (size[job] > 0) {
        earliestFinish[job] = finish[job];
        if (finish[job] + tail >= target) return false;
        if (finish[job] > now) work += size[job] * (finish[job] - now);
        continue;
      }
      let start = Math.max(now, jobs[job].release);
      for (const before of after) start = Math.max(start, earliestFinish[before]);
      let mode = 0;
      while (mode < modes.length && start + modes[mode].time + tail >= target) mode++;
      if (mode === modes.length) return false;
      work += modes[mode].leastWork;
      earliestFinish[job] = start + fastest;
    }
    return now + work / this.instance.processors < target;
  }

  private record(): void {
    const allotment = new Int32Array(this.instance.size);
    this.jobs.forEach(({ task }, job) => (allotment[task] = this.size[job]));
    this.best = {
      order: this.order.map((job) => this.jobs[job].task),
      allotment,
      makespan: Math.max(...this.finish, largest(this.instance.releases ?? [])),
    };
  }
}
