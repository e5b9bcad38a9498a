// The Chrome trace format, which Perfetto opens.
import { attemptByPiece } from "../../analysis/attempt-list.js";
import { logTo } from "../../base/math/pow.js";
import { nameOf, type Instance } from "../../model/instance.js";
import { capacitiesOf, demandOn } from "../../model/json/stated-limits.js";
import type { Schedule } from "../../model/schedule.js";
import { loadProfile } from "../../model/load-profile.js";
import { assignLanes } from "./lanes.js";
import { resourceUses, unitOf } from "./resource-use.js";

/** Each piece is one slice, on the track of its first processor. The time line begins at the origin. */
export function* writeTrace(instance: Instance, schedule: Schedule, title: string): Generator<string> {
  const { makespan, pieces } = schedule;
  const { task: owner, start, finish, size: processors } = pieces;
  // A unit of time is shown as a second, unless that is beyond the viewer's 64-bit nanoseconds.
  const scale =
    makespan === 0 || (makespan > 1e-3 && makespan < 1e6) ? 1e6 : Number(`1e${9 - Math.ceil(logTo(10, makespan))}`);
  // On whole nanoseconds, slices that touch cannot come to overlap.
  const nanoseconds = (time: number): number => Math.round(1000 * scale * Math.max(0, time));
  const line = (event: object): string => `,\n${JSON.stringify({ pid: 1, ...event })}`;
  const { clock, limits, machine } = instance;
  const attempts = attemptByPiece(schedule);
  const lanes = assignLanes(schedule, instance.processors);
  const trackOf = (piece: number): number => (lanes[piece][0]?.from ?? instance.processors) + 1;

  const otherData = {
    microsecondsPerTimeUnit: scale,
    origin: clock.origin || undefined,
    capacities: machine.resources && Object.fromEntries(capacitiesOf(machine)),
  };

  yield `{"otherData":${JSON.stringify(otherData)},"traceEvents":[\n`;
  yield JSON.stringify({ pid: 1, ph: "M", name: "process_name", args: { name: title } });
  for (const tid of new Set(Array.from(owner.keys(), trackOf))) {
    yield line({
      tid,
      ph: "M",
      name: "thread_name",
      args: { name: tid > instance.processors ? "tasks of zero time" : `processor ${tid}` },
    });
    yield line({ tid, ph: "M", name: "thread_sort_index", args: { sort_index: tid } });
  }
  for (const [piece, task] of owner.entries()) {
    const [from, to] = [nanoseconds(start[piece]), nanoseconds(finish[piece])];
    const { number, count, hasFailed } = attempts[piece];
    const args = {
      processors: processors[piece],
      start: clock.reading(start[piece]),
      finish: clock.reading(finish[piece]),
      release: clock.releases ? clock.reading(clock.releases[task]) : limits?.release?.[task],
      resources: heldBy(instance, task, processors[piece]),
      ...(count > 1 && { attempt: number, attempts: count, failed: hasFailed }),
    };
    yield line({
      tid: trackOf(piece),
      ph: "X",
      // Perfetto colours a slice by its name, and selects by its category.
      name: hasFailed ? `${nameOf(instance, task)} (failed)` : nameOf(instance, task),
      cat: hasFailed ? "failed" : undefined,
      ts: from / 1000,
      dur: (to - from) / 1000,
      args,
    });
  }
  for (const { name, steps } of resourceUses(instance, schedule)) {
    for (const { start: time, busy } of [...steps, { start: makespan, busy: 0 }]) {
      yield line({ ph: "C", name, ts: nanoseconds(time) / 1000, args: { [unitOf(name)]: Math.max(0, busy) } });
    }
  }
  for (const { start: time, busy } of [...loadProfile(schedule), { start: makespan, busy: 0 }]) {
    yield line({ ph: "C", name: "processors", ts: nanoseconds(time) / 1000, args: { busy } });
  }
  yield "\n]}\n";
}

/** What a task holds of the resources that it names. */
function heldBy({ limits }: Instance, task: number, size: number): Record<string, number> | undefined {
  const own = limits?.resources?.[task];
  return own && Object.fromEntries(Object.keys(own).map((name) => [name, demandOn(limits, task, size, name)]));
}
