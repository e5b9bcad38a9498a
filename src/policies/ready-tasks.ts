import { Heap } from "typescript-collections";

const NONE = -1;

/**
 * The ready tasks, able to give the most urgent one that fits in logarithmic time:
 * a heap for each width, under a tournament of the heaps' first tasks.
 */
export class ReadyTasks {
  private readonly heaps: (Heap<number> | undefined)[];
  private readonly leaves: number;
  private readonly winner: Int32Array;

  /** Greater urgency goes first, then input order. A task's entries must be set before it is added. */
  constructor(
    widest: number,
    private readonly width: ArrayLike<number>,
    private readonly urgency: ArrayLike<number>,
  ) {
    this.leaves = 2 ** Math.ceil(Math.log2(widest + 1));
    this.winner = new Int32Array(2 * this.leaves).fill(NONE);
    this.heaps = new Array(widest + 1);
  }

  add(task: number): void {
    const width = this.width[task];
    const heap = (this.heaps[width] ??= new Heap<number>((a, b) => (this.first(a, b) === a ? -1 : 1)));
    heap.add(task);
    if (heap.peek() === task) this.replay(width, task);
  }

  /** Removes the most urgent task that needs at most `free` processors. */
  take(free: number): number | undefined {
    const { winner, leaves } = this;
    let best = winner[1];
    if (best !== NONE && this.width[best] > free) {
      best = NONE;
      // The left siblings on the way up from the first leaf that is too wide cover all that fit.
      for (let node = leaves + free + 1; node > 1; node >>= 1) if (node & 1) best = this.first(best, winner[node - 1]);
    }
    if (best === NONE) return undefined;
    const heap = this.heaps[this.width[best]]!;
    heap.removeRoot();
    this.replay(this.width[best], heap.peek() ?? NONE);
    return best;
  }

  private first(a: number, b: number): number {
    if (a === NONE || b === NONE) return a === NONE ? b : a;
    const { urgency } = this;
    return urgency[a] > urgency[b] || (urgency[a] === urgency[b] && a < b) ? a : b;
  }

  private replay(width: number, task: number): void {
    const { winner } = this;
    let node = this.leaves + width;
    winner[node] = task;
    for (node >>= 1; node >= 1; node >>= 1) winner[node] = this.first(winner[2 * node], winner[2 * node + 1]);
  }
}
