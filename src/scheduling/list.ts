// LIST for an allotment that a policy has chosen.
import { quote } from "../base/errors.js";
import { slabFloats, slabInts } from "../base/slab.js";
import { ROUNDING } from "../base/tolerance.js";
import type { EngineEvent, Scheduler } from "../engine/scheduler.js";
import { allot, type Allotment, type Instance } from "../model/instance.js";
import { List } from "./list-scheduler.js";
import { OnlineList } from "./online-list.js";
import { PRIORITIES, urgenciesBy, type Priority } from "./priority.js";
import { Precedence, type TieOrder } from "./ready/queue.js";

/** Each task runs on the size that it is granted. */
export function listSchedule(
  instance: Instance,
  wanted: Allotment,
  priority: Priority | ArrayLike<number> = "longest-path",
  ties?: TieOrder,
): Scheduler {
  const sizes = allot(instance, (task) => grantedSize(instance, task, wanted[task]));
  if (priority === "arrival") return new OnlineList(instance, { size: (task) => sizes[task] }, priority, ties);
  if (typeof priority === "string") {
    const urgencies = PRIORITIES.includes(priority) ? urgenciesBy(priority, instance, sizes) : refusePriority();
    return new GivenList(instance, sizes, new Precedence(urgencies, ROUNDING, ties), wanted);
  }
  if (priority.length !== instance.size) refusePriority();
  const precedence = new Precedence(Float64Array.from(priority), toleranceFor(priority), ties);
  return new GivenList(instance, sizes, precedence, wanted, priority);
}

/** The same for a policy that cannot see ahead. Its lists need have a task's entries only once that task is ready. */
export function listScheduleOfReady(
  instance: Instance,
  wanted: Allotment,
  priority: Priority | ArrayLike<number>,
): Scheduler {
  if (typeof priority === "string") {
    const size = (task: number): number => grantedSize(instance, task, wanted[task]);
    return PRIORITIES.includes(priority) ? new OnlineList(instance, { size }, priority, undefined) : refusePriority();
  }
  const precedence = new Precedence(slabFloats(instance.size), toleranceFor(priority));
  return new GivenList(instance, slabInts(instance.size), precedence, wanted, priority);
}

function grantedSize(instance: Instance, task: number, size: number): number {
  if (Number.isInteger(size) && size >= 1 && size <= instance.processors) return instance.granted(task, size);
  throw new RangeError(`task ${quote(instance.ids[task])} is allotted ${size} of ${instance.processors} processors`);
}

/** A user's whole numbers may pack several keys into their digits, and have no rounding to forgive. */
function toleranceFor(priorities: ArrayLike<number>): number {
  return Array.from(priorities).every(Number.isSafeInteger) ? 0 : ROUNDING;
}

function refusePriority(): never {
  throw new RangeError(`a priority is one of ${PRIORITIES.join(", ")}, or a number for each task`);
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
      if (wanted[task] !== sizes[task] || sizes[task] === 0) {
        sizes[task] = grantedSize(this.instance, task, wanted[task]);
      }
      if (priorities) this.precedence.urgencies[task] = priorities[task];
      this.waiting.add(task);
    }
  }
}
