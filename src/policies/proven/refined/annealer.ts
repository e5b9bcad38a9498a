// Anneals the order of starts and the sizes together. Its constants were tuned on the wide scenarios, with other seeds.
import { log } from "../../../base/math/exp-log.js";
import { pow } from "../../../base/math/pow.js";
import { below, type Random } from "../../../base/random.js";
import { isBelow } from "../../../base/tolerance.js";
import { allot, type Instance } from "../../../model/instance.js";
import type { Sequence, TimedSequence } from "../../../scheduling/sequence.js";
import { Sweep } from "./sweep.js";

/** Temperatures and the margin, in units of the bound over √n. */
const [HOT, COLD, MARGIN] = [0.016, 0.0012, 0.04];
/** Changes tried at each position of a sweep, if the budget allows a few sweeps. */
const DENSITY = 1.3;
/** How far a task moves in the order. */
const REACH = 20;
/** The shares of the kinds of change; the rest resize one task. */
const [SWAPS, MOVES, PAIRS] = [0.15, 0.19, 0.13];
/** The exponential distribution, at the middles of equal shares. */
const QUANTILES = Float64Array.from({ length: 256 }, (_, index) => -log((index + 0.5) / 256));

export class Annealer {
  private readonly sweep: Sweep;
  private readonly fastest: Int32Array;
  private readonly unit: number;

  /** `first` has all tasks in its order. */
  constructor(
    private readonly instance: Instance,
    private readonly random: Random,
    first: Sequence,
    private readonly bound: number,
  ) {
    this.unit = bound / Math.sqrt(instance.size);
    this.sweep = new Sweep(instance, first, (MARGIN * this.unit) / Math.max(1, instance.size / 100));
    this.fastest = allot(instance, (task) => instance.fastestSize(task));
  }

  run(steps: number, onProgress?: (step: number) => void): TimedSequence {
    const { sweep, random } = this;
    const size = sweep.order.length;
    const cooling = pow(COLD / HOT, 1 / steps);
    const density = Math.min(DENSITY, steps / (8 * size));
    let temperature = HOT * this.unit;
    for (let step = 0; step < steps && isBelow(this.bound, sweep.best.makespan);) {
      onProgress?.(step);
      sweep.turn();
      for (let at = 0; at < size; sweep.pass(at++)) {
        for (let due = density - random(); due > 0 && step < steps; due--, step++) {
          this.change(at, (temperature *= cooling) * QUANTILES[below(random, QUANTILES.length)]);
        }
      }
    }
    return sweep.best;
  }

  private change(at: number, allowance: number): void {
    const draw = this.random();
    if (draw < SWAPS) this.swap(at, allowance);
    else if (draw < SWAPS + MOVES) this.reorder(at, draw < SWAPS + MOVES / 2, allowance);
    else this.resize(at, draw > 1 - PAIRS ? this.near(at, REACH / 2) : at, allowance);
  }

  private near(at: number, reach: number): number {
    return Math.min(this.sweep.order.length - 1, at + 1 + Math.floor(reach * this.random() * this.random()));
  }

  /** A position that the task at `at` may move on to. */
  private later(at: number): number {
    const { order, position, graph } = this.sweep;
    const { start, tasks } = graph.outgoing;
    let to = this.near(at, REACH);
    for (let edge = start[order[at]]; edge < start[order[at] + 1]; edge++) to = Math.min(to, position[tasks[edge]] - 1);
    return to;
  }

  private canComeBack(from: number, to: number): boolean {
    const { order, position, graph } = this.sweep;
    const { start, tasks } = graph.incoming;
    for (let edge = start[order[from]]; edge < start[order[from] + 1]; edge++) {
      if (position[tasks[edge]] >= to) return false;
    }
    return from > to;
  }

  private reorder(at: number, isLater: boolean, allowance: number): void {
    const far = isLater ? this.later(at) : this.near(at, REACH);
    if (isLater ? far === at : !this.canComeBack(far, at)) return;
    const from = isLater ? at : far;
    this.move(from, at + far - from);
    if (!this.sweep.attempt(at, far, allowance)) this.move(at + far - from, from);
  }

  private move(from: number, to: number): void {
    const { order, position } = this.sweep;
    const task = order[from];
    for (let at = from, step = from < to ? 1 : -1; at !== to; at += step) position[(order[at] = order[at + step])] = at;
    position[(order[to] = task)] = to;
  }

  /** Two tasks change places, and mostly sizes too. */
  private swap(at: number, allowance: number): void {
    const { order, position, wanted, current } = this.sweep;
    const far = this.later(at);
    const a = order[at];
    const b = order[far];
    const wantedA = wanted[a];
    const wantedB = wanted[b];
    if (!this.canComeBack(far, at) || wantedA === 0 || wantedB === 0) return;
    position[(order[at] = b)] = at;
    position[(order[far] = a)] = far;
    if (this.random() < 0.6) {
      wanted[a] = this.instance.granted(a, Math.min(this.fastest[a], current.size[b]));
      wanted[b] = this.instance.granted(b, Math.min(this.fastest[b], current.size[a]));
    }
    if (this.sweep.attempt(at, far, allowance)) return;
    position[(order[at] = a)] = at;
    position[(order[far] = b)] = far;
    wanted[a] = wantedA;
    wanted[b] = wantedB;
  }

  /** What the task at `at` gains or gives up, the one at `far` gives up or gains. */
  private resize(at: number, far: number, allowance: number): void {
    const { order, wanted, current } = this.sweep;
    const task = order[at];
    const partner = order[far];
    const own = wanted[task];
    const its = wanted[partner];
    const by = this.allowedNear(task, this.newSize(task)) - current.size[task];
    const isValid = by !== 0 && this.want(task, by) && (far === at || this.want(partner, -by));
    if (isValid && this.sweep.attempt(at, far, allowance)) return;
    wanted[partner] = its;
    wanted[task] = own;
  }

  private want(task: number, by: number): boolean {
    const size = this.sweep.current.size[task];
    const next = (this.sweep.wanted[task] = this.allowedNear(task, size + by));
    return size > 0 && next >= 1 && next <= this.fastest[task];
  }

  /** A step that falls short of the next allowed size goes on to it. */
  private allowedNear(task: number, wanted: number): number {
    const { instance } = this;
    if (!instance.allowed?.[task]) return wanted;
    const [size, granted] = [this.sweep.current.size[task], instance.granted(task, wanted)];
    return wanted > size && granted <= size && size < this.fastest[task] ? instance.sizeAbove(task, size) : granted;
  }

  /** One that fills the idle processors, the fastest, any at all, or one near the present. */
  private newSize(task: number): number {
    const { random } = this;
    const { current, base } = this.sweep;
    const size = current.size[task];
    const draw = random();
    if (draw < 0.12) return Math.min(this.fastest[task], base.offerAbove(current.start[task], size));
    if (draw < 0.16) return this.fastest[task];
    if (draw < 0.48) return 1 + Math.floor(this.fastest[task] * random() * random());
    return size + (draw < 0.74 ? -1 : 1) * (1 + Math.floor(0.4 * size * random() * random()));
  }
}
