// A schedule that was made elsewhere. Its starts may have been rounded, so each stands for a small interval.
import { CheckError, listed, plural, quote } from "../base/errors.js";
import { ROUNDING, SOLVER_ROUNDING } from "../base/tolerance.js";
import { allot, nameOf, type Instance } from "../model/instance.js";
import { describeSizes } from "../model/size-rule.js";
import { SequenceScheduler, timedTasks, type Sequence } from "./sequence.js";

export interface Entry {
  readonly task: number;
  readonly start: number;
  readonly processors: number;
}

export interface Timetable {
  /** NaN for a task of zero time that was left out. */
  readonly start: Float64Array;
  readonly allotment: Int32Array;
  /** Each task's place in the list that was given. */
  readonly position: Int32Array;
  /** How far each true start may be from the stated one. */
  readonly margin: Float64Array;
}

export function invalid(fault: string): never {
  throw new CheckError(`invalid schedule: ${fault}`);
}

/** Every task that takes time must be there once. */
export function toTimetable(instance: Instance, entries: readonly Entry[]): Timetable {
  const start = new Float64Array(instance.size).fill(NaN);
  const allotment = allot(instance, (task) => instance.instantSize(task) ?? 0);
  const position = new Int32Array(instance.size);
  for (const [index, { task, start: at, processors }] of entries.entries()) {
    const name = `task ${quote(nameOf(instance, task))}`;
    if (!Number.isNaN(start[task])) invalid(`${name} starts twice, at ${start[task]} and at ${at}`);
    if (at < 0) invalid(`${name} starts at ${at}`);
    if (!Number.isInteger(processors) || processors < 1 || processors > instance.processors) {
      invalid(`at time ${at} ${name} runs on ${processors} of ${instance.processors} processors`);
    }
    const set = instance.allowed?.[task];
    if (set && !set.has(processors)) {
      const memory = instance.memory(task, processors);
      const cause =
        memory > instance.memoryLimit
          ? `needs ${memory} of ${instance.memoryLimit} MiB of memory`
          : `its allowed sizes are ${describeSizes(set)}`;
      invalid(`at time ${at} ${name} runs on ${plural(processors, "processor")}, and ${cause}`);
    }
    [start[task], allotment[task], position[task]] = [at, processors, index];
  }
  const absent = instance.ids.filter((_, task) => allotment[task] === 0);
  if (absent.length > 0) invalid(`it leaves out ${plural(absent.length, "task")}: ${listed(absent)}`);
  return { start, allotment, position, margin: start.map((at) => SOLVER_ROUNDING * (at || 0)) };
}

/** Throws a CheckError for a violation that no starts within their margins could avoid. */
export function checkTimetable(instance: Instance, { start, allotment, margin }: Timetable): void {
  const { graph, processors, memoryLimit } = instance;
  const ids = instance.ids.map((_, task) => nameOf(instance, task));
  const soonestEnd = new Float64Array(instance.size);
  const changes: { time: number; task: number; by: number }[] = [];
  for (const task of graph.order) {
    const latest = start[task] + margin[task];
    let soonest = Math.max(instance.release(task), start[task] - margin[task] || 0);
    if (soonest > latest) {
      invalid(`task ${quote(ids[task])} starts at ${start[task]}, before its release at ${soonest}`);
    }
    for (const before of graph.predecessors(task)) {
      if (soonestEnd[before] > latest) {
        const end = Math.max(soonestEnd[before], start[before] + instance.time(before, allotment[before]) || 0);
        invalid(
          `task ${quote(ids[task])} starts at ${start[task]}, before its predecessor ${quote(ids[before])} finishes at ${Number(end.toPrecision(10))}`,
        );
      }
      soonest = Math.max(soonest, soonestEnd[before]);
    }
    soonestEnd[task] = soonest + instance.time(task, allotment[task]);
    // Whatever its true start, the task runs between these two instants.
    if (latest < soonestEnd[task]) {
      changes.push({ time: latest, task, by: allotment[task] }, { time: soonestEnd[task], task, by: -allotment[task] });
    }
  }
  const running = new Set<number>();
  let [busy, held] = [0, 0];
  for (const { task, by } of changes.sort((a, b) => a.time - b.time || a.by - b.by)) {
    running[by > 0 ? "add" : "delete"](task);
    held += Math.sign(by) * instance.memory(task, allotment[task]);
    if ((busy += by) <= processors && held <= memoryLimit * (1 + ROUNDING)) continue;
    const names = listed(
      [...running].reverse().map((each) => ids[each]),
      10,
    );
    const need = busy > processors ? `${busy} of ${processors} processors` : `${held} of ${memoryLimit} MiB of memory`;
    invalid(`at time ${start[task]} the tasks ${names} need ${need}`);
  }
}

/** The tasks by their starts and then as they were listed, but each after its predecessors. */
function sequenceOfTimetable(instance: Instance, { start, allotment, position }: Timetable): Sequence {
  const [time, place] = [start.map((at) => at || 0), position.slice()];
  const compare = (a: number, b: number): number => time[a] - time[b] || place[a] - place[b];
  for (const task of instance.graph.order) {
    for (const before of instance.graph.predecessors(task)) {
      if (compare(before, task) > 0) [time[task], place[task]] = [time[before], place[before]];
    }
  }
  return { order: timedTasks(instance).sort(compare), allotment };
}

/** Keeps to the stated starts. Within its margin a task starts as soon as it can, which undoes the rounding. */
export class TimetableScheduler extends SequenceScheduler {
  private alarm = Infinity;

  constructor(
    instance: Instance,
    private readonly timetable: Timetable,
  ) {
    super(instance, sequenceOfTimetable(instance, timetable));
  }

  wakeAt(): number {
    return this.alarm;
  }

  protected override isDue(task: number, time: number): boolean {
    const { start, margin } = this.timetable;
    this.alarm = time < start[task] - margin[task] ? start[task] : Infinity;
    return this.alarm === Infinity;
  }
}
