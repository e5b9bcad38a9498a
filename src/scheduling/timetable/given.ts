// A schedule that was made elsewhere, as it is stated and before any check.
import { entriesOf, numberAt, textAt, valueAt, type Entry } from "../../base/entries.js";
import { InputError, quote, type Warn } from "../../base/errors.js";
import { asNumber, asObject, asProcessors, optional } from "../../base/fields.js";
import { ANY_NUMBER } from "../../model/json/law.js";
import { parseForeignMachine } from "../../model/json/foreign-machine.js";
import type { MachineOptions } from "../../model/json/stated-limits.js";

/** One run of a task from its beginning, whether it fails or not. */
export interface GivenAttempt {
  /** When it starts. */
  readonly start: number;
  /** At its start. */
  readonly processors: number;
  /** If it is given, it is checked. */
  readonly finish?: number;
  /** If it was resized. Several entries with one id mean the same. */
  readonly segments?: readonly {
    /** When the segment begins. */
    readonly start: number;
    /** When it ends. */
    readonly finish: number;
    /** The processors that the task holds in it. */
    readonly processors: number;
  }[];
}

/** When a task runs, in a schedule that was made elsewhere. */
export interface GivenTask extends GivenAttempt {
  /** Its id in the instance. */
  readonly id: string;
  /** For a task that failed: all of them, of which the last succeeds. They replace its start, finish and processors. */
  readonly attempts?: readonly GivenAttempt[];
  /** Where several entries have one id: the number of the attempt that this one belongs to. */
  readonly attempt?: number;
}

/** A task that failed needs no more than this. */
export type GivenRetriedTask = Required<Pick<GivenTask, "id" | "attempts">>;

/** A schedule that was made elsewhere: an entry for each task, in any order. */
export type GivenTasks = readonly (GivenTask | GivenRetriedTask)[];

export type Stretch = Omit<GivenAttempt, "segments">;

/** A stretch of time in which a task keeps its size. */
export interface GivenRow extends Stretch {
  readonly id: string;
  /** Only the order of a task's numbers counts, so they may begin at 0 or at 1. */
  readonly attempt?: number;
  /** That number is its place in a list of attempts, and not a figure that may count something else. */
  readonly isListed?: boolean;
  /** Why its task's attempts could not be read. That is an error only if the task fails. */
  readonly unread?: string;
  /** Its task's attempts, where they are stated apart from the segments. */
  readonly spans?: readonly Stretch[];
}

export interface GivenSchedule {
  readonly tasks: readonly GivenRow[];
  readonly processors?: number;
  readonly machine?: MachineOptions;
  /** The keys of the machine that it has, and whose values mean nothing to us. */
  readonly passedOver?: readonly string[];
  /** What its failures were drawn from. */
  readonly seed?: string;
  /** The decimals that a file shows of a time, where they tell more than the number does. An exponent can make them negative. */
  readonly decimals?: ReadonlyMap<number, number>;
}

/** Another program may have anything under `resources`, `failureRate`, `seed`, `attempts` and `attempt`. */
export function parseSchedule(json: unknown): GivenSchedule {
  const fields = Array.isArray(json) ? { tasks: json } : asObject(json, "");
  const { seed } = fields;
  const { machine, passedOver } = parseForeignMachine(fields);
  return {
    tasks: entriesOf(fields.tasks, "tasks").flatMap(rowsOf),
    processors: optional(fields.processors, "processors", asProcessors),
    machine,
    passedOver,
    seed: typeof seed === "string" || typeof seed === "number" ? String(seed) : undefined,
  };
}

/** These may be another program's own, or a slip that changes the verdict. */
export function remarkOnUnread({ passedOver = [], tasks }: GivenSchedule, warn: Warn): void {
  for (const key of passedOver) warn(`ignored ${quote(key)}, which is not a number of 0 or more`);
  const unread = tasks.find((row) => row.unread !== undefined)?.unread;
  if (unread) warn(`ignored attempts that cannot be read (${unread})`);
}

function rowsOf(task: Entry): GivenRow[] {
  const id = textAt(task, "id");
  try {
    return rowsWithAttempts(task, id);
  } catch (error) {
    const hasOwnRun = valueAt(task.fields, "start", "segments") !== undefined;
    if (!(error instanceof InputError) || !hasOwnRun) throw error;
    const unread = error.message;
    return stretchesOf(task).map((stretch) => ({ id, unread, ...stretch }));
  }
}

function rowsWithAttempts(task: Entry, id: string): GivenRow[] {
  // Some programs give a mere count under this name.
  const attempts = Array.isArray(task.fields.attempts) ? entriesOf(task.fields.attempts, `${task.place}.attempts`) : [];
  if (attempts.length === 0) {
    const attempt = optionalFigure(task, "attempt");
    return stretchesOf(task).map((stretch) => ({ id, attempt, ...stretch }));
  }
  if (task.fields.segments) {
    const spans = attempts.map(stretchOf);
    return stretchesOf(task).map((stretch) => ({ id, spans, ...stretch }));
  }
  return attempts.flatMap((entry, attempt) =>
    stretchesOf(entry).map((stretch) => ({ id, attempt, isListed: true, ...stretch })),
  );
}

function stretchesOf(entry: Entry): Stretch[] {
  const { segments } = entry.fields;
  return (segments ? entriesOf(segments, `${entry.place}.segments`) : [entry]).map(stretchOf);
}

function stretchOf(entry: Entry): Stretch {
  return {
    start: figure(entry, "start"),
    processors: figure(entry, "processors"),
    finish: optionalFigure(entry, "finish"),
  };
}

function figure(entry: Entry, key: string): number {
  return asNumber(numberAt(entry, key), `${entry.place}.${key}`, ANY_NUMBER);
}

function optionalFigure(entry: Entry, key: string): number | undefined {
  return (entry.fields[key] ?? null) === null ? undefined : figure(entry, key);
}
