import { criticalChain } from "../../analysis/critical-chain.js";
import { Instance } from "../../model/instance.js";
import { loadProfile, type Schedule } from "../../model/schedule.js";
import { colourOf, taskTint } from "../figures/style.js";
import { assignLanes } from "../schedule/lanes.js";
import { printable } from "../text/escape.js";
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
  const { processors, graph, ids } = instance;
  const viewed = ({ policy, schedule }: NamedSchedule): ViewedSchedule => {
    const colour = colourOf(policy);
    return {
      policy: printable(policy),
      colour,
      tints: ids.map((_, task) => taskTint(colour, task)),
      makespan: schedule.makespan,
      start: Array.from(schedule.start, rounded),
      finish: Array.from(schedule.finish, rounded),
      sizes: Array.from(schedule.processors),
      lanes: assignLanes(schedule, processors).map((pieces) => pieces.flatMap(({ from, to }) => [from, to])),
      chain: criticalChain(graph, schedule),
      load: loadProfile(schedule).map(({ start, finish, busy }) => [rounded(start), rounded(finish), busy]),
    };
  };
  return {
    processors,
    bound,
    ids: ids.map((id) => printable(id)),
    predecessors: ids.map((_, task) => Array.from(graph.predecessors(task))),
    lpDurations: Array.from(lpDurations, rounded),
    schedules: schedules.map(viewed),
  };
}
