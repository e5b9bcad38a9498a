// Tells which rows of a task belong to which of its attempts. Several rows may also be one attempt that was resized.
import { firstWhere, groupBy } from "../../base/arrays.js";
import { InputError, plural } from "../../base/errors.js";
import { isSame, LAST_DIGITS, ROUNDING } from "../../base/tolerance.js";
import type { Instance } from "../../model/instance.js";
import type { GivenRow, Stretch } from "../../scheduling/timetable/given.js";
import {
  checkEntry,
  invalid,
  missOf,
  progressOf,
  taskName,
  windowMaker,
  type Entry,
  type Window,
} from "../../scheduling/timetable/timetable.js";
import { attemptsDue } from "./chains.js";
import { printedRounding, type Shown } from "./printed.js";

export type Row = Entry & Pick<GivenRow, "attempt" | "spans" | "unread">;

/** The rows of each attempt of one task. */
type Attempts = (readonly Row[])[];

/** The schedule may well be valid, but it does not say enough. */
export class UnclearRows extends InputError {}

export class AttemptFinder {
  private windowAround?: (reading: number) => Window;

  /** `whyOtherFailures` ends the message about a wrong count of attempts. */
  constructor(
    private readonly instance: Instance,
    private readonly rows: readonly Row[],
    private readonly shown: Shown | undefined,
    private readonly whyOtherFailures: string | undefined,
  ) {}

  /** Each row's attempt, counted from 0. Throws a CheckError if a task has too few or too many. */
  find(): Map<Row, number> {
    const { instance } = this;
    const isInDoubt = ({ task, attempt, spans }: Row): boolean =>
      instance.failureRate > 0 || attemptsDue(instance, task) > 1 || attempt !== undefined || spans !== undefined;
    const tasksInDoubt = new Set(this.rows.filter(isInDoubt).map(({ task }) => task));
    const rows = this.rows.filter(({ task }) => tasksInDoubt.has(task));
    const numbers = new Map<Row, number>();
    for (const own of groupBy(rows, ({ task }) => String(task)).values()) {
      for (const row of own) checkEntry(instance, row);
      own.sort((a, b) => a.start - b.start || a.finish! - b.finish!);
      const attempts = this.attemptsOf(own);
      const firstRows = attempts.map(([first]) => first);
      this.checkCount(own[0].task, firstRows);
      attempts.forEach((attempt, number) => attempt.forEach((row) => numbers.set(row, number)));
    }
    return numbers;
  }

  private attemptsOf(rows: readonly Row[]): Attempts {
    const [{ task, spans }] = rows;
    const unread = rows.find((row) => row.unread)?.unread;
    if (unread && attemptsDue(this.instance, task) > 1) throw new UnclearRows(unread);
    if (spans) return this.bySpans(rows, spans);
    if (rows.some(({ attempt }) => attempt !== undefined)) return this.byNumbers(rows);
    // Every attempt has a row, and the rows of a resized one have finishes.
    const isOneRowEach = rows.length <= attemptsDue(this.instance, task) || rows.every(lacksFinish);
    return isOneRowEach ? rows.map((row) => [row]) : this.byProgress(rows);
  }

  private byNumbers(rows: readonly Row[]): Attempts {
    const bare = rows.find(({ attempt }) => attempt === undefined);
    if (bare) this.refuseToGuess(rows, `the one at time ${bare.start} does not say which attempt it belongs to`);
    const attempts = groupBy(rows, ({ attempt }) => String(attempt));
    return [...attempts.values()].sort(([a], [b]) => a.attempt! - b.attempt!);
  }

  private bySpans(rows: readonly Row[], spans: readonly Stretch[]): Attempts {
    const [{ task }] = rows;
    this.checkCount(task, spans);
    const attempts: Attempts = [];
    let left = rows;
    for (const [number, span] of spans.entries()) {
      const readings = rowsWithin(left, span, spans.slice(number + 1));
      if (readings.length === 0) {
        const name = taskName(this.instance, task);
        invalid(`the segments of ${name} do not make up its attempt ${number + 1}, at time ${span.start}`);
      }
      // Rounding can leave a segment no length, and so room on either side of a cut.
      const best = readings.reduce((a, b) => (missOf(this.instance, b) < missOf(this.instance, a) ? b : a));
      attempts.push(best);
      left = left.slice(best.length);
    }
    return attempts;
  }

  /** An attempt ends just as it is done, so mostly the task's times leave one way to read its rows. */
  private byProgress(rows: readonly Row[]): Attempts {
    const [{ task }] = rows;
    const due = attemptsDue(this.instance, task);
    if (rows.some(lacksFinish)) return due === 1 ? [rows] : this.refuseToGuess(rows, "some have no finish");
    const attempts: Attempts = [];
    for (let first = 0; first < rows.length; first += attempts.at(-1)!.length) {
      const left = rows.length - first;
      const next = (count: number): readonly Row[] => rows.slice(first, first + count);
      if (attempts.length === due - 1 && this.mayBeWhole(next(left))) return [...attempts, next(left)];
      const count = 1 + firstWhere(left - 1, 0, (index) => this.progress(next(index + 1)).most >= 1 - ROUNDING);
      const isWhole = this.mayBeWhole(next(count));
      const isOnlyCut = count === left || !this.mayBeWhole(next(count + 1));
      // The rows of a task that never fails are one attempt, and what is wrong with that is reported later.
      if (due === 1 && !(isWhole && isOnlyCut)) return [rows];
      if (!isWhole) {
        const name = taskName(this.instance, task);
        invalid(`the rows of ${name} from time ${rows[first].start} on do not add up to a whole attempt`);
      }
      if (!isOnlyCut) this.refuseToGuess(rows, `the one at time ${rows[first + count].start} could be either`);
      attempts.push(next(count));
    }
    return attempts;
  }

  private mayBeWhole(rows: readonly Row[]): boolean {
    const { least, most } = this.progress(rows);
    return least <= 1 + ROUNDING && most >= 1 - ROUNDING;
  }

  /** The share of their task that some rows get done, within the rounding of their times. */
  private progress(rows: readonly Row[]): { least: number; most: number } {
    const { instance } = this;
    const around = (this.windowAround ??= windowMaker(instance, printedRounding(instance, this.rows, this.shown)));
    return {
      least: progressOf(instance, rows, ({ start, finish }) => around(finish!).earliest - around(start).latest),
      most: progressOf(instance, rows, ({ start, finish }) => around(finish!).latest - around(start).earliest),
    };
  }

  private refuseToGuess(rows: readonly Row[], doubt: string): never {
    const [{ task }] = rows;
    const counts = `${plural(rows.length, "row")} for ${plural(attemptsDue(this.instance, task), "attempt")}`;
    throw new UnclearRows(
      `${taskName(this.instance, task)} has ${counts}. A row may be a new attempt or a change of size, and ${doubt}. ` +
        'Give each row the number of its attempt, as "attempt"',
    );
  }

  private checkCount(task: number, attempts: readonly Stretch[]): void {
    const { instance, whyOtherFailures } = this;
    const due = attemptsDue(instance, task);
    if (attempts.length === due) return;
    const found = `${plural(attempts.length, "attempt")}, the last at time ${attempts.at(-1)!.start}`;
    const cause = due === 1 ? "never fails" : `fails ${plural(due - 1, "time")}`;
    const fault = `${taskName(instance, task)} has ${found}, but it ${cause} and so must have ${due}`;
    invalid(whyOtherFailures ? `${fault}. ${whyOtherFailures}` : fault);
  }
}

function lacksFinish({ finish }: Row): boolean {
  return finish === undefined;
}

/** Each way in which the first of some rows make up a span, and leave rows for the later spans. */
function rowsWithin(rows: readonly Row[], span: Stretch, later: readonly Stretch[]): Row[][] {
  const readings: Row[][] = [];
  for (let count = 1; count <= rows.length - later.length; count++) {
    const isCut = later.length > 0 ? begins(rows[count], later[0]) : count === rows.length;
    if (isCut && begins(rows[0], span) && ends(rows[count - 1], span)) readings.push(rows.slice(0, count));
    if (later.length > 0 && rows[count].start > later[0].start * (1 + LAST_DIGITS)) break;
  }
  return readings;
}

function begins(row: Row, span: Stretch): boolean {
  return isSame(row.start, span.start, LAST_DIGITS) && row.processors === span.processors;
}

function ends({ finish }: Row, span: Stretch): boolean {
  return finish === undefined || span.finish === undefined || isSame(finish, span.finish, LAST_DIGITS);
}
