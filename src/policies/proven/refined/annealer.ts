import { capAt } from "../../../allotment/rounding.js";
import type { Graph } from "../../../model/graph.js";
import type { Instance } from "../../../model/instance.js";
import { log } from "../../../model/math/exp-log.js";
import { pow } from "../../../model/math/pow.js";
import { below, type Random } from "../../../model/random.js";
import type { Schedule } from "../../../model/schedule.js";
import type { TimedSequence } from "../../../scheduling/sequence.js";
import { Placement, Placer } from "./placer.js";

// Tuned on random layered graphs, Erdős–Rényi graphs and trees.
/** Temperatures, in units of the bound over √n. */
const [HOT, COLD] = [0.035, 0.0006];
/** Saved work seldom shortens the schedule at once, but makes room for a later move that does. */
const WORK_WEIGHT = 0.15;
const STEPS_PER_TURN = 16;
const REORDER_SHARE = 0.35;
/** How far a task moves in the order. */
const REACH = 20;
const NO_CHANGE = -1;

/**
 * Anneals the order and the sizes together. Every few steps it turns time round and packs the schedule from its
 * other end, which moves every idle gap and is worth more than any single change.
 */
export class Annealer {
  private readonly placer: Placer;
  private readonly current: Placement;
  private readonly trial: Placement;
  private readonly best: Placement;
  private readonly position: Int32Array;
  private readonly reversed: Graph;
  private isBackward = false;
  private isBestBackward = false;

  constructor(
    private readonly instance: Instance,
    private readonly random: Random,
    first: Schedule,
  ) {
    const { size, graph } = instance;
    this.placer = new Placer(instance);
    [this.current, this.trial, this.best] = [new Placement(size), new Placement(size), new Placement(size)];
    this.position = new Int32Array(size);
    this.reversed = graph.reversed();
    this.best.makespan = Infinity;
    this.trial.order.set([...graph.order].sort((a, b) => first.start[a] - first.start[b]));
    this.trial.wanted.set(
      first.processors.map((width, task) => (instance.instantSize(task) === undefined ? width : 0)),
    );
    this.placer.place(graph, this.trial, 0);
    this.accept();
  }

  run(steps: number, bound: number): TimedSequence {
    const { size, processors } = this.instance;
    const energy = ({ makespan, work }: Placement): number => makespan + (WORK_WEIGHT * work) / processors;
    // A large graph gets too few steps for single changes to matter.
    const stepsPerTurn = Math.min(STEPS_PER_TURN, Math.ceil(steps / 400));
    const cooling = pow(COLD / HOT, 1 / steps);
    let temperature = (HOT * bound) / Math.sqrt(size);
    for (let step = 1; step <= steps && this.best.makespan > bound * (1 + 1e-12); step++) {
      temperature *= cooling;
      const isTurn = step % stepsPerTurn === 0;
      const at = below(this.random, size);
      const from = isTurn ? this.turn() : this.random() < REORDER_SHARE ? this.reorder(at) : this.resize(at);
      if (from === NO_CHANGE) continue;
      this.placer.place(this.graph, this.trial, from);
      if (isTurn || energy(this.trial) <= energy(this.current) - temperature * log(1 - this.random())) {
        this.accept();
      } else this.trial.copyFrom(this.current);
    }
    const { order, size: allotment, makespan } = this.best;
    if (this.isBestBackward) reverseTime(this.best);
    return {
      order: [...order].filter((task) => allotment[task] > 0),
      allotment: capAt(
        this.instance,
        Infinity,
        allotment.map((size) => size || 1),
      ),
      makespan,
    };
  }

  private get graph(): Graph {
    return this.isBackward ? this.reversed : this.instance.graph;
  }

  private accept(): void {
    const { trial, position } = this;
    this.current.copyFrom(trial);
    for (let at = 0; at < position.length; at++) position[trial.order[at]] = at;
    if (trial.makespan >= this.best.makespan) return;
    this.best.copyFrom(trial);
    this.isBestBackward = this.isBackward;
  }

  // Each move changes `trial`, and returns the first position that it affects.

  private turn(): number {
    this.isBackward = !this.isBackward;
    reverseTime(this.trial);
    this.trial.wanted.set(this.trial.size);
    return 0;
  }

  private reorder(at: number): number {
    const { position, graph } = this;
    const { order } = this.trial;
    const task = order[at];
    let first = Math.max(0, at - REACH);
    let last = Math.min(order.length - 1, at + REACH);
    for (const before of graph.predecessors(task)) first = Math.max(first, position[before] + 1);
    for (const after of graph.successors(task)) last = Math.min(last, position[after] - 1);
    if (first === last) return NO_CHANGE;
    let to = first + below(this.random, last - first);
    if (to < at) order.copyWithin(to + 1, to, at);
    else order.copyWithin(at, at + 1, ++to + 1);
    order[to] = task;
    return Math.min(at, to);
  }

  private resize(at: number): number {
    const { order, wanted, size } = this.trial;
    const task = order[at];
    const change = 1 + Math.floor(0.4 * size[task] * pow(this.random(), 2));
    const width = size[task] + (this.random() < 0.5 ? -change : change);
    if (size[task] === 0 || width < 1 || width > this.instance.processors) return NO_CHANGE;
    wanted[task] = width;
    return at;
  }
}

/** Orders the tasks by their start in the mirrored schedule. The sort is stable, so ties respect the edges. */
function reverseTime({ order, finish }: Placement): void {
  order.set(
    Array.from(order)
      .reverse()
      .sort((a, b) => finish[b] - finish[a]),
  );
}
