// How many attempts a task takes. The model is that of Benoit, Le Fèvre, Perotin, Raghavan, Robert and Sun,
// Resilient Scheduling of Moldable Parallel Jobs to Cope with Silent Errors: an attempt runs for its full time, and
// only then turns out to have failed.
import { countText, InputError, quote } from "../base/errors.js";
import { LIMITS } from "../base/limits.js";
import { exp, expm1, log, log1p } from "../base/math/exp-log.js";

/** `exposure` is λ·p(1), here and below. The chance is the same on any number of processors. */
export function failureChance(exposure: number): number {
  return -expm1(-exposure);
}

/** The mean, with the one that succeeds. */
export function expectedAttempts(exposure: number): number {
  return exp(exposure);
}

/** A geometric draw from one uniform number in [0, 1). So a higher rate never gives a task fewer failures. */
export function failuresAt(exposure: number, uniform: number): number {
  if (exposure === 0 || uniform === 0) return 0;
  // Each form is precise where the other would lose the chance's digits.
  const logOfChance = exposure < 1 ? log(failureChance(exposure)) : log1p(-exp(-exposure));
  return Math.floor(log1p(-uniform) / logOfChance);
}

/** Each attempt is simulated, so they count against the limit on tasks. `cause` explains the task that has most. */
export function checkAttempts(ids: readonly string[], attempts: Float64Array, cause: (task: number) => string): void {
  let total = 0;
  let worst = 0;
  for (let task = 0; task < attempts.length; task++) {
    total += attempts[task];
    if (attempts[task] > attempts[worst]) worst = task;
  }
  if (total <= LIMITS.tasks) return;
  const limit = `all tasks together may have ${countText(LIMITS.tasks)}`;
  throw new InputError(`task ${quote(ids[worst])} needs ${attemptsText(attempts[worst])}, ${cause(worst)}; ${limit}`);
}

function attemptsText(count: number): string {
  return count < 1e15 ? `${countText(Math.round(count))} attempts` : "more than 1e15 attempts";
}
