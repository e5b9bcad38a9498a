// Plays a timetable in which every task keeps its size.
import type { Scheduler } from "../../engine/scheduler.js";
import type { Instance } from "../../model/instance.js";
import { SequenceScheduler, timedTasks, type Sequence } from "../sequence.js";
import type { Timetable } from "./timetable.js";

/** The tasks by their starts and then as they were listed, but each after its predecessors. */
function sequenceOfTimetable(instance: Instance, timetable: Timetable): Sequence {
  const time = timetable.map(([{ entry }]) => entry?.start ?? 0);
  const place = timetable.map(([{ position }]) => position);
  const compare = (a: number, b: number): number => time[a] - time[b] || place[a] - place[b];
  for (const task of instance.graph.order) {
    for (const before of instance.graph.predecessors(task)) {
      if (compare(before, task) <= 0) continue;
      time[task] = time[before];
      place[task] = place[before];
    }
  }
  return { order: timedTasks(instance).sort(compare), allotment: timetable.map(([{ processors }]) => processors) };
}

/** Keeps to the stated starts. Within its window a task starts as soon as it can, which undoes the rounding. */
export class TimetableScheduler extends SequenceScheduler {
  private alarm = Infinity;

  constructor(
    instance: Instance,
    private readonly timetable: Timetable,
  ) {
    super(sequenceOfTimetable(instance, timetable));
  }

  wakeAt(): number {
    return this.alarm;
  }

  /** Stated starts mean nothing once the times are others, so only their order is kept. */
  underNoise(): Scheduler {
    return new SequenceScheduler(this.sequence);
  }

  protected override isDue(task: number): boolean {
    const [{ start }] = this.timetable[task];
    this.alarm = this.now < start.earliest ? start.stated : Infinity;
    return this.alarm === Infinity;
  }
}
