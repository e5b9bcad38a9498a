// Says whether a decision is legal, before any of it is carried out.
import { CheckError, quote } from "../base/errors.js";
import { slabFloats } from "../base/slab.js";
import { NONE } from "../base/task-heap.js";
import { Capacity } from "../model/capacity.js";
import { nameOf, type Instance } from "../model/instance.js";
import { describeSizes } from "../model/size-rule.js";
import type { PieceLog } from "./piece-log.js";
import type { Start } from "./scheduler.js";
import { TaskState } from "./task-state.js";

const { Blocked, Unreleased, Ready, Running, Paused, Finished } = TaskState;

type Fault =
  | "no task"
  | "twice"
  | "blocked"
  | "finished"
  | "instant"
  | "unreleased"
  | "no size"
  | "forbidden"
  | "processors"
  | "resource";

export class Referee {
  /** What would be free after the last decision that passed. */
  readonly free: Capacity;
  /** By task: the number of the last decision that named it. */
  private readonly namedIn: Float64Array;
  private decisions = 0;

  /** It reads `states` and `log`, which are the simulation's own. */
  constructor(
    private readonly instance: Instance,
    private readonly resizes: boolean,
    private readonly states: Int32Array,
    private readonly log: PieceLog,
  ) {
    this.free = new Capacity(instance);
    this.namedIn = slabFloats(instance.size);
  }

  /** Throws a CheckError for the first change that is illegal. */
  vet(changes: readonly Start[], free: Capacity, time: number): void {
    this.decisions++;
    this.free.copyFrom(free);
    for (let index = 0; index < changes.length; index++) {
      const { task, processors } = changes[index];
      const fault = this.taskFault(task) ?? this.sizeFault(task, processors);
      if (fault !== undefined) throw this.refusal(fault, changes[index], time);
      this.namedIn[task] = this.decisions;
    }
  }

  private taskFault(task: number): Fault | undefined {
    // A typed array has nothing at a number that is not a task's.
    const state = typeof task === "number" ? this.states[task] : undefined;
    if (state === undefined) return "no task";
    if (this.namedIn[task] === this.decisions) return "twice";
    if (state === Ready) return undefined;
    if (state === Blocked) return "blocked";
    if (state === Finished && this.instance.instantSize(task) !== undefined) return "instant";
    if (state > Ready && !this.resizes) return "twice";
    return state === Finished ? "finished" : undefined;
  }

  /** If there is none, the change is counted in `free`. */
  private sizeFault(task: number, size: number): Fault | undefined {
    const { free } = this;
    const state = this.states[task];
    if (size === 0 && this.resizes) return this.pause(task);
    if (!Number.isInteger(size) || size < 1) return "no size";
    if (state > Ready) this.giveBack(task);
    if (size > free.processors) return "processors";
    if (state === Unreleased) return "unreleased";
    if (free.lacking(task, size) !== NONE) return "resource";
    if (this.instance.allowed?.[task]?.has(size) === false) return "forbidden";
    free.take(task, size);
    return undefined;
  }

  private pause(task: number): undefined {
    if (this.states[task] === Running) this.free.pause(this.log.lastSize(task));
  }

  /** Frees all that a task holds, so that its new size is vetted as a start is. The slack covers the rounding. */
  private giveBack(task: number): void {
    const size = this.log.lastSize(task);
    // A paused task has given back its processors already, and must not do so twice.
    if (this.states[task] === Paused) this.free.resume(task, size, size);
    this.free.give(task, size);
  }

  private refusal(fault: Fault, change: Start, time: number): CheckError {
    const { instance } = this;
    const { task } = change;
    const name = fault === "no task" ? valueText(task) : quote(nameOf(instance, task));
    const verb = fault !== "no task" && this.resizes && this.states[task] > Ready ? "resizes" : "starts";
    const now = instance.clock.reading(time);
    return new CheckError(`at time ${now} it ${verb} task ${name} ${this.inWords(fault, change)}`);
  }

  private inWords(fault: Fault, { task, processors }: Start): string {
    const { instance, free } = this;
    switch (fault) {
      case "no task":
        return `which is not a task's number (its position in the instance, from 0 to ${instance.size - 1})`;
      case "twice":
        return this.resizes || this.states[task] !== Running
          ? "a second time"
          : "a second time; to resize it needs resizes: true";
      case "blocked":
        return "early, before its predecessors have finished";
      case "finished":
        return "after it has finished";
      case "instant":
        return "after it has finished; a task of zero time does so by itself";
      case "no size":
        return `on ${valueText(processors)} processors, which is not a whole number above 0`;
      case "processors":
        return `on ${processors} processors, which overbooks the ${free.processors} that are free`;
      case "unreleased":
        return `before its release at ${instance.clock.reading(instance.clock.releases?.[task] ?? instance.release(task))}`;
      case "forbidden":
        return `on ${processors} processors, and its allowed sizes are ${describeSizes(instance.allowed![task]!)}`;
      case "resource": {
        const index = free.lacking(task, processors);
        const resource = free.resources[index];
        const need = resource.describe(resource.demand(task, processors));
        return `with ${need}, which overbooks the ${free.amounts[index]} that are free`;
      }
    }
  }
}

/** A user may have given text, which must not look like a number. */
function valueText(value: unknown): string {
  if (Array.isArray(value)) return `[${String(value)}]`;
  return typeof value === "string" ? quote(value) : String(value);
}
