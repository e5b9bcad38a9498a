// The state of a run at one of its events. A step has only the news, so this replays those before it.
import type { Step, TaskStatus } from "./pictures.js";

/** A task that has started and not finished. */
export interface Holding {
  readonly task: number;
  /** 0 while it is paused. */
  readonly processors: number;
}

/** The lists are from just before the decision, and each is in the order in which its tasks joined it. */
export interface Moment {
  readonly ready: readonly number[];
  readonly holding: readonly Holding[];
  /** By task. A decision that was refused leaves no mark here. */
  readonly states: readonly TaskStatus[];
}

/** Undefined if steps before this one are missing. */
export function momentAt(steps: readonly Step[], index: number, tasks: number): Moment | undefined {
  if (steps[index].omitted) return undefined;
  const replay = new Replay(tasks);
  for (const step of steps.slice(0, index)) {
    replay.hear(step);
    replay.carryOut(step);
  }
  replay.hear(steps[index]);
  const ready = [...replay.ready];
  const holding = Array.from(replay.sizes, ([task, processors]) => ({ task, processors }));
  for (const task of replay.carryOut(steps[index])) replay.states[task] = "chosen";
  return { ready, holding, states: replay.states };
}

class Replay {
  readonly states: TaskStatus[];
  readonly ready = new Set<number>();
  readonly sizes = new Map<number, number>();

  constructor(tasks: number) {
    this.states = new Array<TaskStatus>(tasks).fill("waiting");
  }

  hear({ finished, ready }: Step): void {
    for (const task of finished) {
      this.sizes.delete(task);
      this.states[task] = "done";
    }
    // A task that has failed is among these.
    for (const task of ready) {
      this.sizes.delete(task);
      this.ready.add(task);
      this.states[task] = "ready";
    }
  }

  /** Returns the tasks that the decision has changed. To name a task with the size that it has changes nothing. */
  carryOut({ chosen = [], isCarriedOut }: Step): number[] {
    const changed: number[] = [];
    if (!isCarriedOut) return changed;
    for (const { task, processors } of chosen) {
      if (typeof task !== "number" || typeof processors !== "number") continue;
      if (this.states[task] === undefined || processors === (this.sizes.get(task) ?? 0)) continue;
      this.ready.delete(task);
      this.sizes.set(task, processors);
      this.states[task] = processors > 0 ? "running" : "paused";
      changed.push(task);
    }
    return changed;
  }
}
