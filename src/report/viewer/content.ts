import { listAttempts, type Attempt } from "../../analysis/attempt-list.js";
import { criticalChain } from "../../analysis/critical-chain.js";
import { largest } from "../../base/arrays.js";
import { Instance, nameOf } from "../../model/instance.js";
import type { Schedule } from "../../model/schedule.js";
import { loadProfile } from "../../model/load-profile.js";
import { demandedResources, ownLimits } from "../../model/json/stated-limits.js";
import { colourOf } from "../figures/style.js";
import { boxesOf } from "../schedule/lanes.js";
import { amountText, fullest, resourceUses, type ResourceUse } from "../schedule/resource-use.js";
import { printable } from "../text/escape.js";
import { timeAxis } from "../text/instants.js";
import { limitsText } from "../text/limits.js";
import type { Piece, ViewedResource, ViewedSchedule, ViewerData } from "./browser/data.js";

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
  const { processors, graph, ids, clock, limits } = instance;
  const releases = clock.releases ?? instance.releases;
  const end = largest(schedules.map(({ schedule }) => schedule.makespan));
  const limitsOf = (task: number): string => {
    const release = clock.releases ? clock.reading(clock.releases[task]) : limits?.release?.[task];
    return limitsText({ release }, instance.allowed?.[task], lpDurations[task]);
  };
  const demandsOf = (task: number): string => {
    const { memory, resources } = ownLimits(limits, task);
    return limitsText({ memory, resources }, undefined, lpDurations[task]);
  };
  const timesOf = (task: number): [size: number, time: number][] => {
    const sizes = new Set([instance.smallestSize(task), instance.fastestSize(task)]);
    return Array.from(sizes, (size) => [size, rounded(instance.time(task, size))]);
  };
  return {
    origin: clock.origin,
    tickAtOrigin: timeAxis(instance, end).tickAtOrigin,
    processors,
    bound,
    ids: ids.map((_, task) => printable(nameOf(instance, task))),
    kinds: instance.kinds?.map((kind) => printable(kind ?? "")),
    releases: releases && Array.from(releases, rounded),
    limits: limits && ids.map((_, task) => limitsOf(task)),
    demands: demandedResources(limits).size > 0 ? ids.map((_, task) => demandsOf(task)) : undefined,
    predecessors: ids.map((_, task) => Array.from(graph.predecessors(task))),
    times: ids.map((_, task) => timesOf(task)),
    lpDurations: Array.from(lpDurations, rounded),
    failures: instance.failures && Array.from(instance.failures),
    schedules: schedules.map((named) => viewedSchedule(instance, named)),
  };
}

/** It depends on no other schedule, so that each can be made apart. */
export function viewedSchedule(instance: Instance, { policy, schedule }: NamedSchedule): ViewedSchedule {
  const resources = fullest(resourceUses(instance, schedule)).map(viewedResource);
  const attempts = listAttempts(schedule);
  return {
    policy: printable(policy),
    colour: colourOf(policy),
    makespan: schedule.makespan,
    start: attempts.map(({ start }) => rounded(start)),
    finish: attempts.map(({ finish }) => rounded(finish)),
    sizes: attempts.map(({ pieces }) => schedule.pieces.size[pieces[0]]),
    boxes: boxesOf(schedule, instance.processors).map((own) =>
      own.flatMap(({ start, finish, from, to }) => [rounded(start), rounded(finish), from, to]),
    ),
    pieces: viewedPieces(schedule, attempts),
    resources: resources.length > 0 ? resources : undefined,
    chain: criticalChain(instance, schedule),
    load: loadProfile(schedule).map(({ start, finish, busy }) => [rounded(start), rounded(finish), busy]),
  };
}

function viewedPieces(schedule: Schedule, attempts: readonly Attempt[]): ViewedSchedule["pieces"] {
  const { start, finish, size } = schedule.pieces;
  const viewed: Record<number, Piece[]> = {};
  for (const [attempt, { pieces }] of attempts.entries()) {
    if (pieces.length === 1) continue;
    viewed[attempt] = pieces.map((piece) => [rounded(start[piece]), rounded(finish[piece]), size[piece]]);
  }
  return viewed;
}

/** Most events leave most resources as they were. Joining those steps keeps the page small and quick. */
function viewedResource({ name, steps, isLimited, most }: ResourceUse): ViewedResource {
  const use: [from: number, to: number, share: number][] = [];
  for (const { start, finish, busy } of steps) {
    const share = rounded(busy / most || 0);
    const last = use.at(-1);
    if (last?.[2] === share) last[1] = rounded(finish);
    else use.push([rounded(start), rounded(finish), share]);
  }
  return { name, isLimited, most, mostText: amountText(name, most), use: use.filter(([, , share]) => share > 0) };
}
