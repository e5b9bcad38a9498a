import type { ViewerData } from "./data.js";

/** Leads from a task to the numbers of its attempts, and back. */
export class Attempts {
  private readonly owners: number[] = [];
  /** By task, with one more entry at the end. */
  private readonly firsts: number[] = [0];

  constructor({ ids, failures }: ViewerData) {
    for (const task of ids.keys()) {
      const count = 1 + (failures?.[task] ?? 0);
      for (let made = 0; made < count; made++) this.owners.push(task);
      this.firsts.push(this.owners.length);
    }
  }

  taskOf(attempt: number): number {
    return this.owners[attempt];
  }

  firstOf(task: number): number {
    return this.firsts[task];
  }

  /** The one that succeeds. */
  lastOf(task: number): number {
    return this.firsts[task + 1] - 1;
  }

  allOf(task: number): number[] {
    const first = this.firstOf(task);
    return Array.from({ length: this.lastOf(task) - first + 1 }, (_, index) => first + index);
  }

  /** Its place among those of its task, from 1. */
  numberOf(attempt: number): number {
    return attempt - this.firstOf(this.taskOf(attempt)) + 1;
  }

  hasFailed(attempt: number): boolean {
    return attempt < this.lastOf(this.taskOf(attempt));
  }
}
