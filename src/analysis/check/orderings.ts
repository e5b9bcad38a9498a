// Turns the rules of a schedule into orderings of instants. Any times that keep them are free of conflicts.
import { TaskHeap } from "../../base/task-heap.js";
import { ROUNDING } from "../../base/tolerance.js";
import type { Instance } from "../../model/instance.js";
import type { Piece, Timetable } from "../../scheduling/timetable/timetable.js";
import type { Times } from "./exact.js";

/** The pieces of a timetable, numbered as in `Times`. */
export class Pieces {
  readonly all: readonly Piece[];
  /** Each piece after those of its task's predecessors, and after the earlier ones of its own task. */
  readonly topological: readonly number[];
  private readonly firstOf: number[] = [];

  constructor(
    readonly instance: Instance,
    readonly timetable: Timetable,
  ) {
    this.all = timetable.flat();
    let count = 0;
    for (const { length } of timetable) {
      this.firstOf.push(count);
      count += length;
    }
    this.topological = Array.from(instance.graph.order).flatMap((task) => this.ofTask(task));
  }

  ofTask(task: number): number[] {
    return this.timetable[task].map((_, index) => this.firstOf[task] + index);
  }

  isFirst(piece: number): boolean {
    return this.all[piece - 1]?.task !== this.all[piece].task;
  }

  isLast(piece: number): boolean {
    return this.all[piece + 1]?.task !== this.all[piece].task;
  }

  /** The pieces that must have finished before this one starts, whatever the machine. */
  before(piece: number): number[] {
    if (!this.isFirst(piece)) return [piece - 1];
    const predecessors = this.instance.graph.predecessors(this.all[piece].task);
    return Array.from(predecessors, (task) => this.firstOf[task] + this.timetable[task].length - 1);
  }

  /** p(l) at the piece's size. */
  pace(piece: number): number {
    return this.instance.time(this.all[piece].task, this.all[piece].processors);
  }

  /** The time that passes before the piece makes progress. */
  cost(piece: number): number {
    return this.isFirst(piece) ? 0 : this.instance.resizeCost;
  }
}

export const startOf = (piece: number): number => 2 * piece;
export const finishOf = (piece: number): number => 2 * piece + 1;

export interface Orderings {
  /** All pieces, in the order in which they were served. */
  readonly order: readonly number[];
  /** For each piece, the instants that may not come after its start. */
  readonly waitsFor: readonly (readonly number[])[];
}

/** Who hands over to whom is a guess, and it is the one that suits the estimated times. */
export function orderingsFor(pieces: Pieces, estimate: Times): Orderings {
  const { instance, all } = pieces;
  const order = inOrderOfStarts(pieces, estimate);
  const waitsFor = all.map((_, piece) => pieces.before(piece).map(finishOf));
  const serve = (resource: Resource): void => handOver(pieces, resource, order, estimate, waitsFor);
  const takesTime = (piece: number): boolean =>
    pieces.pace(piece) > 0 || !pieces.isFirst(piece) || !pieces.isLast(piece);
  serve({
    capacity: instance.processors,
    need: (piece) => (takesTime(piece) ? all[piece].processors : 0),
    heldUntil: finishOf,
  });
  for (const resource of instance.scarce) {
    serve({
      capacity: resource.capacity,
      need: (piece) => (takesTime(piece) ? resource.demand(all[piece].task, all[piece].processors) : 0),
      // A paused task keeps its resources.
      heldUntil: (piece) => (pieces.isLast(piece) ? finishOf(piece) : startOf(piece + 1)),
    });
  }
  return { order, waitsFor };
}

/** Of pieces that start together, the one that ends first goes first. None goes before one that it must follow. */
function inOrderOfStarts(pieces: Pieces, estimate: Times): number[] {
  const starts = pieces.all.map((_, piece) => estimate[startOf(piece)]);
  const finishes = pieces.all.map((_, piece) => estimate[finishOf(piece)]);
  const compare = (a: number, b: number): number => starts[a] - starts[b] || finishes[a] - finishes[b];
  for (const piece of pieces.topological) {
    for (const before of pieces.before(piece)) {
      if (compare(before, piece) <= 0) continue;
      starts[piece] = starts[before];
      finishes[piece] = finishes[before];
    }
  }
  return pieces.topological.toSorted(compare);
}

interface Resource {
  readonly capacity: number;
  need(piece: number): number;
  /** The instant at which the piece lets go of it. */
  heldUntil(piece: number): number;
}

/** Some of a resource, and the instant at which it comes free. What was never used has none. */
interface Lot {
  amount: number;
  readonly instant?: number;
}

/** Each piece in turn takes what its task holds already, and then whatever comes free first. */
function handOver(
  pieces: Pieces,
  { capacity, need, heldUntil }: Resource,
  order: readonly number[],
  estimate: Times,
  waitsFor: number[][],
): void {
  const lots: Lot[] = [];
  const soonestFirst = new TaskHeap(0);
  const lotsOfPiece = new Map<number, Lot[]>();
  function offer(amount: number, instant: number | undefined, expected: number): Lot {
    const lot = { amount, instant };
    soonestFirst.add(-expected, lots.push(lot) - 1);
    return lot;
  }

  // Sums of demands are rounded.
  const dust = ROUNDING * capacity;
  offer(capacity + dust, undefined, -Infinity);
  for (const piece of order) {
    let lacking = need(piece);
    const take = (lot: Lot): void => {
      const amount = Math.min(lacking, lot.amount);
      if (amount > 0 && lot.instant !== undefined) waitsFor[piece].push(lot.instant);
      lot.amount -= amount;
      lacking -= amount;
    };
    if (!pieces.isFirst(piece)) lotsOfPiece.get(piece - 1)!.forEach(take);
    while (lacking > dust / 1000 && soonestFirst.first >= 0) {
      take(lots[soonestFirst.first]);
      if (lots[soonestFirst.first].amount === 0) soonestFirst.removeFirst();
    }

    // What the task needs again in its next piece is offered to others only after all that comes free by then.
    const instant = heldUntil(piece);
    const kept = pieces.isLast(piece) ? 0 : Math.min(need(piece), need(piece + 1));
    const keptUntil = kept > 0 && isUnbroken(pieces, piece) ? pieces.all[piece].finish.latest : -Infinity;
    lotsOfPiece.set(piece, [
      offer(kept, instant, Math.max(keptUntil, estimate[instant])),
      offer(need(piece) - kept, instant, estimate[instant]),
    ]);
  }
}

/** The task goes on at once with another size. Between two pieces of one size there must have been a pause. */
function isUnbroken({ all }: Pieces, piece: number): boolean {
  const [own, next] = [all[piece], all[piece + 1]];
  return own.finish.stated === next.start.stated && own.processors !== next.processors;
}
