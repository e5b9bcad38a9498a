// What the failure rate says of each task. Nothing here knows how often a task will really fail.
import { SharedLp } from "../../../allotment/bound.js";
import { sum } from "../../../base/arrays.js";
import { LIMITS } from "../../../base/limits.js";
import { exp, log } from "../../../base/math/exp-log.js";
import type { Random } from "../../../base/random.js";
import { expectedAttempts, failureChance, failuresAt } from "../../../model/attempts.js";
import { exposureOf, perTask, type Instance } from "../../../model/instance.js";

/** No run has more attempts than this gives. A task that states its failures can have any exposure, even so. */
const MOST_EXPOSURE = log(LIMITS.tasks);

export class Risk {
  /** By task: the mean number of attempts. After a failure, as many are to be expected again. */
  readonly attempts: Float64Array;
  private readonly exposures: Float64Array;
  private readonly logOfChance: Float64Array;

  constructor(
    readonly instance: Instance,
    rate = instance.failureRate,
  ) {
    this.exposures = perTask(instance, (task) => Math.min(MOST_EXPOSURE, exposureOf(instance, task, rate)));
    this.attempts = this.exposures.map(expectedAttempts);
    this.logOfChance = this.exposures.map((exposure) => log(failureChance(exposure)));
  }

  /** From an amount for one attempt of each task, the mean amount for all its attempts. */
  expected(amounts: Float64Array): Float64Array {
    return amounts.map((amount, task) => amount * this.attempts[task]);
  }

  /** That so many attempts in a row fail. The count may be fractional, and must be above 0. */
  chanceOfFailing(task: number, count: number): number {
    return exp(count * this.logOfChance[task]);
  }

  /** The time of one attempt of each task, in the LP of the expected times. */
  async fractionalDurations(): Promise<Float64Array> {
    const { instance, attempts } = this;
    const expected = instance.withTasks({ ...instance, scales: this.expected(instance.scales) });
    const durations = await new SharedLp(expected).solveVariant({});
    return durations.map((duration, task) => duration / attempts[task]);
  }

  /**
   * The instance with failures of our own drawing, so many times over. Each task gets its share of good and bad luck.
   * If more than `mostFailures` are to be expected in a future, all counts shrink in proportion.
   */
  futures(count: number, random: Random, mostFailures = Infinity): Instance[] {
    const { instance, exposures } = this;
    const expectedFailures = sum(this.attempts) - instance.size;
    const share = expectedFailures > mostFailures ? mostFailures / expectedFailures : 1;
    const luck = exposures.map(() => random());
    return Array.from({ length: count }, (_, index) => {
      const failures = Array.from(exposures, (exposure, task) =>
        Math.round(share * failuresAt(exposure, (luck[task] + index / count) % 1)),
      );
      return instance.withTasks({ ...instance, limits: { ...instance.limits, failures } });
    });
  }
}
