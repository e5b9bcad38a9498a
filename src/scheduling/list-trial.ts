// LIST's makespan without the engine, for policies that try many allotments. Their choice still goes through the engine.
import { largest } from "../base/arrays.js";
import { NONE, TaskHeap } from "../base/task-heap.js";
import { ROUNDING, SOLVER_ROUNDING } from "../base/tolerance.js";
import { execute } from "../engine/execute.js";
import type { Graph } from "../model/graph.js";
import { workUnder, type Instance } from "../model/instance.js";
import { earliestFinishes } from "../model/paths.js";
import { listSchedule } from "./list.js";
import { ReadyByWidth } from "./ready-tasks.js";

/** The same decisions as listSchedule() under execute(), at a fifth of the cost. Releases and memory are left to the engine. */
export class ListTrial {
  private readonly reversed: Graph;
  private readonly inDegrees: Int32Array;
  private readonly waitingFor: Int32Array;
  private readonly finish: Float64Array;
  private readonly widths: Int32Array;
  private ready?: ReadyByWidth;
  /** Each task's longest remaining path in the last trial. */
  readonly tails: Float64Array;

  constructor(private readonly instance: Instance) {
    const { graph, size } = instance;
    this.reversed = graph.reversed();
    this.inDegrees = graph.inDegrees();
    this.waitingFor = new Int32Array(size);
    this.widths = new Int32Array(size);
    this.finish = new Float64Array(size);
    this.tails = new Float64Array(size);
  }

  /** Infinity as soon as it is clear that the makespan will be above `limit`. */
  makespan(allotment: Int32Array, durations: Float64Array, limit = Infinity): number {
    const { instance, waitingFor, finish, tails } = this;
    const { start: firstEdge, tasks: after } = instance.graph.outgoing;
    const m = instance.processors;
    earliestFinishes(this.reversed, durations, tails);
    if (instance.releases || instance.needs) return execute(instance, listSchedule(instance, allotment)).makespan;
    const ready = this.emptyQueue(allotment);
    const running = new TaskHeap(0);
    const finished: number[] = [];
    const release = (task: number): void => void (durations[task] > 0 ? ready.add(task) : finished.push(task));
    waitingFor.set(this.inDegrees);
    for (let task = 0; task < instance.size; task++) if (waitingFor[task] === 0) release(task);

    const cutoff = limit * (1 + SOLVER_ROUNDING);
    let workLeft = workUnder(allotment, durations);
    for (let now = 0, free = m; ;) {
      while (finished.length > 0) {
        const task = finished.pop()!;
        for (let edge = firstEdge[task]; edge < firstEdge[task + 1]; edge++) {
          if (--waitingFor[after[edge]] === 0) release(after[edge]);
        }
      }
      for (let task = ready.take(free); task !== undefined; task = ready.take(free)) {
        if (now + tails[task] > cutoff) return Infinity;
        free -= allotment[task];
        running.add(-(finish[task] = now + durations[task]), task);
      }
      if (running.first === NONE) return now;
      if (now + workLeft / m > cutoff) return Infinity;
      const [before, instant] = [now, finish[running.first] * (1 + ROUNDING)];
      const busy = m - free;
      while (running.first !== NONE && finish[running.first] <= instant) {
        const task = running.removeFirst();
        now = finish[task];
        free += allotment[task];
        finished.push(task);
      }
      workLeft -= busy * (now - before);
    }
  }

  /** Making a queue costs as much as its widest task is wide, so one serves many trials. */
  private emptyQueue(allotment: Int32Array): ReadyByWidth {
    const widest = largest(allotment);
    if (!this.ready || this.ready.widest < widest) {
      this.ready = new ReadyByWidth((1 << (32 - Math.clz32(widest))) - 1, this.widths, this.tails, ROUNDING);
    }
    this.widths.set(allotment);
    this.ready.clear();
    return this.ready;
  }
}
