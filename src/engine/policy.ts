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

/** @internal A symbol, because a user's scheduler may well have a member called `lag`. */
export const LAG = Symbol("lag");

/** One run's decisions. */
export interface Scheduler {
  /** Called at time 0, and after all the completions and releases of each later instant. Returns the tasks to start now; and under a policy that resizes, the new sizes of others, with 0 to pause. */
  decide(event: SchedulingEvent): readonly Start[];
  /** @internal Awaited before each decision, by a scheduler that has to ask elsewhere. */
  consult?(event: SchedulingEvent): Promise<void>;
  /** Asked after each decision: when to decide again, if nothing happens before. A time that is not later means never. */
  wakeAt?(): number | undefined;
  /** @internal How far its clock may be behind. If something happens that soon after `wakeAt`, it is woken only then. */
  [LAG]?(): number;
  /** @internal For a scheduler whose policy cannot know beforehand. */
  readonly resizes?: boolean;
  /** @internal Called once the run is over, however it ended. */
  end?(isDone: boolean): void;
}
