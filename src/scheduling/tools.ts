import type { SharedLp } from "../allotment/bound.js";
import { randomStream, type Random } from "../base/random.js";
import { hashShape } from "../model/unit-free.js";
import type { PlanningTools } from "./policy.js";

/** A getter in an object literal would keep every run's garbage alive until a full collection. */
class LazySeed {
  readonly #make: () => string;
  #seed?: string;

  constructor(make: () => string) {
    this.#make = make;
  }

  get seed(): string {
    return (this.#seed ??= this.#make());
  }
}

/** One run's tools, with a record of how they were used. */
export class Toolbox {
  /** The greatest LP value among the solutions that the policy was given. Its guarantee is relative to this. */
  basis = 0;
  /** What the LP threw, which is not the policy's fault. */
  failure: unknown;
  /** The policy has taken its seed, or a random number. */
  hasDrawn = false;
  readonly tools: PlanningTools;

  constructor(lp: SharedLp, replicate: number, noise: number, progress?: PlanningTools["progress"]) {
    const watched = <T>(pending: Promise<T>): Promise<T> =>
      pending.catch((error) => Promise.reject((this.failure = error)));
    const boundSinceOrigin = async (): Promise<number> => (await watched(lp.solve())).lower;
    let stream: Random | undefined;
    const functions: Omit<PlanningTools, "seed"> = {
      fractionalDurations: async ({ curve, cap, workWeight } = {}) => {
        if (cap !== undefined || workWeight !== undefined) return lp.solveVariant({ curve, cap, workWeight });
        const { durations, upper, gap } = await watched(lp.solve(curve));
        if (gap > 0) this.basis = Math.max(this.basis, upper);
        return durations.slice();
      },
      lowerBound: async () => lp.instance.clock.reading(await boundSinceOrigin()),
      boundSinceOrigin,
      noise,
      progress,
      random: () => (stream ??= randomStream(this.tools.seed))(),
    };
    const seed = new LazySeed(() => {
      this.hasDrawn = true;
      return `${hashShape(lp.given)}/${replicate}`;
    });
    this.tools = Object.assign(seed, functions);
  }
}
