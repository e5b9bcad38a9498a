// A genetic search over orders and sizes, for tasks that compete for several resources. There a task must often slip
// into a gap before others, which the annealer's small changes seldom achieve. Its constants were tuned on PSPLIB.
import { below, type Random } from "../../../base/random.js";
import { allot, durationsUnder, type Instance } from "../../../model/instance.js";
import { remainingPaths } from "../../../model/paths.js";
import { timedTasks, type TimedSequence } from "../../../scheduling/sequence.js";
import { Packer, type Packed } from "./packer.js";
import { Population } from "./population.js";

/** The share of the makespan within which instants are one. It is a few times the error of COARSE times. */
const BLUR = 3e-7;
/** The population's size, over the square root of the number of children. */
const MEMBERS = 0.6;
/** At first, schedules are alike if their starts differ by less than this share of the makespan, on average. */
const LIKENESS = 0.03;
/** The least and the greatest share of the order that a child takes from its father. */
const LEAST_WINDOW = 0.25;
const MOST_WINDOW = 0.75;
/** The most tasks that a child moves in its order, and that it resizes. */
const MOST_MOVES = 2;
const MOST_RESIZES = 2;

/** With fewer, annealing works alone. Lowering this changes the results of stored studies that limit one resource. */
const LEAST_SCARCE = 2;
/** Annealing is better at choosing sizes. So an evolution gets the rigid tasks' share of the effort, but at least this. */
const LEAST_SHARE = 0.1;

/** The tasks that have a choice of size. */
function malleableTasks(instance: Instance): number[] {
  return timedTasks(instance).filter((task) => instance.fastestSize(task) > instance.smallestSize(task));
}

/** How many schedules to make. `effort` counts steps of the annealer on a tiny graph. */
export function childrenFor(instance: Instance, effort: number): number {
  const { size, graph, scarce } = instance;
  if (scarce.length < LEAST_SCARCE) return 0;
  const share = Math.max(LEAST_SHARE, 1 - malleableTasks(instance).length / size);
  // Each task may have to look through the gaps that all others have left.
  const childCost = (size / 3 + (size * size) / 240) * (0.6 + scarce.length / 10) + graph.edgeCount / 50;
  return Math.floor((share * effort) / childCost);
}

export class Evolution {
  private readonly blur: number;
  private readonly packer: Packer;
  private readonly fastest: Int32Array;
  private readonly malleable: readonly number[];
  /** By task: its place in the order that was last indexed. */
  private readonly position: Int32Array;

  /** `first` has all tasks in its order. */
  constructor(
    private readonly instance: Instance,
    private readonly random: Random,
    private readonly first: TimedSequence,
    private readonly bound: number,
  ) {
    this.blur = BLUR * first.makespan;
    this.packer = new Packer(instance, this.blur);
    this.fastest = allot(instance, (task) => instance.fastestSize(task));
    this.malleable = malleableTasks(instance);
    this.position = new Int32Array(instance.size);
  }

  /** Makes so many schedules, or fewer if one meets the bound. The result's order has all tasks. */
  run(children: number, onProgress?: (done: number) => void): TimedSequence {
    const { instance, first, packer, blur } = this;
    const sizes = allot(instance, (task) => instance.instantSize(task) ?? first.allotment[task]);
    const members = Math.ceil(MEMBERS * Math.sqrt(children));
    const population = new Population(members, packer.pack(Int32Array.from(first.order), sizes), blur);
    for (let done = 1; done < children && population.best.makespan > this.bound + blur; done++) {
      onProgress?.(done);
      const child = done < 2 * members ? this.founder(sizes) : this.childOf(population);
      // The population is kept varied at first, and may close in on its best towards the end.
      population.offer(child, LIKENESS * (1 - done / children));
    }
    const { order, allotment, start, makespan } = population.best;
    return { order: Array.from(order).sort((a, b) => start[a] - start[b]), allotment, makespan };
  }

  /** Longest remaining path first, on times that are shrunk at random. */
  private founder(sizes: Int32Array): Packed {
    const { instance, random } = this;
    const shrunk = durationsUnder(instance, sizes).map((time) => time * random() * random());
    const paths = remainingPaths(instance.graph, shrunk);
    const order = Array.from(instance.graph.order).sort((a, b) => paths[b] - paths[a]);
    return this.packer.pack(Int32Array.from(order), sizes);
  }

  private childOf(population: Population): Packed {
    const { random, malleable } = this;
    const { order, allotment } = this.cross(population.choose(random), population.choose(random));
    for (let moves = below(random, MOST_MOVES + 1); moves > 0; moves--) this.moveOne(order);
    for (let resizes = below(random, MOST_RESIZES + 1); resizes > 0 && malleable.length > 0; resizes--) {
      const task = malleable[below(random, malleable.length)];
      allotment[task] = this.otherSize(task, allotment[task]);
    }
    return this.packer.pack(order, allotment);
  }

  /** A stretch of the father's order stays as it is. The tasks before it, and those after it, follow the mother. */
  private cross(father: Packed, mother: Packed): Pick<Packed, "order" | "allotment"> {
    const { random } = this;
    const { size } = this.instance;
    const length = Math.floor(size * (LEAST_WINDOW + (MOST_WINDOW - LEAST_WINDOW) * random()));
    const from = below(random, size - length + 1);
    const to = from + length;
    const position = this.index(father.order);
    const order = father.order.slice();
    const allotment = father.allotment.slice();
    let nextBefore = 0;
    let nextAfter = to;
    for (let at = 0; at < size; at++) {
      const task = mother.order[at];
      if (position[task] >= from && position[task] < to) continue;
      if (position[task] < from) order[nextBefore++] = task;
      else order[nextAfter++] = task;
      allotment[task] = mother.allotment[task];
    }
    return { order, allotment };
  }

  /** Some task goes anywhere between its predecessors and its successors. */
  private moveOne(order: Int32Array): void {
    const { random } = this;
    const { graph } = this.instance;
    const position = this.index(order);
    const from = below(random, order.length);
    const task = order[from];
    let earliest = 0;
    let latest = order.length - 1;
    for (const before of graph.predecessors(task)) earliest = Math.max(earliest, position[before] + 1);
    for (const after of graph.successors(task)) latest = Math.min(latest, position[after] - 1);
    const to = earliest + below(random, latest - earliest + 1);
    if (to > from) order.copyWithin(from, from + 1, to + 1);
    else order.copyWithin(to + 1, to, from);
    order[to] = task;
  }

  /** The next allowed size up or down, or any at all. */
  private otherSize(task: number, size: number): number {
    const { instance, random } = this;
    const fastest = this.fastest[task];
    const draw = random();
    if (draw < 1 / 3) return instance.sizeBelow(task, size);
    if (draw < 2 / 3) return Math.min(fastest, instance.sizeAbove(task, size));
    return instance.granted(task, 1 + below(random, Math.min(fastest, 2 * size)));
  }

  private index(order: Int32Array): Int32Array {
    for (let at = 0; at < order.length; at++) this.position[order[at]] = at;
    return this.position;
  }
}
