import { exp, log } from "../../base/math/exp-log.js";
import type { Program } from "../program.js";
import { NO_TASK, type Network } from "./network.js";
import type { Segments } from "./segments.js";
import { Shares } from "./shares.js";

/** The first total flow, in units of m. */
const FIRST_TOTAL = 3.2;

/**
 * Approaches the best flow by cheap passes over the network. Each pass spreads the total flow by the current shares,
 * reads each task's time from its flow, moves the shares toward the arcs that arrive late, and scales the total
 * toward the balance of path and work. The flow is a valid certificate after every pass.
 */
export class WarmStart {
  /** The certificate value of the flow in `segments`. */
  lower = 0;
  /** How much that value has lately been changing, as a fraction. */
  drift = 0;
  /** The mean time of a task, weighted by that flow. */
  typicalTime = 0;
  /** Each arc's length under that flow. */
  readonly time: Float64Array;
  readonly shares: Shares;
  private total: number;
  private totalStep = 1.3;
  private imbalance = 0;

  constructor(
    private readonly program: Program,
    private readonly network: Network,
    private readonly segments: Segments,
  ) {
    this.total = FIRST_TOTAL * program.processors;
    this.time = network.arena.floats(network.arcs);
    this.shares = new Shares(network, program.slowest);
  }

  /** After `mayThin`, the passes are cheaper, but may never reach the best flow. */
  pass(mayThin = false): void {
    const { processors, fastestPath } = this.program;
    const { arcOfTask } = this.network;
    const { segments, time, total } = this;
    const { flow, low, high, length, work } = segments;
    this.shares.spread(total, flow);

    let cost = 0;
    let flowTime = 0;
    let taskFlow = 0;
    let totalWork = 0;
    for (let task = 0; task < arcOfTask.length; task++) {
      const arc = arcOfTask[task];
      const f = flow[arc];
      if (f < low[arc] || f >= high[arc]) segments.locate(arc);
      cost += work[arc] + f * length[arc];
      const ramp = segments.ramp(arc);
      const x = (time[arc] = length[arc] + ramp);
      flowTime += f * x;
      taskFlow += f;
      totalWork += segments.workAfter(arc, ramp);
    }
    const lower = Math.max(fastestPath, cost / (total + processors));
    this.drift = this.drift / 8 + (lower > fastestPath ? Math.abs(1 - this.lower / lower) : 1);
    this.lower = lower;
    this.typicalTime = flowTime / taskFlow;
    this.shares.adapt(time, this.typicalTime);
    if (mayThin) this.shares.thin(time, this.typicalTime, flow);
    this.rescale(flowTime / total / Math.max(fastestPath, totalWork / processors));
  }

  /** Leaves in `segments` the circulation for the simplex. Each trickle in it would cost a pivot, so they are dropped. */
  finish(): void {
    const { arcs, taskOf } = this.network;
    const { flow, vertex } = this.segments;
    this.shares.prune((arc) => vertex[arc] === 0);
    this.shares.spread(this.total, flow);
    for (let arc = 0; arc < arcs; arc++) if (taskOf[arc] !== NO_TASK) this.segments.locate(arc);
  }

  /** More flow shortens the path and adds work. The step grows while the direction holds. */
  private rescale(pathOverWork: number): void {
    const imbalance = log(pathOverWork);
    this.totalStep =
      imbalance * this.imbalance >= 0 ? Math.min(170, 1.5 * this.totalStep) : 0.63 * Math.max(1, this.totalStep);
    this.imbalance = imbalance;
    this.total *= exp(Math.max(-1, Math.min(1, this.totalStep * imbalance)));
  }
}
