// Keeps the processors with the tasks that have the best claim to them, and touches only those that change.
import { NONE } from "../../base/task-heap.js";
import { SOLVER_ROUNDING } from "../../base/tolerance.js";
import type { Scheduler, EngineEvent, Start } from "../../engine/scheduler.js";
import { Progress } from "../../engine/progress.js";
import { Capacity } from "../../model/capacity.js";
import { allot, type Instance } from "../../model/instance.js";
import { Precedence, type ReadyQueue } from "../../scheduling/ready/queue.js";
import { readyTasks } from "../../scheduling/ready/ready-tasks.js";
import { Ranking } from "./ranking.js";

/** Running tasks whose claims are worked out afresh at each event, in turn. */
const REVIEWED = 6;

export abstract class Filler implements Scheduler {
  protected readonly progress: Progress;
  protected now = 0;
  /** A claim must be better by so much to take processors from another. */
  protected margin = 0;
  protected readonly running: number[] = [];
  /** The sizes so far in this decision. */
  private readonly sizes: Int32Array;
  private readonly fastest: Int32Array;
  private readonly smallest: Int32Array;
  private readonly urgencies: Float64Array;
  private readonly waiting: ReadyQueue;
  /** Running tasks by their claim to the next processors, and by how weak their claim to their last is. */
  private readonly claims: Ranking;
  private readonly weakest: Ranking;
  private readonly places: Int32Array;
  private readonly touched = new Set<number>();
  private readonly free: Capacity;
  private turn = 0;

  constructor(protected readonly instance: Instance) {
    const { size } = instance;
    this.progress = new Progress(instance);
    [this.sizes, this.places, this.urgencies] = [new Int32Array(size), new Int32Array(size), new Float64Array(size)];
    this.fastest = allot(instance, (task) => instance.fastestSize(task));
    this.smallest = allot(instance, (task) => instance.smallestSize(task));
    this.waiting = readyTasks(instance, this.smallest, new Precedence(this.urgencies, SOLVER_ROUNDING));
    this.free = new Capacity(instance);
    [this.claims, this.weakest] = [new Ranking(size), new Ranking(size)];
  }

  /** No task gets more than this while another has less. */
  protected abstract want(task: number): number;
  /** The order among the tasks that hold nothing. */
  protected abstract urgency(task: number): number;
  /** The strength of a task's claim to grow between two sizes. */
  protected abstract claim(task: number, from: number, to: number): number;
  /** How many processors change hands at once, at a size. */
  protected abstract stride(size: number): number;
  /** Whether a running task should be left as it is. */
  protected isSettled?(task: number): boolean;
  protected changed?(task: number): void;
  /** The running tasks whose claims or wants have changed by themselves. */
  protected review?(): void;

  decide({ time, free, ready, finished }: EngineEvent): Start[] {
    const { sizes, progress, touched } = this;
    this.now = time;
    this.free.copyFrom(free);
    for (const task of finished) if (sizes[task] > 0) this.leave(task);
    for (const task of ready) this.wait(task);
    this.review?.();
    this.fill();
    const starts: Start[] = [];
    for (const task of touched) {
      if (sizes[task] !== progress.sizes[task]) {
        starts.push({ task, processors: sizes[task] });
        progress.change(task, sizes[task], time);
        this.changed?.(task);
      }
      if (sizes[task] > 0 && this.isSettled?.(task)) this.rank(task);
    }
    touched.clear();
    return starts;
  }

  protected reviewInTurn(): void {
    const { running } = this;
    for (let i = Math.min(running.length, REVIEWED); i > 0; i--) this.rank(running[++this.turn % running.length]);
  }

  protected rank(task: number): void {
    const { claims, weakest } = this;
    const size = this.sizes[task];
    const isSettled = this.progress.sizes[task] === size && this.isSettled?.(task);
    const want = this.want(task);
    const above = isSettled ? size : this.above(task, size, want);
    const below = isSettled ? size : this.below(task, size, want);
    if (above > size) claims.set(task, +(size < want), this.claim(task, size, above));
    else claims.remove(task);
    if (below < size) weakest.set(task, +(size > want), -this.claim(task, below, size));
    else weakest.remove(task);
  }

  private fill(): void {
    const { claims, weakest, sizes, instance, waiting } = this;
    const [grown, shrunk, passed] = [new Set<number>(), new Set<number>(), [] as number[]];
    let room = instance.processors;
    let next = waiting.take(this.free, room);
    for (;;) {
      let task = claims.first;
      const first = next === NONE ? -Infinity : this.claim(next, 0, this.above(next, 0, this.want(next)));
      const isNew = next !== NONE && (task === NONE || claims.tiers[task] === 0 || !beats(claims.keys[task], first, 0));
      if (isNew) task = next;
      if (task === NONE) break;
      const [size, tier, key] = [sizes[task], isNew ? 1 : claims.tiers[task], isNew ? first : claims.keys[task]];
      const goal = this.above(task, size, this.want(task));
      if (size > 0) this.free.give(task, size);
      const most = this.free.largestSize(task, goal);
      if (size > 0) this.free.take(task, size);
      const reached = most > size ? instance.fastestSize(task, most) : size;
      if (reached > size) {
        grown.add(task);
        this.resize(task, reached);
        if (isNew) next = waiting.take(this.free, room);
        continue;
      }
      // Within a tier, none that has grown gives up and none that has shrunk takes. So the loop ends.
      const loser = weakest.first;
      const loserTier = loser === NONE ? 2 : 1 - weakest.tiers[loser];
      const mayTake =
        loser !== task &&
        size + this.free.processors < goal &&
        (tier === loserTier
          ? beats(key, -weakest.keys[loser], this.margin) && !grown.has(loser) && !shrunk.has(task)
          : tier > loserTier);
      if (mayTake) {
        shrunk.add(loser);
        this.resize(loser, this.below(loser, sizes[loser], this.want(loser)));
        if (sizes[loser] === 0) this.wait(loser);
        if (next === NONE) next = waiting.take(this.free, room);
      } else if (this.free.processors === 0 && loser !== task) break;
      else if (isNew) {
        waiting.add(next);
        room = Math.min(room - 1, this.free.processors);
        next = room > 0 ? waiting.take(this.free, room) : NONE;
      } else {
        claims.remove(task);
        passed.push(task);
      }
    }
    if (next !== NONE) waiting.add(next);
    for (const task of passed) if (sizes[task] > 0) this.rank(task);
  }

  /** The next size that is faster, by about a stride, without passing the want. */
  private above(task: number, size: number, want: number): number {
    const { instance } = this;
    const limit = size < want ? want : this.fastest[task];
    let next = instance.fastestSize(task, Math.min(limit, size + this.stride(size)));
    for (let l = size; next <= size && l < limit;) next = instance.fastestSize(task, (l = instance.sizeAbove(task, l)));
    return next;
  }

  /** A paused task would keep its resources, so where one is scarce none is paused. */
  private below(task: number, size: number, want: number): number {
    if (size === this.smallest[task]) return this.instance.scarce.length > 0 ? size : 0;
    return this.instance.fastestSize(task, Math.max(size > want ? want : 1, size - this.stride(size)));
  }

  private resize(task: number, size: number): void {
    const { free, sizes } = this;
    const old = sizes[task];
    if (old > 0) free.give(task, old);
    if (size > 0) free.take(task, size);
    this.touched.add(task);
    if (size === 0) return this.leave(task);
    if (old === 0) this.places[task] = this.running.push(task) - 1;
    sizes[task] = size;
    this.rank(task);
  }

  private wait(task: number): void {
    this.urgencies[task] = this.urgency(task);
    this.waiting.add(task);
  }

  private leave(task: number): void {
    const { running, places } = this;
    const last = running.pop()!;
    if (last !== task) places[(running[places[task]] = last)] = places[task];
    this.sizes[task] = 0;
    this.claims.remove(task);
    this.weakest.remove(task);
  }

  protected isRunning(task: number): boolean {
    return this.sizes[task] > 0;
  }
}

function beats(claim: number, other: number, margin: number): boolean {
  return claim > other + margin + SOLVER_ROUNDING * Math.abs(other);
}
