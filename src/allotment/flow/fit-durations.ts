import type { Program } from "../program.js";
import { NO_TASK, SOURCE, type Network } from "./network.js";
import type { Segments } from "./segments.js";
import type { WarmStart } from "./warm-start.js";

interface Fitted {
  readonly durations: Float64Array;
  /** max(longest path, work / m) under them. */
  readonly value: number;
}

/**
 * Good durations from a flow that is only nearly the best. The times that the flow suggests leave some paths too long.
 * So each node is placed at the mean arrival of its flow, and tasks stretch or shrink, by at most a segment, to fit.
 */
export function fitTimetable(
  program: Program,
  network: Network,
  segments: Segments,
  { shares, time }: WarmStart,
): Fitted {
  const { nodes, firstArc, tail, taskOf } = network;
  const { length, slower, faster, low } = segments;
  const mean = shares.meanArrivals(time);
  const placed = new Float64Array(nodes);
  const durations = new Float64Array(program.graph.size);
  let total = 0;
  for (let node = SOURCE + 1; node < nodes; node++) {
    let earliest = 0;
    for (let arc = firstArc[node]; arc < firstArc[node + 1]; arc++) {
      earliest = Math.max(earliest, placed[tail[arc]] + faster[arc]);
    }
    placed[node] = Math.max(mean[node], earliest);
    for (let arc = firstArc[node]; arc < firstArc[node + 1]; arc++) {
      if (taskOf[arc] === NO_TASK) continue;
      const longest = low[arc] > 0 ? slower[arc] : length[arc];
      const duration = Math.max(faster[arc], Math.min(longest, placed[node] - placed[tail[arc]]));
      durations[taskOf[arc]] = duration;
      total += segments.workAfter(arc, duration - length[arc]);
    }
  }
  return { durations, value: Math.max(placed[nodes - 1], total / program.processors) };
}
