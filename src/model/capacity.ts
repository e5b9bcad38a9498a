import { NONE } from "../base/task-heap.js";
import type { AllowedSizes } from "./allowed-sizes.js";
import type { Instance } from "./instance.js";
import { demandOf, slackOf, widestWithin, type Resource } from "./resources.js";

/** What is free of a machine. It does all the counting, for the engine and for every policy. */
export class Capacity {
  /** The idle ones. */
  processors: number;
  readonly resources: readonly Resource[];
  /** What is free of each resource. */
  readonly amounts: number[];
  private readonly allowed?: AllowedSizes;

  /** At first the whole machine is free. */
  constructor(private readonly instance: Instance) {
    this.processors = instance.processors;
    this.resources = instance.resources;
    this.amounts = instance.resources.map(({ capacity }) => capacity);
    this.allowed = instance.allowed;
  }

  /** Frees everything. That also ends the rounding errors of the sums so far. */
  reset(): void {
    const { resources, amounts } = this;
    this.processors = this.instance.processors;
    for (let index = 0; index < amounts.length; index++) amounts[index] = resources[index].capacity;
  }

  copyFrom(other: Capacity): void {
    const { amounts } = this;
    this.processors = other.processors;
    for (let index = 0; index < amounts.length; index++) amounts[index] = other.amounts[index];
  }

  /** The index of a resource, or NONE if the machine has no limit on it. */
  indexOf(name: string): number {
    return this.resources.findIndex((resource) => resource.name === name);
  }

  /** The greatest demand for a resource that still fits. */
  room(index: number): number {
    return this.amounts[index] + slackOf(this.resources[index]);
  }

  /** Whether there is room for `task` on that many processors. */
  fits(task: number, size: number): boolean {
    return size <= this.processors && this.lacking(task, size) === NONE;
  }

  /** The index of the first resource of which too little is free, or NONE. */
  lacking(task: number, size: number): number {
    const { resources } = this;
    for (let index = 0; index < resources.length; index++) {
      if (demandOf(resources[index], task, size) > this.room(index)) return index;
    }
    return NONE;
  }

  /** The most processors, up to `limit`, that `task` has room on. It is 0 if that is below the task's smallest size. */
  largestSize(task: number, limit = this.processors): number {
    const { resources } = this;
    let size = Math.min(limit, this.processors);
    for (let index = 0; index < resources.length; index++) {
      size = Math.min(size, widestWithin(resources[index].demands[task], this.room(index)));
    }
    return size < (this.allowed?.[task]?.smallest ?? 1) ? 0 : size;
  }

  take(task: number, size: number): void {
    const { resources, amounts } = this;
    this.processors -= size;
    for (let index = 0; index < amounts.length; index++) amounts[index] -= demandOf(resources[index], task, size);
  }

  give(task: number, size: number): void {
    const { resources, amounts } = this;
    this.processors += size;
    for (let index = 0; index < amounts.length; index++) amounts[index] += demandOf(resources[index], task, size);
  }

  /** A task that pauses gives back its processors, and keeps the rest. */
  pause(size: number): void {
    this.processors += size;
  }

  /** Gives back what a paused task has kept. `size` is its last. */
  givePaused(task: number, size: number): void {
    this.give(task, size);
    this.processors -= size;
  }
}
