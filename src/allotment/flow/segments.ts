import type { Program } from "../program.js";
import { NO_TASK, type Network } from "./network.js";

/** The part of a segment, at either end, over which a task's time ramps. */
const RAMP = 0.36;

/**
 * Each arc's flow, and the stretch of flow over which its length stays the same: one vertex of its task's curve.
 * Only this much of any curve is ever held, so the space needed does not depend on m.
 */
export class Segments {
  readonly flow: Float64Array;
  readonly low: Float64Array;
  readonly high: Float64Array;
  readonly length: Float64Array;
  /** The lengths below `low` and above `high`. Flow cannot fall below 0, so the length there is infinite. */
  readonly slower: Float64Array;
  readonly faster: Float64Array;
  readonly work: Float64Array;
  readonly vertex: Int32Array;

  constructor(
    private program: Program,
    private readonly network: Network,
  ) {
    const count = network.arcs + 1;
    this.flow = network.arena.floats(count);
    this.low = network.arena.floats(count);
    this.high = network.arena.floats(count).fill(Infinity);
    this.length = network.arena.floats(count);
    this.slower = network.arena.floats(count).fill(Infinity);
    this.faster = network.arena.floats(count);
    this.work = network.arena.floats(count);
    this.vertex = network.arena.ints(count);
    for (let arc = 0; arc < network.arcs; arc++) if (network.taskOf[arc] !== NO_TASK) this.high[arc] = -1;
  }

  /** Gives `arc` the state of an arc of another network. */
  copy(arc: number, other: Segments, from: number): void {
    this.flow[arc] = other.flow[from];
    this.low[arc] = other.low[from];
    this.high[arc] = other.high[from];
    this.length[arc] = other.length[from];
    this.slower[arc] = other.slower[from];
    this.faster[arc] = other.faster[from];
    this.work[arc] = other.work[from];
    this.vertex[arc] = other.vertex[from];
  }

  /** Moves a task's arc to the segment with low ≤ flow < high. */
  locate(arc: number): void {
    const flow = this.flow[arc];
    const width = this.high[arc] - this.low[arc];
    // Most moves are to the next segment, which costs a third of a jump.
    if (flow >= this.high[arc] && flow < this.high[arc] + width) this.stepUp(arc);
    else if (flow < this.low[arc] && flow > this.low[arc] - width / 2 && width < Infinity) this.stepDown(arc);
    if (flow >= this.low[arc] && flow < this.high[arc]) return;
    this.jump(arc, this.program.curves[this.network.taskOf[arc]].vertexFor(flow, this.vertex[arc]));
  }

  /** A time that jumped at each breakpoint would keep passes from settling, so it ramps to halfway on either side. */
  ramp(arc: number): number {
    const flow = this.flow[arc];
    const low = this.low[arc];
    const high = this.high[arc];
    const length = this.length[arc];
    const width = RAMP * (high < Infinity ? high - low : low / (this.vertex[arc] + 1));
    if (high - flow < width) return -0.5 * (length - this.faster[arc]) * (1 - (high - flow) / width);
    return flow - low < width && low > 0 ? 0.5 * (this.slower[arc] - length) * (1 - (flow - low) / width) : 0;
  }

  /** The work if the time changes by so much, within the segments on either side. */
  workAfter(arc: number, change: number): number {
    return this.work[arc] - (change < 0 ? this.high[arc] : this.low[arc]) * change;
  }

  /** Takes other curves with the same vertices. Returns the flows at which the arcs that sat on a breakpoint still would. */
  retarget(program: Program, isParked: (arc: number) => boolean): Float64Array {
    const { flow, low, high, vertex } = this;
    const [moved, old] = [flow.slice(), this.program];
    this.program = program;
    const { arcOfTask } = this.network;
    for (let task = 0; task < arcOfTask.length; task++) {
      const arc = arcOfTask[task];
      if (program.curves[task] === old.curves[task]) continue;
      const wasHigh = flow[arc] >= high[arc];
      const wasLow = flow[arc] <= low[arc] && flow[arc] > 0;
      this.jump(arc, Math.max(0, vertex[arc] + program.curves[task].last - old.curves[task].last));
      if ((wasLow || wasHigh) && isParked(arc)) moved[arc] = wasHigh && high[arc] < Infinity ? high[arc] : low[arc];
    }
    return moved;
  }

  /** Moves each task's arc whose flow has left its segment. */
  relocate(): void {
    const { flow, low, high } = this;
    for (const arc of this.network.arcOfTask) if (flow[arc] < low[arc] || flow[arc] > high[arc]) this.locate(arc);
  }

  stepUp(arc: number): void {
    const task = this.network.taskOf[arc];
    const curve = this.program.curves[task];
    const vertex = ++this.vertex[arc];
    const low = this.high[arc];
    const length = this.faster[arc];
    this.work[arc] = curve.work(vertex, length);
    this.slower[arc] = this.length[arc];
    this.length[arc] = length;
    this.low[arc] = low;
    this.high[arc] = vertex < curve.last ? Math.max(low, curve.breakpoint(vertex)) : Infinity;
    if (vertex < curve.last) this.faster[arc] = this.program.scales[task] * curve.time(vertex + 1);
  }

  stepDown(arc: number): void {
    const task = this.network.taskOf[arc];
    const curve = this.program.curves[task];
    const vertex = --this.vertex[arc];
    const high = this.low[arc];
    const length = this.slower[arc];
    this.work[arc] = curve.work(vertex, length);
    this.faster[arc] = this.length[arc];
    this.length[arc] = length;
    this.high[arc] = high;
    this.low[arc] = vertex > 0 ? Math.min(high, curve.breakpoint(vertex - 1)) : 0;
    this.slower[arc] = this.low[arc] > 0 ? this.program.scales[task] * curve.time(vertex - 1) : Infinity;
  }

  private jump(arc: number, vertex: number): void {
    const task = this.network.taskOf[arc];
    const curve = this.program.curves[task];
    const scale = this.program.scales[task];
    const time = curve.time(vertex);
    this.vertex[arc] = vertex;
    this.length[arc] = scale * time;
    this.work[arc] = scale * curve.work(vertex, time);
    this.low[arc] = vertex > 0 ? curve.breakpoint(vertex - 1) : 0;
    this.high[arc] = vertex < curve.last ? curve.breakpoint(vertex) : Infinity;
    this.slower[arc] = this.low[arc] > 0 ? scale * curve.time(vertex - 1) : Infinity;
    this.faster[arc] = scale * (vertex < curve.last ? curve.time(vertex + 1) : time);
  }
}
