// Finds the area arcs that a timetable breaks most.
import { NONE } from "../../base/task-heap.js";
import type { Adjacency } from "../../model/graph.js";
import type { Arc, AreaProblem, Areas } from "./arcs.js";

export interface Timetable {
  readonly areas: Areas;
  readonly deadline: number;
  finish(task: number): number;
  start(task: number): number;
}

/** Some positions of the order, and those among them at which arcs may begin and end. */
export interface Window {
  readonly first: number;
  readonly end: number;
  readonly hubs: readonly number[];
}

interface Side {
  readonly task: number;
  readonly since: number;
  readonly position: number;
  /** The window's tasks after it, or before it. */
  readonly bits: Int32Array;
}

const MOST_ARCS = 60;

export class Separator {
  private readonly froms: Side[];
  private readonly tos: Side[];

  constructor(
    private readonly problem: AreaProblem,
    private readonly window: Window,
  ) {
    const { graph, order, inherited } = problem;
    const { first, end, hubs } = window;
    const marks = new Int32Array(graph.size);
    let stamp = 0;
    const side = (task: number, since: number, position: number): Side => ({
      ...{ task, since, position },
      bits: new Int32Array((end - first + 31) >> 5),
    });
    const add = ({ bits }: Side, at: number): void => void (bits[(at - first) >> 5] |= 1 << (at - first));
    // A path between two tasks of the window stays inside it, since the order is topological.
    const reach = (hub: number, step: number, { start, tasks }: Adjacency): Side => {
      const found = side(order[hub], NONE, hub);
      marks[order[hub]] = ++stamp;
      for (let at = hub + step; at >= first && at < end; at += step) {
        let edge = start[order[at]];
        const last = start[order[at] + 1];
        while (edge < last && marks[tasks[edge]] !== stamp) edge++;
        if (edge === last) continue;
        marks[order[at]] = stamp;
        add(found, at);
      }
      return found;
    };
    const released = (since: number, position: number): Side => {
      const found = side(NONE, since, position);
      for (let at = 0; at < end; at++) if (since === NONE || inherited![order[at]] >= inherited![since]) add(found, at);
      return found;
    };
    this.froms = hubs.map((hub) => reach(hub, 1, graph.incoming));
    this.tos = hubs.map((hub) => reach(hub, -1, graph.outgoing));
    if (end - first < graph.size) return;
    const byRelease = new Map(hubs.map((hub) => [inherited?.[order[hub]] ?? 0, order[hub]]));
    byRelease.set(0, NONE);
    for (const since of byRelease.values()) this.froms.push(released(since, 0));
    this.tos.push(released(NONE, end - 1));
  }

  /** For each hub, the arc into it and the arc out of it that are broken most, by over `tolerance`; worst first. */
  broken({ areas, deadline, start, finish }: Timetable, tolerance: number): Arc[] {
    const { froms, tos } = this;
    const { first, end } = this.window;
    const found: { from: Side; to: Side; resource: number; excess: number }[] = [];
    const starts = tos.map(({ task }) => (task === NONE ? deadline : start(task)));
    areas.sums.forEach((sums, resource) => {
      const into = new Array<(typeof found)[number] | undefined>(tos.length);
      for (const from of froms) {
        const begins =
          from.task !== NONE ? finish(from.task) : from.since === NONE ? 0 : this.problem.inherited![from.since];
        let outOf: (typeof found)[number] | undefined;
        for (let i = 0; i < tos.length; i++) {
          const to = tos[i];
          const room = starts[i] - begins + tolerance;
          if (to.position < from.position || sums[to.position + 1] - sums[from.position] <= room) continue;
          let area = 0;
          for (let word = (from.position - first) >> 5; word <= (to.position - first) >> 5; word++) {
            const base = first + 32 * word;
            // Adding a run's lowest bit carries past its highest.
            for (let bits = from.bits[word] & to.bits[word]; bits !== 0;) {
              const lowest = bits & -bits;
              const carried = (bits + lowest) | 0;
              const past = carried === 0 ? 32 : 31 - Math.clz32(carried & -carried);
              area += sums[Math.min(end, base + past)] - sums[base + 31 - Math.clz32(lowest)];
              bits &= carried;
            }
          }
          const excess = area - room;
          if (area === 0 || excess <= 0) continue;
          const [beatsInto, beatsOut] = [excess > (into[i]?.excess ?? 0), excess > (outOf?.excess ?? 0)];
          if (!beatsInto && !beatsOut) continue;
          const arc = { from, to, resource, excess };
          if (beatsInto) into[i] = arc;
          if (beatsOut) outOf = arc;
        }
        if (outOf) found.push(outOf);
      }
      found.push(...into.filter((arc) => arc !== undefined));
    });
    return [...new Set(found)]
      .sort((a, b) => b.excess - a.excess)
      .slice(0, Math.max(MOST_ARCS, (end - first) >> 4))
      .map(({ from, to, resource }) => ({
        ...{ from: from.task, since: from.since, to: to.task, resource },
        runs: this.runsOf(from, to),
      }));
  }

  private runsOf(from: Side, to: Side): number[] {
    const { first } = this.window;
    const runs: number[] = [];
    for (let at = from.position; at <= to.position; at++) {
      const word = (at - first) >> 5;
      if (!(((from.bits[word] & to.bits[word]) >>> (at - first)) & 1)) continue;
      if (runs.at(-1) === at) runs[runs.length - 1]++;
      else runs.push(at, at + 1);
    }
    return runs;
  }
}
