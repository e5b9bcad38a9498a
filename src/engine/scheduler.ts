// What the engine and our own schedulers say to each other. A user's scheduler is met in scheduling/boundary.ts.
import type { Capacity } from "../model/capacity.js";

/** What has happened since the last decision. It is valid only until the next. */
export interface EngineEvent {
  /** Counted from the origin. */
  readonly time: number;
  /** The scheduler's own copy, on which it may count what it starts. */
  readonly free: Capacity;
  /** Tasks that have just become ready, in input order. Each is reported once an attempt; tasks of zero time never are. */
  readonly ready: readonly number[];
  readonly finished: readonly number[];
  /** Tasks whose attempt has just ended in failure. They hold nothing now, and are in `ready` again. */
  readonly failed: readonly number[];
}

/** A decision to run a task on some processors. */
export interface Start {
  /** The task's position in the instance, from 0. */
  readonly task: number;
  /** How many processors it gets. */
  readonly processors: number;
}

/** One run's decisions. All but decide() is optional. */
export interface Scheduler {
  /** The tasks to start now; and in a run that resizes, the new sizes of others, with 0 to pause. The list is valid until the next call. */
  decide(event: EngineEvent): readonly Start[];
  /** Awaited before each decision, by a scheduler that has to ask elsewhere. */
  consult?(event: EngineEvent): Promise<void>;
  /** Asked after each decision: when to decide again, if nothing happens before. A time that is not later means never. */
  wakeAt?(): number | undefined;
  /** How far its clock may be behind. If something happens that soon after `wakeAt`, it is woken only then. */
  lag?(): number;
  /** Called once the run is over, however it ended. */
  end?(isDone: boolean): void;
  /** What to run instead where the real times are not those that it was planned for, or tasks can fail. */
  underNoise?(): Scheduler;
  /** For a scheduler whose policy cannot know beforehand. */
  readonly resizes?: boolean;
  /** For a proof that does not go through the LP: the makespan that it promises for this very run. */
  readonly makespanLimit?: number;
  /** From a search for the optimum: the makespan that it has found, and whether no schedule is shorter. */
  readonly found?: { readonly makespan: number; readonly proven: boolean };
}
