// Double justification (Valls, Ballestín and Quintanilla, 2005): a schedule is packed towards its end, and then back
// towards its start. Neither pass makes it longer, and together they close many gaps.
import { largest } from "../../../base/arrays.js";
import type { Graph } from "../../../model/graph.js";
import { grantedTimes, type Instance } from "../../../model/instance.js";
import { cacheBits, type TimeCache } from "../../../model/time-cache.js";
import { Timeline } from "./timeline.js";

/** A schedule, with the order and the sizes that it is packed from. */
export interface Packed {
  /** All tasks, each after its predecessors. */
  readonly order: Int32Array;
  readonly allotment: Int32Array;
  readonly start: Float64Array;
  readonly makespan: number;
}

export class Packer {
  private readonly timeline: Timeline;
  private readonly times: TimeCache;
  private readonly mirror: Graph;

  /** Instants that are within `blur` of each other count as one. */
  constructor(
    private readonly instance: Instance,
    blur: number,
  ) {
    this.timeline = new Timeline(instance, blur);
    this.times = grantedTimes(instance, cacheBits(instance));
    this.mirror = instance.graph.reversed();
  }

  pack(order: Int32Array, allotment: Int32Array): Packed {
    const { timeline } = this;
    const { graph, releases } = this.instance;
    this.placeAll(order, allotment, graph, releases);
    const backwards = timeline.byFinish(order);
    // This pass moves tasks only towards the end, so it need not know the releases.
    this.placeAll(backwards, allotment, this.mirror, undefined);
    const forwards = timeline.byFinish(backwards);
    this.placeAll(forwards, allotment, graph, releases);
    return { order: forwards, allotment, start: timeline.start.slice(), makespan: largest(timeline.finish) };
  }

  private placeAll(order: Int32Array, allotment: Int32Array, graph: Graph, releases: Float64Array | undefined): void {
    const { timeline, times } = this;
    timeline.clear();
    for (let at = 0; at < order.length; at++) {
      const task = order[at];
      const size = allotment[task];
      timeline.place(task, size, times.time(task, size), releases ? releases[task] : 0, graph.incoming);
    }
  }
}
