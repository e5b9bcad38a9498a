// Where a user's code meets the engine, and meets our own schedulers. All that crosses is copied, so neither side can
// reach the other's state, and nothing that a user's scheduler claims of itself is believed.
import { CheckError } from "../base/errors.js";
import type { Observer } from "../engine/observer.js";
import type { EngineEvent, Scheduler, Start } from "../engine/scheduler.js";
import { Capacity } from "../model/capacity.js";
import { Clock } from "../model/clock.js";
import type { Instance } from "../model/instance.js";
import { MEMORY, type ByResource } from "../model/json/stated-limits.js";
import type { Veil } from "../model/view/veil.js";
import { across, ClockBridge } from "./clocks.js";

/** What has happened since the policy was last asked. Tasks are numbered by their position in the instance. */
export interface SchedulingEvent {
  /** The present time. */
  readonly time: number;
  /** Idle processors. */
  readonly free: number;
  /** Unused memory in MiB, or Infinity. */
  readonly freeMemory: number;
  /** What is unused of each resource in `instance.resources`. */
  readonly freeResources: ByResource<number>;
  /** Tasks that have just become ready, in input order. Each is reported once an attempt; tasks of zero time never are. */
  readonly ready: readonly number[];
  /** Tasks that have just finished. */
  readonly finished: readonly number[];
  /** Tasks whose attempt has just ended in failure. They hold nothing now, and are in `ready` again. */
  readonly failed: readonly number[];
}

/** One run's decisions. */
export interface UsersScheduler {
  /** Called at time 0, and after all the completions and releases of each later instant. Returns the tasks to start now; and under a policy that resizes, the new sizes of others, with 0 to pause. */
  decide(event: SchedulingEvent): readonly Start[];
  /** Asked after each decision: when to decide again, if nothing happens before. A time that is not later means never. */
  wakeAt?(): number | undefined;
  /** @internal These three serve outside programs. */
  consult?(event: SchedulingEvent): Promise<void>;
  /** @internal */
  end?(isDone: boolean): void;
  /** @internal */
  readonly resizes?: boolean;
}

/** An event that a user's policy passes on to one of our schedulers. What it leaves out is taken to be no news and no limit. */
export type PassedEvent = Omit<SchedulingEvent, "freeResources" | "failed"> & Partial<SchedulingEvent>;

/** One of our schedulers, for a user's policy to return or to wrap. */
export interface OurScheduler extends UsersScheduler {
  /** The tasks to start now. It takes an event as a policy gets it, or one of your own making. */
  decide(event: PassedEvent): readonly Start[];
}

/** @internal */
export function usersEvent({ time, free, ready, finished, failed }: EngineEvent): SchedulingEvent {
  const freeResources: Record<string, number> = {};
  let freeMemory = Infinity;
  for (let index = 0; index < free.resources.length; index++) {
    const { name } = free.resources[index];
    freeResources[name] = free.amounts[index];
    if (name === MEMORY) freeMemory = free.amounts[index];
  }
  return {
    time,
    free: free.processors,
    freeMemory,
    freeResources,
    ready: ready.slice(),
    finished: finished.slice(),
    // Nearly always there is none, and slice() takes long to find that out.
    failed: failed.length > 0 ? failed.slice() : [],
  };
}

/** A user may pass on less than is free, to keep the rest for a scheduler of their own. */
function ownEvent(event: PassedEvent, instance: Instance, veil: Veil | undefined): EngineEvent {
  const free = new Capacity(instance);
  free.processors = event.free;
  // What could hold all tasks at once makes none wait. But whether it could tells of hidden tasks.
  free.amounts.fill(Infinity);
  for (const { name } of veil ? instance.resources : instance.scarce) {
    free.amounts[free.indexOf(name)] = statedFree(event, name);
  }
  const tasksIn = (list: readonly number[] = []): number[] => Array.from(list, (task) => veil?.known(task) ?? task);
  return {
    time: event.time,
    free,
    ready: tasksIn(event.ready),
    finished: tasksIn(event.finished ?? undefined),
    failed: tasksIn(event.failed ?? undefined),
  };
}

/** Memory stands in two places, and a user may have lowered either. */
function statedFree({ freeMemory = Infinity, freeResources = {} }: PassedEvent, name: string): number {
  const amount = Object.hasOwn(freeResources, name) ? freeResources[name] : Infinity;
  return name === MEMORY ? Math.min(amount, freeMemory) : amount;
}

/** @internal `mistake` says where the list was wanted. */
export function ownStarts(starts: readonly Start[], mistake: string): Start[] {
  const refuse = (): never => {
    throw new CheckError(`${mistake} a list of { task, processors }`);
  };
  if (!Array.isArray(starts)) refuse();
  const copies: Start[] = [];
  for (const start of starts) {
    if (!start) refuse();
    const { task, processors } = start;
    if (task === undefined) {
      throw new CheckError(
        `${mistake} a list of { task, processors }, where task is the task's position from 0, and not its id`,
      );
    }
    copies.push({ task, processors });
  }
  return copies;
}

/** @internal */
export function ownAlarm(wakeAt: unknown, mistake: string): number | undefined {
  if (wakeAt === undefined || wakeAt === null) return undefined;
  if (typeof wakeAt !== "number" || Number.isNaN(wakeAt)) throw new CheckError(`${mistake} a time, or nothing`);
  return wakeAt;
}

const ORIGINAL = Symbol("original");

type Wrapper = UsersScheduler & { [ORIGINAL]?: Original };

/** What forUser() has wrapped, and the wrapper's methods as they were made. */
interface Wrapped extends Pick<UsersScheduler, "decide" | "wakeAt"> {
  readonly scheduler: Scheduler;
  readonly instance: Instance;
}

let look: (original: Original) => Wrapped;

/** Only look() can see into this. A WeakMap would hide as well, but keep each run's garbage until a full collection. */
class Original {
  readonly #wrapped: Wrapped;

  constructor(wrapped: Wrapped) {
    this.#wrapped = wrapped;
  }

  static {
    look = (original) => original.#wrapped;
  }
}

/** @internal One of our schedulers, as plan() must return it. `clock` is that of the times which it reads. Behind a `veil`, it takes no event of hidden tasks. */
export function forUser(scheduler: Scheduler, instance: Instance, clock = Clock.PLAIN, veil?: Veil): OurScheduler {
  const own = across(ClockBridge.fromUser(clock), scheduler);
  const wrapper: Wrapper & OurScheduler = { decide: (event) => own.decide(ownEvent(event, instance, veil)).slice() };
  if (own.wakeAt) wrapper.wakeAt = () => own.wakeAt!();
  wrapper[ORIGINAL] = new Original({ scheduler, instance, decide: wrapper.decide, wakeAt: wrapper.wakeAt });
  return wrapper;
}

/** @internal What plan() has returned for `instance`, as an engine on `clock` needs it. */
export function forEngine(planned: Wrapper, instance: Instance, clock = Clock.PLAIN, observer?: Observer): Scheduler {
  if (typeof planned?.decide !== "function") {
    throw new CheckError("plan() must return an object with a decide() method");
  }
  const wrapped = planned[ORIGINAL] && look(planned[ORIGINAL]);
  const ours = wrapped && countsAlike(wrapped.instance, instance) ? wrapped : undefined;
  // The optimum of another instance proves nothing of this one.
  const found = wrapped?.instance === instance ? wrapped.scheduler.found : undefined;
  // One of ours that its user has left as it was needs no conversion, and so loses no digit and no time.
  const isIntact = ours?.decide === planned.decide && ours.wakeAt === planned.wakeAt;
  if (isIntact && ours.scheduler.found === found) return ours.scheduler;
  const converted = across(ClockBridge.toUser(clock), {
    decide: (event) => ownDecision(planned.decide(usersEvent(event)), observer),
    consult: planned.consult && ((event) => planned.consult!(usersEvent(event))),
    wakeAt: () => ownAlarm(planned.wakeAt?.(), "wakeAt() must return"),
    end: (isDone) => planned.end?.(isDone),
    resizes: planned.resizes,
  });
  // The runner compares these two with the run's makespan, so they can outlast a user's changes.
  return { ...converted, makespanLimit: ours?.scheduler.makespanLimit, found };
}

/** An answer that is no list of starts never reaches the engine, so an observer can hear of it only here. */
function ownDecision(answer: readonly Start[], observer: Observer | undefined): Start[] {
  try {
    return ownStarts(answer, "decide() must return");
  } catch (error) {
    observer?.onMalformed(answer);
    throw error;
  }
}

/** A user may plan on an instance of their own, say with padded demands. Its scheduler must then count by that one. */
function countsAlike(a: Instance, b: Instance): boolean {
  return a.limits === b.limits && (a.machine === b.machine || a.resources.length + b.resources.length === 0);
}
