// A schedule attempt by attempt, which is how pictures and the critical chain see it.
import { attemptsOf, piecesByTask, type Schedule } from "../model/schedule.js";

export interface Attempt {
  readonly task: number;
  /** This is attempt `number` of its task's `count`. They count from 1, and all but the last have failed. */
  readonly number: number;
  readonly count: number;
  readonly hasFailed: boolean;
  readonly start: number;
  readonly finish: number;
  /** There are several if it was resized. */
  readonly pieces: readonly number[];
}

/** Task by task, and each task's in order of time. So where nothing fails, an attempt's index is its task. */
export function listAttempts(schedule: Schedule): Attempt[] {
  const { start, finish } = schedule.pieces;
  return piecesByTask(schedule).flatMap((own, task) =>
    attemptsOf(schedule, own).map((pieces, index, { length: count }) => ({
      task,
      number: index + 1,
      count,
      hasFailed: index + 1 < count,
      start: start[pieces[0]],
      finish: finish[pieces.at(-1)!],
      pieces,
    })),
  );
}

/** By piece: the attempt that it belongs to. */
export function attemptByPiece(schedule: Schedule): Attempt[] {
  const owners = new Array<Attempt>(schedule.pieces.task.length);
  for (const attempt of listAttempts(schedule)) {
    for (const piece of attempt.pieces) owners[piece] = attempt;
  }
  return owners;
}
