import { NONE } from "../base/task-heap.js";
import type { Instance } from "./instance.js";
import type { Resource } from "./resources.js";

const NO_AMOUNTS = new Float64Array(0);

/** What is free of a machine. It does all the counting, for the engine and for every policy. */
export class Capacity {
  /** The idle ones. */
  processors: number;
  readonly resources: readonly Resource[];
  /** What is free of each resource. */
  readonly amounts: Float64Array;
  private readonly count: number;

  /** At first the whole machine is free. */
  constructor(private readonly instance: Instance) {
    this.processors = instance.processors;
    this.resources = instance.resources;
    this.count = instance.resources.length;
    this.amounts = this.count > 0 ? new Float64Array(this.count) : NO_AMOUNTS;
    this.reset();
  }

  /** Frees everything. That also ends the rounding errors of the sums so far. */
  reset(): void {
    this.processors = this.instance.processors;
    for (let index = 0; index < this.count; index++) this.amounts[index] = this.resources[index].capacity;
  }

  copyFrom(other: Capacity): void {
    this.processors = other.processors;
    for (let index = 0; index < this.count; index++) this.amounts[index] = other.amounts[index];
  }

  /** The index of a resource, or NONE if the machine has no limit on it. */
  indexOf(name: string): number {
    return this.resources.findIndex((resource) => resource.name === name);
  }

  /** The greatest demand for a resource that still fits. */
  room(index: number): number {
    return this.amounts[index] + this.resources[index].slack;
  }

  /** Whether there is room for `task` on that many processors. */
  fits(task: number, size: number): boolean {
    return size <= this.processors && this.lacking(task, size) === NONE;
  }

  /** The index of the first resource of which too little is free, or NONE. */
  lacking(task: number, size: number): number {
    for (let index = 0; index < this.count; index++) {
      if (this.resources[index].demand(task, size) > this.room(index)) return index;
    }
    return NONE;
  }

  /** The most processors, up to `limit`, that `task` has room on. It is 0 if that is below the task's smallest size. */
  largestSize(task: number, limit: number): number {
    let size = limit < this.processors ? limit : this.processors;
    for (let index = 0; index < this.count; index++) {
      size = this.resources[index].widestWithin(task, this.amounts[index], size);
    }
    return size < this.instance.smallestSize(task) ? 0 : size;
  }

  take(task: number, size: number): void {
    this.processors -= size;
    for (let index = 0; index < this.count; index++) this.amounts[index] -= this.resources[index].demand(task, size);
  }

  give(task: number, size: number): void {
    this.processors += size;
    for (let index = 0; index < this.count; index++) this.amounts[index] += this.resources[index].demand(task, size);
  }

  /** A task that pauses gives back its processors, and keeps the rest. */
  pause(size: number): void {
    this.processors += size;
  }

  /** A paused task goes on. It takes only the difference, so an unchanged demand adds no rounding error. */
  resume(task: number, lastSize: number, size: number): void {
    this.processors -= size;
    for (let index = 0; index < this.count; index++) {
      const resource = this.resources[index];
      this.amounts[index] -= resource.demand(task, size) - resource.demand(task, lastSize);
    }
  }
}
