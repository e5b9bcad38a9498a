import { slabFloats, slabInts } from "../base/slab.js";
import type { Pieces } from "../model/schedule.js";

/**
 * The pieces of a schedule, as it is made. Where a task can have several they are numbered in order of their starts,
 * and otherwise like their tasks. Sums over a schedule follow that order, so stored rows depend on it to the last digit.
 */
export class PieceLog {
  private pieces: Pieces;
  private count = 0;
  private readonly lastOf: Int32Array;

  constructor(
    tasks: number,
    private readonly allowsSeveral: boolean,
  ) {
    this.pieces = emptyPieces(tasks);
    this.lastOf = slabInts(tasks);
  }

  reset(): void {
    this.count = 0;
  }

  copyFrom(other: PieceLog): void {
    this.pieces = resized(other.pieces, other.pieces.task.length);
    this.count = other.count;
    this.lastOf.set(other.lastOf);
  }

  /** `finish` holds unless the piece is cut short. */
  open(task: number, size: number, start: number, finish: number): void {
    if (this.count === this.pieces.task.length) this.pieces = resized(this.pieces, 2 * this.count);
    const { pieces } = this;
    const piece = this.allowsSeveral ? this.count : task;
    this.count++;
    this.lastOf[task] = piece;
    pieces.task[piece] = task;
    pieces.size[piece] = size;
    pieces.start[piece] = start;
    pieces.finish[piece] = finish;
    pieces.fails[piece] = 0;
  }

  markFailed(task: number): void {
    this.pieces.fails[this.lastOf[task]] = 1;
  }

  cutShort(task: number, time: number): void {
    this.pieces.finish[this.lastOf[task]] = time;
  }

  /** Of a task that has started. */
  lastSize(task: number): number {
    return this.pieces.size[this.lastOf[task]];
  }

  /** Once every task has finished. They are valid until the next reset. */
  all(): Pieces {
    return this.count === this.pieces.task.length ? this.pieces : resized(this.pieces, this.count);
  }
}

function emptyPieces(count: number): Pieces {
  return {
    task: slabInts(count),
    start: slabFloats(count),
    finish: slabFloats(count),
    size: slabInts(count),
    fails: slabInts(count),
  };
}

function resized(pieces: Pieces, count: number): Pieces {
  const copy = emptyPieces(count);
  for (const key of ["task", "start", "finish", "size", "fails"] as const) {
    copy[key].set(pieces[key].subarray(0, count));
  }
  return copy;
}
