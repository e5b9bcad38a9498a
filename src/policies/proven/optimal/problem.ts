import type { Instance } from "../../../model/instance.js";
import { remainingPaths } from "../../../model/paths.js";
import { usefulSizesOf } from "../../../model/speedup/sizes.js";

export interface Mode {
  readonly size: number;
  readonly time: number;
  /** By resource. */
  readonly demands: readonly number[];
  /** The least work of this mode and all faster ones. */
  readonly leastWork: number;
}

/** A task that takes time. Jobs are numbered in topological order. */
export interface Job {
  readonly task: number;
  /** From slowest to fastest. */
  readonly modes: readonly Mode[];
  readonly fastest: number;
  /** Its own, or that of a predecessor of zero time. */
  readonly release: number;
  /** Jobs that must finish first, directly or through tasks of zero time. */
  readonly after: readonly number[];
  /** The longest path that follows it, at the fastest times. */
  readonly tail: number;
  /** An earlier job that could be swapped with this one, or −1. */
  readonly twin: number;
}

export function describeJobs(instance: Instance, tasks: readonly number[]): Job[] {
  const { graph } = instance;
  const fastest = instance.ids.map((_, task) => instance.time(task, instance.fastestSize(task)));
  const remaining = remainingPaths(graph, fastest);
  const jobOf = new Map(tasks.map((task, job) => [task, job]));
  const [after, releases]: [number[][], number[]] = [[], []];
  for (const task of graph.order) {
    const jobs = [...graph.predecessors(task)].flatMap((before) => jobOf.get(before) ?? after[before]);
    releases[task] = Math.max(
      instance.release(task),
      ...Array.from(graph.predecessors(task), (before) => releases[before]),
    );
    after[task] = [...new Set(jobs)].sort((a, b) => a - b);
  }

  const lastAlike = new Map<string, number>();
  return tasks.map((task, job) => {
    const modes = modesOf(instance, task);
    const likeness = JSON.stringify([
      modes,
      releases[task],
      after[task],
      tasks.filter((other) => after[other].includes(job)),
    ]);
    const twin = lastAlike.get(likeness) ?? -1;
    lastAlike.set(likeness, job);
    const tail = graph.successors(task).reduce((longest, next) => Math.max(longest, remaining[next]), 0);
    return { task, modes, fastest: fastest[task], release: releases[task], after: after[task], tail, twin };
  });
}

function modesOf(instance: Instance, task: number): Mode[] {
  let leastWork = Infinity;
  const fastestFirst = usefulSizesOf(instance, task).toReversed();
  return fastestFirst
    .map((size) => {
      const time = instance.time(task, size);
      leastWork = Math.min(leastWork, size * time);
      const demands = instance.resources.map((resource) => resource.demand(task, size));
      return { size, time, demands, leastWork };
    })
    .reverse();
}
