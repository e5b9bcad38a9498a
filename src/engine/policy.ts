import type { Instance } from "../model/instance.js";

/** What has happened since the policy was last asked. Tasks are numbered by their position in the instance. */
export interface SchedulingEvent {
  readonly time: number;
  /** Idle processors. */
  readonly free: number;
  /** Unused memory in MiB, or Infinity. */
  readonly freeMemory: number;
  /** Tasks that have just become ready, in input order. Each is reported once; tasks of zero time never are. */
  readonly ready: readonly number[];
  readonly finished: readonly number[];
}

export interface Start {
  readonly task: number;
  readonly processors: number;
}

/** One run's decisions. */
export interface Scheduler {
  /** Called at time 0, and after all the completions and releases of each later instant. Returns the tasks to start now. */
  decide(event: SchedulingEvent): readonly Start[];
  /** @internal Awaited before each decision, by a scheduler that has to ask elsewhere. */
  consult?(event: SchedulingEvent): Promise<void>;
  /** @internal When to decide again, if nothing finishes before. */
  wakeAt?(): number;
  /** @internal Called once the run is over, however it ended. */
  end?(isDone: boolean): void;
}

/** A scheduling algorithm. `Tools` is whatever its caller offers for planning. */
export interface Policy<Tools> {
  readonly name: string;
  /** @internal It searches, so a run costs as much as a thousand of any other policy. */
  readonly isSlow?: boolean;
  /** Called once a run, with the policy's own copy of the instance, which holds estimated times. */
  plan(instance: Instance, tools: Tools): Scheduler | Promise<Scheduler>;
  /** The proven limit of makespan / LP bound on this instance, or null if there is none. */
  guarantee?(instance: Instance): number | null;
}
