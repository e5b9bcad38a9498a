import { NONE, precedes } from "../../base/task-heap.js";
import { SOLVER_ROUNDING } from "../../base/tolerance.js";

/** A heap of tasks by a tier and then a key, greatest first, in which any task can be changed or removed. */
export class Ranking {
  readonly tiers: Int8Array;
  readonly keys: Float64Array;
  private readonly places: Int32Array;
  private readonly heap: number[] = [];

  constructor(size: number) {
    this.tiers = new Int8Array(size);
    this.keys = new Float64Array(size);
    this.places = new Int32Array(size).fill(NONE);
  }

  get first(): number {
    return this.heap.length > 0 ? this.heap[0] : NONE;
  }

  set(task: number, tier: number, key: number): void {
    this.tiers[task] = tier;
    this.keys[task] = key;
    this.settle(task, this.places[task] === NONE ? this.heap.push(task) - 1 : this.places[task]);
  }

  remove(task: number): void {
    const place = this.places[task];
    if (place === NONE) return;
    const last = this.heap.pop()!;
    this.places[task] = NONE;
    if (last !== task) this.settle(last, place);
  }

  private isBefore(a: number, b: number): boolean {
    const { tiers, keys } = this;
    return tiers[a] === tiers[b] ? precedes(keys[a], a, keys[b], b, SOLVER_ROUNDING) : tiers[a] > tiers[b];
  }

  private settle(task: number, place: number): void {
    const { heap, places } = this;
    for (; place > 0 && this.isBefore(task, heap[(place - 1) >> 1]); place = (place - 1) >> 1) {
      places[(heap[place] = heap[(place - 1) >> 1])] = place;
    }
    for (let child = 2 * place + 1; child < heap.length; child = 2 * place + 1) {
      if (child + 1 < heap.length && this.isBefore(heap[child + 1], heap[child])) child++;
      if (!this.isBefore(heap[child], task)) break;
      places[(heap[place] = heap[child])] = place;
      place = child;
    }
    places[(heap[place] = task)] = place;
  }
}
