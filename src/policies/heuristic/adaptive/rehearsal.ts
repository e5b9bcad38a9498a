import { firstLeast, ROUNDING } from "../../../base/tolerance.js";
import { execute } from "../../../engine/execute.js";
import type { Schedule } from "../../../model/schedule.js";
import type { Guide } from "./guide.js";
import { AdaptiveRule } from "./rule.js";
import { STYLES, type Style } from "./style.js";

/** The schedule that a style gives if every estimate is right. Searches call it often, so it bypasses the engine if it can. */
export function rehearse(guide: Guide, style: Style): Schedule {
  const { instance } = guide;
  const { start: firstEdge, tasks: after } = instance.graph.outgoing;
  const rule = new AdaptiveRule(guide, style);
  if (instance.releases || instance.needs) return execute(instance, rule);
  const { running } = rule.state;
  const waitingFor = instance.graph.inDegrees();
  const [start, finish, processors] = [
    new Float64Array(instance.size),
    new Float64Array(instance.size),
    new Int32Array(instance.size),
  ];
  const event = {
    time: 0,
    free: instance.processors,
    freeMemory: Infinity,
    ready: [] as number[],
    finished: [] as number[],
  };
  const { ready, finished } = event;
  const release = (task: number): void => {
    if (guide.durations[task] > 0) return void ready.push(task);
    processors[task] = instance.instantSize(task) ?? 1;
    start[task] = finish[task] = event.time;
    finished.push(task);
  };
  for (let task = 0; task < instance.size; task++) if (waitingFor[task] === 0) release(task);
  for (;;) {
    for (let i = 0; i < finished.length; i++) {
      for (let edge = firstEdge[finished[i]]; edge < firstEdge[finished[i] + 1]; edge++) {
        if (--waitingFor[after[edge]] === 0) release(after[edge]);
      }
    }
    for (const { task, processors: size } of rule.decide(event)) {
      event.free -= processors[task] = size;
      finish[task] = (start[task] = event.time) + guide.times.time(task, size);
    }
    if (running.length === 0) {
      const pieces = { task: processors.map((_, task) => task), start, finish, size: processors };
      return { tasks: instance.size, pieces, makespan: event.time, resizes: false };
    }
    while (ready.length > 0) ready.pop();
    while (finished.length > 0) finished.pop();
    const instant = finish[running[running.length - 1]] * (1 + ROUNDING);
    for (let i = running.length - 1; i >= 0 && finish[running[i]] <= instant; i--) {
      event.time = finish[running[i]];
      event.free += processors[running[i]];
      finished.push(running[i]);
    }
  }
}

/** The built-in style that does best on the estimates. */
export function bestStyle(guide: Guide): { style: Style; schedule: Schedule } {
  return firstLeast(
    STYLES.map((style) => ({ style, schedule: rehearse(guide, style) })),
    ({ schedule }) => schedule.makespan,
  );
}
