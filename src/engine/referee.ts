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
      if (fault !== undefined) throw this.refusal(task, fault, time);
      this.namedIn[task] = this.decisions;
    }
  }

  private taskFault(task: number): string | undefined {
    if (!this.isTask(task)) return "which is not a task's number";
    const state = this.states[task];
    if (this.namedIn[task] === this.decisions || (!this.resizes && state > Ready)) return "a second time";
    if (state === Finished) return "after it has finished";
    if (state === Blocked) return "early, before its predecessors have finished";
    return undefined;
  }

  /** If there is none, the change is counted in `free`. */
  private sizeFault(task: number, size: number): string | undefined {
    const { instance, free, log } = this;
    const state = this.states[task];
    if (size === 0 && this.resizes) {
      if (state === Running) free.pause(log.lastSize(task));
      return undefined;
    }
    if (!Number.isInteger(size) || size < 1) return `on ${size} processors`;
    if (state === Running) free.give(task, log.lastSize(task));
    if (state === Paused) free.givePaused(task, log.lastSize(task));
    if (size > free.processors) return `on ${size} processors, which overbooks the ${free.processors} that are free`;
    if (state === Unreleased) return `before its release at ${this.releaseOf(task)}`;
    const lacking = free.lacking(task, size);
    if (lacking !== NONE) return this.shortage(task, size, lacking);
    const allowed = instance.allowed?.[task];
    if (allowed && !allowed.has(size)) {
      return `on ${size} processors, and its allowed sizes are ${describeSizes(allowed)}`;
    }
    free.take(task, size);
    return undefined;
  }

  private shortage(task: number, size: number, index: number): string {
    const resource = this.free.resources[index];
    const need = `${resource.demand(task, size)} ${resource.unit}`;
    return `with ${need}, which overbooks the ${this.free.amounts[index]} that are free`;
  }

  private releaseOf(task: number): number {
    const { clock } = this.instance;
    return clock.reading(clock.releases?.[task] ?? this.instance.release(task));
  }

  private isTask(task: number): boolean {
    return Number.isInteger(task) && task >= 0 && task < this.instance.size;
  }

  private refusal(task: number, fault: string, time: number): CheckError {
    const { instance } = this;
    const name = this.isTask(task) ? quote(nameOf(instance, task)) : String(task);
    const verb = this.resizes && this.isTask(task) && this.states[task] > Ready ? "resizes" : "starts";
    return new CheckError(`at time ${instance.clock.reading(time)} it ${verb} task ${name} ${fault}`);
  }
}
