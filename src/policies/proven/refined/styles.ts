// Searches the constants of the adaptive rule for those that suit one instance, forwards and backwards in time.
import { exp } from "../../../base/math/exp-log.js";
import { normal, type Random } from "../../../base/random.js";
import { firstLeast, isAtMost, isBelow } from "../../../base/tolerance.js";
import type { Rehearsed } from "../../heuristic/adaptive/rehearsal.js";
import type { Style } from "../../heuristic/adaptive/style.js";

/** Each constant changes with this chance, by a factor whose logarithm has this σ. */
const [CHANCE, SPREAD] = [0.3, 0.5];

/** `starts` race each other: after each of their rounds the worst drops out. */
export function searchStyles(
  starts: readonly Rehearsed[],
  rehearsals: number,
  random: Random,
  bound: number,
  onProgress?: (done: number) => void,
): Rehearsed {
  let runners = [...starts];
  const makespanOf = ({ makespan }: Rehearsed): number => makespan;
  for (let done = 0; done < rehearsals && runners.every((runner) => isBelow(bound, makespanOf(runner))); done++) {
    onProgress?.(done);
    if (runners.length > 1 && done > (rehearsals * (starts.length - runners.length + 1)) / (2 * starts.length)) {
      const worst = runners.reduce((a, b) => (isAtMost(makespanOf(a), makespanOf(b)) ? b : a));
      runners = runners.filter((runner) => runner !== worst);
    }
    const index = done % runners.length;
    const style = { ...runners[index].style };
    for (const key of Object.keys(style) as (keyof Style)[]) {
      if (random() < CHANCE) style[key] *= exp(SPREAD * normal(random));
    }
    const tried = runners[index].rehearser.rehearse(style);
    if (isAtMost(tried.makespan, runners[index].makespan)) runners[index] = tried;
  }
  return firstLeast(runners, makespanOf);
}
