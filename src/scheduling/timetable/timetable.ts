// A schedule that was made elsewhere. Its times may have been rounded, so each stands for a small window.
import { sum } from "../../base/arrays.js";
import { CheckError, listed, plural, quote } from "../../base/errors.js";
import { LAST_BITS, SOLVER_ROUNDING } from "../../base/tolerance.js";
import { nameOf, perTask, type Instance } from "../../model/instance.js";
import { describeSizes } from "../../model/size-rule.js";

/** One row of such a schedule, on the user's clock. */
export interface Entry {
  readonly task: number;
  readonly start: number;
  readonly finish?: number;
  readonly processors: number;
}

/** Where an instant may truly lie. All three count from the origin. */
export interface Window {
  readonly stated: number;
  readonly earliest: number;
  readonly latest: number;
}

/** A stretch of time in which a task holds some processors. */
export interface Piece {
  readonly task: number;
  readonly processors: number;
  readonly start: Window;
  readonly finish: Window;
  /** Its entry, if it has one. A task of zero time may be left out. */
  readonly entry?: Entry;
  /** That entry's place in the list. */
  readonly position: number;
}

/** Each task's pieces, in order of time. A task that keeps its size has one. */
export type Timetable = readonly (readonly Piece[])[];

/** How far a time on the user's clock may have been rounded when it was printed. */
export type Rounding = (reading: number) => number;

export function invalid(fault: string): never {
  throw new CheckError(`invalid schedule: ${fault}`);
}

export function taskName(instance: Instance, task: number): string {
  return `task ${quote(nameOf(instance, task))}`;
}

/** Counted from the origin, and so negative for a task that is released before it. */
export function releaseOf(instance: Instance, task: number): number {
  return instance.clock.releases?.[task] ?? instance.release(task);
}

/** Throws a CheckError for an entry that is wrong by itself, and unless every task that takes time is there. */
export function toTimetable(instance: Instance, entries: readonly Entry[], rounding: Rounding = () => 0): Timetable {
  const windowAround = windowMaker(instance, rounding);
  const rowsOf = instance.ids.map((): Row[] => []);
  entries.forEach((entry, position) => {
    checkEntry(instance, entry);
    const own = rowsOf[entry.task];
    const other = own.at(-1)?.entry;
    if (other && (other.finish === undefined || entry.finish === undefined)) {
      const twice = `${taskName(instance, entry.task)} starts twice, at ${other.start} and at ${entry.start}`;
      invalid(`${twice}; if it was resized, each row needs its finish`);
    }
    own.push({ entry, position });
  });
  // The attempts of one task share its id.
  const absent = new Set(instance.ids.filter((_, task) => rowsOf[task].length === 0 && !instance.instantSize(task)));
  if (absent.size > 0) invalid(`it leaves out ${plural(absent.size, "task")}: ${listed([...absent])}`);

  const timetable = new Array<Piece[]>(instance.size);
  for (const task of instance.graph.order) {
    const rows = inOrder(instance, rowsOf[task], rounding);
    if (rows.length === 0) timetable[task] = [impliedPiece(instance, task, timetable)];
    else if (rows.length === 1) timetable[task] = [wholePiece(instance, rows[0], windowAround)];
    else timetable[task] = rows.map((row) => statedPiece(row, windowAround));
  }
  return timetable;
}

interface Row {
  readonly entry: Entry;
  readonly position: number;
}

/** Beside the printed digits, a window allows for the errors of a sum of task times, and for the last bits of a double. */
export function windowMaker(instance: Instance, rounding: Rounding): (reading: number) => Window {
  const longestSum = sum(perTask(instance, (task) => instance.time(task, instance.smallestSize(task))));
  return (reading) => {
    const stated = instance.clock.elapsed(reading);
    const arithmetic = SOLVER_ROUNDING * Math.max(0, Math.min(stated, longestSum)) + LAST_BITS * reading;
    const margin = rounding(reading) + arithmetic;
    return { stated, earliest: stated - margin, latest: stated + margin };
  };
}

export function checkEntry(instance: Instance, { task, start, finish = start, processors }: Entry): void {
  const refuse = (fault: string): never => invalid(`at time ${start} ${taskName(instance, task)} ${fault}`);
  if (start < 0) invalid(`${taskName(instance, task)} starts at ${start}`);
  if (finish < start) refuse(`starts, and it finishes at ${finish}, which is earlier`);
  if (!Number.isInteger(processors) || processors < 1 || processors > instance.processors) {
    refuse(`runs on ${processors} of ${instance.processors} processors`);
  }
  const set = instance.allowed?.[task];
  if (!set || set.has(processors)) return;
  const lacking = instance.resources.find((each) => each.demand(task, processors) > each.capacity);
  const cause = lacking
    ? `needs ${lacking.demand(task, processors)} of ${lacking.capacity} ${lacking.unit}`
    : `its allowed sizes are ${describeSizes(set)}`;
  refuse(`runs on ${plural(processors, "processor")}, and ${cause}`);
}

/** The same size without a pause is no change. Where a change has a cost, such rows are therefore joined. */
function inOrder(instance: Instance, rows: Row[], rounding: Rounding): Row[] {
  rows.sort((a, b) => a.entry.start - b.entry.start || a.entry.finish! - b.entry.finish!);
  if (instance.resizeCost === 0 || rows.length < 2) return rows;
  const entryOf = ({ entry }: Row): Entry => entry;
  const missOfRows = (some: readonly Row[]): number => missOf(instance, some.map(entryOf));
  let joined = rows;
  for (let index = rows.length - 1; index > 0; index--) {
    const [before, { entry }] = [joined[index - 1], joined[index]];
    if (before.entry.finish !== entry.start || before.entry.processors !== entry.processors) continue;
    const asOne = joined.toSpliced(index - 1, 2, { ...before, entry: { ...before.entry, finish: entry.finish } });
    // Rounding can hide a short pause. Then only the task's progress shows whether the cost was paid.
    const hidesPause = rounding(entry.start) > 0 && missOfRows(joined) < missOfRows(asOne);
    if (!hidesPause) joined = asOne;
  }
  return joined;
}

/** How far a task's rows are from getting it just done. */
export function missOf(instance: Instance, entries: readonly Entry[]): number {
  return Math.abs(progressOf(instance, entries, ({ start, finish }) => finish! - start) - 1);
}

/** The share of a task that its pieces get done, if each is so long. */
export function progressOf<Own extends Pick<Piece, "task" | "processors">>(
  instance: Instance,
  pieces: readonly Own[],
  lengthOf: (piece: Own) => number,
): number {
  let done = 0;
  pieces.forEach((piece, index) => {
    const time = instance.time(piece.task, piece.processors);
    const worked = lengthOf(piece) - (index > 0 ? instance.resizeCost : 0);
    if (time > 0) done += Math.max(0, worked) / time;
    else if (worked >= 0) done = Math.max(done, 1);
  });
  return done;
}

function statedPiece({ entry, position }: Row, windowAround: (reading: number) => Window): Piece {
  const { task, processors, start, finish } = entry;
  return { task, processors, start: windowAround(start), finish: windowAround(finish!), entry, position };
}

/** The task's time ties its finish to its start. So a stated finish narrows the start's window, and adds nothing to it. */
function wholePiece(instance: Instance, { entry, position }: Row, windowAround: (reading: number) => Window): Piece {
  const { task, processors } = entry;
  const time = instance.time(task, processors);
  let start = windowAround(entry.start);
  // A start before the release is the graver fault, and is reported among the violations.
  if (entry.finish !== undefined && start.latest >= releaseOf(instance, task)) {
    const end = windowAround(entry.finish);
    const earliest = Math.max(start.earliest, end.earliest - time);
    const latest = Math.min(start.latest, end.latest - time);
    if (earliest > latest) {
      const run = `${taskName(instance, task)} runs from ${entry.start} to ${entry.finish}`;
      invalid(`${run}, but takes ${time} on ${plural(processors, "processor")}`);
    }
    start = { stated: Math.max(earliest, Math.min(latest, start.stated)), earliest, latest };
  }
  const finish = { stated: start.stated + time, earliest: start.earliest + time, latest: start.latest + time };
  return { task, processors, start, finish, entry, position };
}

/** A task of zero time that is left out runs as soon as it is ready. */
function impliedPiece(instance: Instance, task: number, timetable: Timetable): Piece {
  const ready = (side: keyof Window): number =>
    instance.graph
      .predecessors(task)
      .reduce((time, before) => Math.max(time, timetable[before].at(-1)!.finish[side]), releaseOf(instance, task));
  const window = { stated: ready("stated"), earliest: ready("earliest"), latest: ready("latest") };
  return { task, processors: instance.instantSize(task)!, start: window, finish: window, position: 0 };
}
