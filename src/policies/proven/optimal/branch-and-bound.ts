import { largest } from "../../../base/arrays.js";
import { ROUNDING } from "../../../base/tolerance.js";
import type { Instance } from "../../../model/instance.js";
import type { TimedSequence } from "../../../scheduling/sequence.js";
import type { Job } from "./problem.js";

/**
 * Searches all sequences of jobs and sizes. Among the optimal schedules take one with the least sum of finishes:
 * sorted by start and then by job, it is such a sequence, and no job in it can be made to finish earlier.
 * Every rule below discards only sequences that cannot be that one.
 */
export class BranchAndBound {
  private readonly order: number[] = [];
  private readonly size: Int32Array;
  private readonly finish: Float64Array;
  private readonly earliestFinish: Float64Array;

  constructor(
    private readonly instance: Instance,
    private readonly jobs: readonly Job[],
    public best: TimedSequence,
    private readonly lowerBound: number,
    private stepsLeft: number,
  ) {
    this.size = new Int32Array(jobs.length);
    this.finish = new Float64Array(jobs.length);
    this.earliestFinish = new Float64Array(jobs.length);
  }

  /** Whether the search ended within its steps, which proves `best` optimal. */
  run(): boolean {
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
    const running = order.filter((job) => finish[job] > now).sort((a, b) => finish[a] - finish[b]);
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

    for (const choice of choices.sort((a, b) => a.start - b.start || a.end - b.end)) {
      // From here on, some other job would fit whole into the wait.
      if (choice.start >= soonest && choice.finish > soonest) continue;
      if (this.target <= this.lowerBound || (this.stepsLeft -= jobs.length) < 0) return;
      order.push(choice.job);
      size[choice.job] = choice.size;
      finish[choice.job] = choice.finish;
      if (this.canImprove(choice.start)) this.extend(choice.start, choice.freeBefore, choice.roomBefore);
      size[choice.job] = 0;
      order.pop();
    }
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
