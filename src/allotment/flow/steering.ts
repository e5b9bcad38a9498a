// The master's dual values swing from corner to corner, and each swing costs the flow solver many pivots.
// So the next blend starts from the weights that gave the master's mix, and goes only part of the way toward them.
import { largest } from "../../base/arrays.js";
import { pow } from "../../base/math/pow.js";
import type { Weights } from "../program.js";
import { asFractions } from "./master.js";

// Tuned for few blends and few pivots, with 1 to 30 resources. They affect speed, never the answer.
/** Near its peak the bound is about quadratic in the weights, so a step is this multiple of the root of the gap. */
const STEP_PER_ROOT = 0.4;
const LONGEST_STEP = 0.03;
/** Divided by the number of tasks. A shorter step would seldom move any task to another size. */
const SHORTEST_STEP = 0.5;
/** An area that the mix leaves partly unused loses weight, by this power of the part that is used. */
const TILT = 3;
/** A blend makes progress if it leaves less than this part of the gap. */
const PROGRESS = 0.95;

export interface Bearings {
  /** The master's dual values. */
  readonly target: Weights;
  /** The weights and the areas of the solutions so far, both mixed in the master's shares. */
  readonly weights: Weights;
  readonly areas: Float64Array;
  /** The relative gap between the mix and the best certificate. */
  readonly gap: number;
}

export class Steering {
  /** It doubles while there is no progress. So the steps come to reach the dual values, which cannot fail for ever. */
  private boldness = 1;
  private lastGap = Infinity;
  private lastArea = Infinity;

  constructor(private readonly tasks: number) {}

  next({ target, weights, areas, gap }: Bearings): Weights {
    const area = largest(areas);
    const isUnmoved = area >= this.lastArea;
    this.boldness = gap < PROGRESS * this.lastGap ? Math.max(1, this.boldness / 2) : 2 * this.boldness;
    this.lastGap = gap;
    this.lastArea = area;
    // The last blend was of no use to the mix. With rigid tasks, none ever is.
    if (isUnmoved) return target;
    const usual = Math.min(LONGEST_STEP, Math.max(SHORTEST_STEP / this.tasks, STEP_PER_ROOT * Math.sqrt(gap)));
    const step = this.boldness * usual;
    const start = asFractions(weights.map((weight, k) => weight * pow(areas[k] / area, this.boldness * TILT)));
    const distance = distanceBetween(start, target);
    if (!(distance > step)) return target;
    return start.map((weight, k) => weight + (step / distance) * (target[k] - weight));
  }
}

export function distanceBetween(some: Weights, others: Weights): number {
  let squares = 0;
  for (let k = 0; k < some.length; k++) squares += (some[k] - others[k]) * (some[k] - others[k]);
  return Math.sqrt(squares);
}
