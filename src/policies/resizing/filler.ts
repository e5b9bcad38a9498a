// Keeps the processors with the tasks that have the best claim to them, and touches only those that change.
import { NONE } from "../../base/task-heap.js";
import { SOLVER_ROUNDING } from "../../base/tolerance.js";
import type { Scheduler, EngineEvent, Start } from "../../engine/scheduler.js";
import { Progress } from "../../engine/progress.js";
import { Capacity } from "../../model/capacity.js";
import { allot, type Instance } from "../../model/instance.js";
import { Precedence } from "../../scheduling/ready/queue.js";
import { ReadyTasks } from "../../scheduling/ready/ready-tasks.js";
import { Ranking } from "./ranking.js";

/** Running tasks whose claims are worked out afresh at each event, in turn. */
const REVIEWED = 6;

/** The tiers of claims. One to processors that a task wants goes before any to spare ones. */
const SPARE = 0;
const WANTED = 1;

/** A task's claim to grow to `goal`. */
interface Bid {
  readonly task: number;
  readonly goal: number;
  readonly tier: number;
  readonly claim: number;
}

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
  private readonly waiting: ReadyTasks;
  /** Running tasks by their claim to the next processors, and by how weak their claim to their last is. */
  private readonly claims: Ranking;
  private readonly weakest: Ranking;
  private readonly places: Int32Array;
  private readonly free: Capacity;
  private turn = 0;

  // What has happened so far in one decision.
  private readonly touched = new Set<number>();
  private readonly grown = new Set<number>();
  private readonly shrunk = new Set<number>();
  private readonly passed: number[] = [];
  /** The first waiting task that needs no more than `widest` processors. It is out of the queue while it bids. */
  private newcomer = NONE;
  private widest = 0;

  constructor(protected readonly instance: Instance) {
    const { size } = instance;
    this.progress = new Progress(instance);
    this.sizes = new Int32Array(size);
    this.places = new Int32Array(size);
    this.urgencies = new Float64Array(size);
    this.fastest = allot(instance, (task) => instance.fastestSize(task));
    this.smallest = allot(instance, (task) => instance.smallestSize(task));
    this.waiting = new ReadyTasks(instance, this.smallest, new Precedence(this.urgencies, SOLVER_ROUNDING));
    this.free = new Capacity(instance);
    this.claims = new Ranking(size);
    this.weakest = new Ranking(size);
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

  decide({ time, free, ready, finished, failed }: EngineEvent): Start[] {
    const { sizes, progress, touched } = this;
    this.now = time;
    this.free.copyFrom(free);
    for (const task of finished) if (sizes[task] > 0) this.leave(task);
    for (const task of failed) {
      this.leave(task);
      progress.forget(task);
    }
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
    if (above > size) claims.set(task, size < want ? WANTED : SPARE, this.claim(task, size, above));
    else claims.remove(task);
    if (below < size) weakest.set(task, size > want ? -SPARE : -WANTED, -this.claim(task, below, size));
    else weakest.remove(task);
  }

  /** Serves the best claim, again and again, from free processors or else from the weakest holder. */
  private fill(): void {
    this.widest = this.instance.processors;
    this.callNewcomer();
    for (let bid = this.bestBid(); bid; bid = this.bestBid()) {
      if (this.growIntoFree(bid) || this.shrinkWeakestFor(bid)) continue;
      // The best claim has failed against the weakest holder, so all others would too.
      if (this.free.processors === 0 && this.weakest.first !== bid.task) break;
      this.passOver(bid);
    }
    if (this.newcomer !== NONE) this.waiting.add(this.newcomer);
    for (const task of this.passed) if (this.sizes[task] > 0) this.rank(task);
    this.passed.length = 0;
    this.grown.clear();
    this.shrunk.clear();
  }

  private callNewcomer(): void {
    this.newcomer = this.widest > 0 ? this.waiting.take(this.free, this.widest) : NONE;
  }

  /** That of the first running task, or of the newcomer, who wins a tie. */
  private bestBid(): Bid | undefined {
    const { claims, newcomer } = this;
    const task = claims.first;
    const running = task === NONE ? undefined : this.bidOf(task, claims.tiers[task], claims.keys[task]);
    if (newcomer === NONE) return running;
    const goal = this.above(newcomer, 0, this.want(newcomer));
    const claim = this.claim(newcomer, 0, goal);
    if (running?.tier === WANTED && beats(running.claim, claim, 0)) return running;
    return { task: newcomer, goal, tier: WANTED, claim };
  }

  private bidOf(task: number, tier: number, claim: number): Bid {
    return { task, goal: this.above(task, this.sizes[task], this.want(task)), tier, claim };
  }

  private growIntoFree({ task, goal }: Bid): boolean {
    const { free } = this;
    const size = this.sizes[task];
    if (size > 0) free.give(task, size);
    const most = free.largestSize(task, goal);
    if (size > 0) free.take(task, size);
    const reached = most > size ? this.instance.fastestSize(task, most) : size;
    if (reached <= size) return false;
    this.grown.add(task);
    this.resize(task, reached);
    if (task === this.newcomer) this.callNewcomer();
    return true;
  }

  private shrinkWeakestFor(bid: Bid): boolean {
    const { sizes } = this;
    const loser = this.weakest.first;
    const lacksProcessors = sizes[bid.task] + this.free.processors < bid.goal;
    if (loser === NONE || loser === bid.task || !lacksProcessors || !this.outbids(bid, loser)) return false;
    this.shrunk.add(loser);
    this.resize(loser, this.below(loser, sizes[loser], this.want(loser)));
    if (sizes[loser] === 0) this.wait(loser);
    if (this.newcomer === NONE) this.callNewcomer();
    return true;
  }

  /** Within a tier, none that has grown gives up and none that has shrunk takes. So fill() ends. */
  private outbids({ task, tier, claim }: Bid, loser: number): boolean {
    const { weakest } = this;
    const loserTier = -weakest.tiers[loser];
    if (tier !== loserTier) return tier > loserTier;
    return beats(claim, -weakest.keys[loser], this.margin) && !this.grown.has(loser) && !this.shrunk.has(task);
  }

  /** Sets a bid that cannot be served aside, until this decision is over. */
  private passOver({ task }: Bid): void {
    if (task === this.newcomer) {
      this.waiting.add(task);
      this.widest = Math.min(this.widest - 1, this.free.processors);
      this.callNewcomer();
    } else {
      this.claims.remove(task);
      this.passed.push(task);
    }
  }

  /** The next size that is faster, by about a stride, without passing the want. */
  private above(task: number, size: number, want: number): number {
    const { instance } = this;
    const limit = size < want ? want : this.fastest[task];
    let next = instance.fastestSize(task, Math.min(limit, size + this.stride(size)));
    let tried = size;
    while (next <= size && tried < limit) {
      tried = instance.sizeAbove(task, tried);
      next = instance.fastestSize(task, tried);
    }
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
    if (last !== task) {
      running[places[task]] = last;
      places[last] = places[task];
    }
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
