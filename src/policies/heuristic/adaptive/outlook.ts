import { slabFloats, slabInts } from "../../../base/slab.js";
import { NONE, TaskHeap } from "../../../base/task-heap.js";
import { isBelow, isSame, SOLVER_ROUNDING } from "../../../base/tolerance.js";
import type { EngineEvent } from "../../../engine/scheduler.js";
import { Capacity } from "../../../model/capacity.js";
import type { Guide } from "./guide.js";

/** Of its estimated time, a task that is overdue is taken to have this share left, for each unit of error. */
const OVERDUE = 0.6;

/** What is ready, what is running, and how long the rest should take, as far as the estimates tell. */
export class Outlook {
  /** That of the last event, less what has been started since. */
  readonly free: Capacity;
  readyCount = 0;
  /** The processors that the ready tasks want. */
  demand = 0;
  /** And what they would then hold of each resource. */
  private readonly wanted: number[];
  /** The mean relative error of the estimates of the attempts that have ended. */
  error = 0;
  /** As of the last look(): the time that the rest will take, and by what share that exceeds its work / m. */
  horizon = 0;
  pressure = 0;
  /** Likewise: that work / m, and the part of it that belongs to the ready and the running tasks. */
  area = 0;
  nearArea = 0;
  /** The first that is expected to end is last. */
  readonly running: number[] = [];
  /** 0 unless a task is running. */
  readonly sizes: Int32Array;
  private now = 0;
  private endedCount = 0;
  /** Of the attempts that have not started: those of all tasks, and those of the ready and the running ones. */
  private workLeft: number;
  private nearWork = 0;
  /** Σ size·end over the running tasks. */
  private committed = 0;
  private readonly began: Float64Array;
  /** 0 while a task waits, for its first attempt or for another. */
  private readonly ends: Float64Array;
  /** It may still hold tasks that another scheduler has started. */
  private readonly ready = new TaskHeap(SOLVER_ROUNDING);
  /** By task: 1 while it is in that heap. */
  private readonly isQueued: Int32Array;
  /** The latest end of a path through a running task, and that task. It is NONE while that is not known. */
  private longestEnd = -Infinity;
  private longest = NONE;

  constructor(
    private readonly guide: Guide,
    private readonly fastPathWeight: number,
  ) {
    const { size } = guide.instance;
    this.free = new Capacity(guide.instance);
    this.wanted = guide.instance.resources.map(() => 0);
    this.workLeft = guide.totalWork;
    this.sizes = slabInts(size);
    this.began = slabFloats(size);
    this.ends = slabFloats(size);
    this.isQueued = slabInts(size);
  }

  /** The share of the ready tasks that the free resources could hold. */
  get admitted(): number {
    const { wanted, free } = this;
    let share = 1;
    for (let index = 0; index < wanted.length; index++) {
      if (!isBelow(free.room(index), wanted[index], SOLVER_ROUNDING)) continue;
      // It is a running sum, which rounding can leave a little below 0.
      share = Math.min(share, Math.max(0, free.amounts[index]) / wanted[index]);
    }
    return share;
  }

  observe({ time, free, ready, finished, failed }: EngineEvent): void {
    this.now = time;
    this.free.copyFrom(free);
    for (let index = 0; index < finished.length; index++) {
      if (this.sizes[finished[index]] > 0) this.finish(finished[index]);
    }
    for (let index = 0; index < failed.length; index++) this.fail(failed[index]);
    for (let index = 0; index < ready.length; index++) {
      const task = ready[index];
      this.putBack(task);
      this.demand += this.guide.want[task];
      this.countWanted(task, 1);
      this.readyCount++;
      this.nearWork += this.guide.work[task] + this.guide.retryWork(task);
    }
  }

  private finish(task: number): void {
    this.endAttempt(task);
    this.workLeft -= this.guide.retryWork(task);
  }

  /** All of its work is still to do, and no less of it for the attempts that it has had. */
  private fail(task: number): void {
    this.endAttempt(task);
    this.ends[task] = 0;
    this.workLeft += this.guide.work[task];
  }

  private endAttempt(task: number): void {
    const { now, running } = this;
    const end = this.ends[task];
    const miss = isSame(now, end, SOLVER_ROUNDING) ? 0 : Math.abs(now - end) / ((now + end) / 2 - this.began[task]);
    this.endedCount++;
    this.error += (miss - this.error) / this.endedCount;
    this.committed -= this.sizes[task] * end;
    this.nearWork -= this.guide.retryWork(task);
    this.sizes[task] = 0;
    if (task === this.longest) this.longest = NONE;
    for (let moved = running.pop()!, place = running.length - 1; moved !== task; place--) {
      const next = running[place];
      running[place] = moved;
      moved = next;
    }
  }

  look(): void {
    const { guide, now } = this;
    const m = guide.instance.processors;
    if (this.longest === NONE) this.findLongest();
    const first = this.firstReady();
    const path = Math.max(guide.tail[first], this.longestEnd - now);
    const runningWork = Math.max(0, this.committed - (m - this.free.processors) * now);
    this.area = (Math.max(this.workLeft, guide.work[first]) + runningWork) / m;
    this.nearArea = (Math.max(this.nearWork, guide.work[first]) + runningWork) / m;
    this.horizon = Math.max(path, this.area);
    this.pressure = this.horizon / this.area - 1;
  }

  /** The most urgent ready task, which must then be started or put back. */
  takeReady(): number {
    this.firstReady();
    return this.dequeue();
  }

  private dequeue(): number {
    const task = this.ready.removeFirst();
    this.isQueued[task] = 0;
    return task;
  }

  private firstReady(): number {
    const { ready, ends } = this;
    // Another scheduler may have started some.
    while (ends[ready.first] > 0) this.dequeue();
    return ready.first;
  }

  putBack(task: number): void {
    const { tail, fastTail } = this.guide;
    if (this.isQueued[task]) return;
    this.isQueued[task] = 1;
    this.ready.add(tail[task] + this.fastPathWeight * fastTail[task], task);
  }

  start(task: number, size: number): void {
    const { guide, running, ends } = this;
    const end = this.now + guide.times.time(task, size);
    ends[task] = end;
    this.began[task] = this.now;
    this.sizes[task] = size;
    this.free.take(task, size);
    this.countWanted(task, -1);
    this.committed += size * end;
    this.workLeft -= guide.work[task];
    this.nearWork -= guide.work[task];
    this.readyCount--;
    this.demand = this.readyCount > 0 ? this.demand - guide.want[task] : 0;
    if (this.longest !== NONE) this.notePath(task);
    let place = running.length;
    running.push(task);
    for (; place > 0 && ends[running[place - 1]] < end; place--) running[place] = running[place - 1];
    running[place] = task;
  }

  /** Of a running task. */
  timeLeft(task: number): number {
    return Math.max(this.ends[task] - this.now, OVERDUE * this.error * (this.ends[task] - this.began[task]));
  }

  private countWanted(task: number, sign: number): void {
    const { wanted, free, guide } = this;
    for (let index = 0; index < wanted.length; index++) {
      wanted[index] += sign * free.resources[index].demand(task, guide.want[task]);
    }
  }

  private findLongest(): void {
    const { running } = this;
    this.longestEnd = -Infinity;
    for (let index = 0; index < running.length; index++) this.notePath(running[index]);
  }

  private notePath(task: number): void {
    const end = this.ends[task] + this.guide.tail[task] - this.guide.durations[task];
    if (end <= this.longestEnd) return;
    this.longestEnd = end;
    this.longest = task;
  }
}
