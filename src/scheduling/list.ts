// LIST, the paper's Table 1: at each event, start every ready task that fits, in order of priority.
import { quote } from "../base/errors.js";
import { slabFloats, slabInts } from "../base/slab.js";
import { ROUNDING } from "../base/tolerance.js";
import type { EngineEvent, Scheduler } from "../engine/scheduler.js";
import type { Capacity } from "../model/capacity.js";
import { allot, durationsUnder, type Allotment, type Instance } from "../model/instance.js";
import { remainingPaths } from "../model/paths.js";
import { Precedence, type TieOrder } from "./ready/queue.js";
import { ReadyTasks } from "./ready/ready-tasks.js";
import { TakeWhatFits } from "./take-what-fits.js";

export const PRIORITIES = ["longest-path", "arrival", "longest-task"] as const;
export type Priority = (typeof PRIORITIES)[number];

/** Each task runs on the size that it is granted. */
export function listSchedule(
  instance: Instance,
  wanted: Allotment,
  priority: Priority | ArrayLike<number> = "longest-path",
  ties?: TieOrder,
): Scheduler {
  const sizes = allot(instance, (task) => grantedSize(instance, task, wanted[task]));
  if (priority === "arrival") return new ArrivalList(instance, (task) => sizes[task], ties);
  // A user's whole numbers may pack several keys into their digits, and have no rounding to forgive.
  const tolerance = typeof priority !== "string" && Array.from(priority).every(Number.isSafeInteger) ? 0 : ROUNDING;
  const precedence = new Precedence(urgencies(instance, sizes, priority), tolerance, ties);
  return new GivenList(instance, sizes, precedence, wanted, typeof priority === "string" ? undefined : priority);
}

function grantedSize(instance: Instance, task: number, size: number): number {
  if (Number.isInteger(size) && size >= 1 && size <= instance.processors) return instance.granted(task, size);
  throw new RangeError(`task ${quote(instance.ids[task])} is allotted ${size} of ${instance.processors} processors`);
}

function urgencies(instance: Instance, sizes: Allotment, priority: Priority | ArrayLike<number>): Float64Array {
  if (priority === "longest-task") return durationsUnder(instance, sizes);
  if (priority === "longest-path") return remainingPaths(instance.graph, durationsUnder(instance, sizes));
  if (typeof priority !== "string" && priority.length === instance.size) return Float64Array.from(priority);
  throw new RangeError(`a priority is one of ${PRIORITIES.join(", ")}, or a number for each task`);
}

/** A task's size and urgency need be known only once it is admitted. */
export class List extends TakeWhatFits {
  protected readonly waiting: ReadyTasks;

  constructor(
    protected readonly instance: Instance,
    protected readonly sizes: Int32Array,
    protected readonly precedence: Precedence,
  ) {
    super();
    this.waiting = new ReadyTasks(instance, sizes, precedence);
  }

  /** Forgets the waiting tasks, for another run. */
  reset(): void {
    this.waiting.drain();
  }

  protected admit({ ready }: EngineEvent): void {
    for (let index = 0; index < ready.length; index++) this.waiting.add(ready[index]);
  }

  protected next(free: Capacity): number {
    return this.waiting.take(free, free.processors);
  }
}

/** LIST on a caller's own lists. It reads a task's entries as the task becomes ready, so they may be filled in late. */
class GivenList extends List {
  constructor(
    instance: Instance,
    sizes: Int32Array,
    precedence: Precedence,
    private readonly wanted: Allotment,
    private readonly priorities?: ArrayLike<number>,
  ) {
    super(instance, sizes, precedence);
  }

  protected override admit({ ready }: EngineEvent): void {
    const { sizes, wanted, priorities } = this;
    for (let index = 0; index < ready.length; index++) {
      const task = ready[index];
      if (wanted[task] !== sizes[task]) sizes[task] = grantedSize(this.instance, task, wanted[task]);
      if (priorities) this.precedence.urgencies[task] = priorities[task];
      this.waiting.add(task);
    }
  }
}

/** LIST in order of arrival, which asks for a task's size only once the task is ready. */
export class ArrivalList extends List {
  private events = 0;
  private limit: number;

  /** No task gets more than `cap`, which may fall as tasks arrive. */
  constructor(
    instance: Instance,
    private readonly sizeOnArrival: (task: number) => number,
    ties: TieOrder,
    private readonly cap: () => number = () => instance.processors,
  ) {
    super(instance, slabInts(instance.size), new Precedence(slabFloats(instance.size), 0, ties));
    this.limit = cap();
  }

  protected override admit({ ready }: EngineEvent): void {
    this.events++;
    for (const task of ready) {
      this.sizes[task] = this.sizeOnArrival(task);
      this.precedence.urgencies[task] = -this.events;
    }
    if (this.cap() < this.limit) {
      this.limit = this.cap();
      for (const task of this.waiting.drain()) this.wait(task);
    }
    for (const task of ready) this.wait(task);
  }

  private wait(task: number): void {
    if (this.sizes[task] > this.limit) this.sizes[task] = this.instance.fastestSize(task, this.limit);
    this.waiting.add(task);
  }
}
