import { criticalChain } from "../../analysis/critical-chain.js";
import { largest } from "../../base/arrays.js";
import { Instance, nameOf } from "../../model/instance.js";
import { piecesByTask, spansOf, type Schedule } from "../../model/schedule.js";
import { loadProfile } from "../../model/load-profile.js";
import { ownLimits } from "../../model/json/stated-limits.js";
import { colourOf, taskTint } from "../figures/style.js";
import { boxesOf } from "../schedule/lanes.js";
import { memoryUse } from "../schedule/memory-use.js";
import { printable } from "../text/escape.js";
import { timeAxis } from "../text/instants.js";
import { limitsText } from "../text/limits.js";
import type { ViewedSchedule, ViewerData } from "./browser/data.js";

export interface NamedSchedule {
  readonly policy: string;
  readonly schedule: Schedule;
}

/** Ten digits are beyond the deepest zoom, and keep the page small. */
const rounded = (time: number): number => Number(time.toPrecision(10));

export function viewerData(
  instance: Instance,
  bound: number,
  lpDurations: Float64Array,
  schedules: readonly NamedSchedule[],
): ViewerData {
  const { processors, graph, ids, clock } = instance;
  const releases = clock.releases ?? instance.releases;
  const end = largest(schedules.map(({ schedule }) => schedule.makespan));
  const limitsOf = (task: number): string => {
    const own = ownLimits(instance.limits, task);
    const release = clock.releases ? clock.reading(clock.releases[task]) : own.release;
    return limitsText({ ...own, release }, instance.allowed?.[task], lpDurations[task]);
  };
  const viewed = ({ policy, schedule }: NamedSchedule): ViewedSchedule => {
    const colour = colourOf(policy);
    const memory = memoryUse(instance, schedule);
    const spans = spansOf(schedule);
    return {
      policy: printable(policy),
      colour,
      tints: ids.map((_, task) => taskTint(colour, task)),
      makespan: schedule.makespan,
      start: Array.from(spans.start, rounded),
      finish: Array.from(spans.finish, rounded),
      sizes: piecesByTask(schedule).map(
        (own) =>
          own
            .slice(0, 6)
            .map((each) => schedule.pieces.size[each])
            .join(" → ") + (own.length > 6 ? " → …" : ""),
      ),
      boxes: boxesOf(schedule, processors).map((own) =>
        own.flatMap(({ start, finish, from, to }) => [rounded(start), rounded(finish), from, to]),
      ),
      memory: memory?.steps.map(({ start, finish, busy }) => [
        rounded(start),
        rounded(finish),
        rounded(busy / memory.most || 0),
      ]),
      chain: criticalChain(graph, schedule, instance.releases),
      load: loadProfile(schedule).map(({ start, finish, busy }) => [rounded(start), rounded(finish), busy]),
    };
  };
  return {
    origin: clock.origin,
    tickAtOrigin: timeAxis(instance, end).tickAtOrigin,
    processors,
    bound,
    ids: ids.map((_, task) => printable(nameOf(instance, task))),
    releases: releases && Array.from(releases, rounded),
    limits: instance.limits && ids.map((_, task) => limitsOf(task)),
    predecessors: ids.map((_, task) => Array.from(graph.predecessors(task))),
    lpDurations: Array.from(lpDurations, rounded),
    schedules: schedules.map(viewed),
  };
}
