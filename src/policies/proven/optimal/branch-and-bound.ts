import { largest } from "../../../base/arrays.js";
import { ROUNDING } from "../../../base/tolerance.js";
import type { Instance } from "../../../model/instance.js";
import type { TimedSequence } from "../../../scheduling/sequence.js";
import { Cutset, type Prefix } from "./cutset.js";
import type { Job } from "./problem.js";

/** Beyond so many, what was learnt is dropped to save memory. */
const MOST_CUTSETS = 20_000;
const POWERS_OF_TWO = Array.from({ length: 53 }, (_, exponent) => Number(1n << BigInt(exponent)));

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
  }

  /** Whether the search ended within its steps, which proves `best` optimal. */
  run(steps: number): boolean {
    this.stepsLeft = steps;
    this.extend(0, 0, 0);
    return this.stepsLeft >= 0;
  }

  private get target(): number {
    return this.best.makespan * (1 - ROUNDING);
  }

  /** `now` is the last start so far, and `freeBefore` the processors that were idle just before it. */
  private extend(now: number, freeBefore: number, roomBefore: number): void {
    const { jobs, order, size, finish } = this;
    if (order.length === jobs.length) return this.record();
    const { byFinish } = this.partial;
    const running = byFinish.filter((job) => finish[job] > now).reverse();
    const free = running.reduce((idle, job) => idle - size[job], this.instance.processors);
    const held = (job: number): number => this.instance.memory(jobs[job].task, size[job]);
    const room = running.reduce((left, job) => left - held(job), this.instance.memoryLimit + this.instance.memorySlack);
    const last = finish[order[order.length - 1]] > now ? order[order.length - 1] : -1;

    const choices: {
      job: number;
      size: number;
      start: number;
      finish: number;
      freeBefore: number;
      roomBefore: number;
      end: number;
    }[] = [];
    let soonest = Infinity;
    jobs.forEach(({ after, modes, twin, tail, release }, job) => {
      if (size[job] > 0 || (twin >= 0 && size[twin] === 0) || after.some((before) => size[before] === 0)) return;
      const ready = after.reduce((latest, before) => Math.max(latest, finish[before]), release);
      let [start, idle, left, released] = [Math.max(now, ready), free, room, 0];
      this.stepsLeft -= modes.length;
      for (const mode of modes) {
        while (idle < mode.size || (left < mode.memory && released < running.length)) {
          left += held(running[released]);
          start = Math.max(start, finish[running[released]]);
          idle += size[running[released++]];
        }
        const end = start + mode.time;
        soonest = Math.min(soonest, end);
        const couldStartEarlier = ready < now && mode.size <= freeBefore && mode.memory <= roomBefore;
        if (end + tail >= this.target || (start === now && (job < last || couldStartEarlier))) continue;
        const idleBefore =
          start === now
            ? freeBefore
            : running.reduce((sum, other) => sum + (finish[other] < start ? size[other] : 0), free);
        choices.push({
          job,
          size: mode.size,
          start,
          finish: end,
          freeBefore: idleBefore,
          roomBefore:
            start === now
              ? roomBefore
              : running.reduce((sum, other) => sum + (finish[other] < start ? held(other) : 0), room),
          end: end + tail,
        });
      }
    });

    // From `soonest` on, some other job would fit whole into the wait.
    const open = choices.filter((choice) => choice.start < soonest || choice.finish <= soonest);
    open.sort((a, b) => a.start - b.start || a.end - b.end);
    for (let index = 0; index < open.length; index++) {
      const choice = open[index];
      this.covered = 0;
      if (this.target <= this.lowerBound || (this.stepsLeft -= jobs.length) < 0) return;
      order.push(choice.job);
      size[choice.job] = choice.size;
      finish[choice.job] = choice.finish;
      this.started += POWERS_OF_TWO[choice.job];
      let place = byFinish.length;
      for (; place > 0 && finish[byFinish[place - 1]] < choice.finish; place--) byFinish[place] = byFinish[place - 1];
      byFinish[place] = choice.job;
      if (this.isOpen(choice.start)) this.extend(choice.start, choice.freeBefore, choice.roomBefore);
      for (; place + 1 < byFinish.length; place++) byFinish[place] = byFinish[place + 1];
      byFinish.pop();
      this.started -= POWERS_OF_TWO[choice.job];
      size[choice.job] = 0;
      order.pop();
      if (this.stepsLeft < 0) return void (this.covered = (index + this.covered) / open.length);
    }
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
