import type { SharedLp } from "../allotment/bound.js";
import { randomStream, type Random } from "../base/random.js";
import { hashShape } from "../model/unit-free.js";
import { viewOf, type InstanceView } from "../model/view/instance-view.js";
import { Veil } from "../model/view/veil.js";
import { veiledView } from "../model/view/veiled-view.js";
import type { Knowledge } from "./knowledge.js";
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

type LpTools = Pick<PlanningTools, "fractionalDurations" | "lowerBound" | "boundSinceOrigin">;

export interface ToolOptions {
  /** Varies the policy's seed. Default 1. */
  readonly replicate?: number;
  readonly noise?: number;
  /** Default "all". */
  readonly knowledge?: Knowledge;
  readonly onProgress?: PlanningTools["progress"];
}

/** All that one run's policy is given, with a record of how it was used. */
export class Toolbox {
  /** The greatest LP value among the solutions that the policy was given. Its guarantee is relative to this. */
  basis = 0;
  /** What the LP threw, which is not the policy's fault. */
  failure: unknown;
  /** The policy has taken its seed, or a random number. */
  hasDrawn = false;
  readonly view: InstanceView;
  readonly tools: PlanningTools;
  /** Where the policy cannot see ahead. */
  readonly veil?: Veil;

  constructor(lp: SharedLp, { replicate = 1, noise = 0, knowledge = "all", onProgress }: ToolOptions) {
    const seedFrom = (source: string): string => {
      this.hasDrawn = true;
      return `${source}/${replicate}`;
    };
    const seedOfInstance = (): string => seedFrom(hashShape(lp.given));
    const veil = knowledge === "ready" ? new Veil(lp.given, seedOfInstance) : undefined;
    // A hash of the instance would tell of hidden tasks.
    const seed = new LazySeed(veil ? () => seedFrom(knowledge) : seedOfInstance);
    let stream: Random | undefined;
    this.veil = veil;
    this.view = veil ? veiledView(veil) : viewOf(lp.given);
    this.tools = Object.assign(seed, veil ? refusingTools(veil) : this.lpTools(lp), {
      noise,
      progress: onProgress,
      random: () => (stream ??= randomStream(seed.seed))(),
    });
  }

  private lpTools(lp: SharedLp): LpTools {
    const watched = <T>(pending: Promise<T>): Promise<T> =>
      pending.catch((error) => Promise.reject((this.failure = error)));
    const boundSinceOrigin = async (): Promise<number> => (await watched(lp.solve())).lower;
    return {
      fractionalDurations: async ({ curve, cap, workWeight } = {}) => {
        if (cap !== undefined || workWeight !== undefined) return lp.solveVariant({ curve, cap, workWeight });
        const { durations, upper, gap } = await watched(lp.solve(curve));
        if (gap > 0) this.basis = Math.max(this.basis, upper);
        return durations.slice();
      },
      lowerBound: async () => lp.instance.clock.reading(await boundSinceOrigin()),
      boundSinceOrigin,
    };
  }
}

/** They throw at once, so that a promise which nobody awaits cannot end the process. */
function refusingTools(veil: Veil): LpTools {
  const refuse = (): never => veil.refuse("for the LP, which needs the whole graph");
  return { fractionalDurations: refuse, lowerBound: refuse, boundSinceOrigin: refuse };
}
