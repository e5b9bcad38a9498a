// The Chrome trace format, which Perfetto opens.
import { logTo } from "../../base/math/pow.js";
import { nameOf, type Instance } from "../../model/instance.js";
import type { Schedule } from "../../model/schedule.js";
import { loadProfile } from "../../model/load-profile.js";
import { assignLanes } from "./lanes.js";
import { memoryUse } from "./memory-use.js";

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
  const { clock } = instance;
  const lanes = assignLanes(schedule, instance.processors);
  const trackOf = (piece: number): number => (lanes[piece][0]?.from ?? instance.processors) + 1;

  yield `{"otherData":${JSON.stringify({ microsecondsPerTimeUnit: scale, origin: clock.origin || undefined })},"traceEvents":[\n`;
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
    const args = {
      processors: processors[piece],
      start: clock.reading(start[piece]),
      finish: clock.reading(finish[piece]),
      release: clock.releases ? clock.reading(clock.releases[task]) : instance.limits?.release?.[task],
    };
    yield line({
      tid: trackOf(piece),
      ph: "X",
      name: nameOf(instance, task),
      ts: from / 1000,
      dur: (to - from) / 1000,
      args,
    });
  }
  const memory = memoryUse(instance, schedule);
  for (const { start: time, busy } of memory ? [...memory.steps, { start: makespan, busy: 0 }] : []) {
    yield line({ ph: "C", name: "memory", ts: nanoseconds(time) / 1000, args: { MiB: Math.max(0, busy) } });
  }
  for (const { start: time, busy } of [...loadProfile(schedule), { start: makespan, busy: 0 }]) {
    yield line({ ph: "C", name: "processors", ts: nanoseconds(time) / 1000, args: { busy } });
  }
  yield "\n]}\n";
}
