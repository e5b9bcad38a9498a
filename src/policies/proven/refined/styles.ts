// Searches the constants of the adaptive rule for those that suit one instance, forwards and backwards in time.
import { exp } from "../../../base/math/exp-log.js";
import { normal, type Random } from "../../../base/random.js";
import { firstLeast, isAtMost, isBelow } from "../../../base/tolerance.js";
import type { Schedule } from "../../../model/schedule.js";
import type { Guide } from "../../heuristic/adaptive/guide.js";
import { rehearse } from "../../heuristic/adaptive/rehearsal.js";
import type { Style } from "../../heuristic/adaptive/style.js";

export interface Rehearsed {
  readonly guide: Guide;
  readonly style: Style;
  readonly schedule: Schedule;
}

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
  const makespanOf = ({ schedule }: Rehearsed): number => schedule.makespan;
  for (let done = 0; done < rehearsals && runners.every((runner) => isBelow(bound, makespanOf(runner))); done++) {
    onProgress?.(done);
    if (runners.length > 1 && done > (rehearsals * (starts.length - runners.length + 1)) / (2 * starts.length)) {
      const worst = runners.reduce((a, b) => (isAtMost(makespanOf(a), makespanOf(b)) ? b : a));
      runners = runners.filter((runner) => runner !== worst);
    }
    const index = done % runners.length;
    const { guide } = runners[index];
    const style = { ...runners[index].style };
    for (const key of Object.keys(style) as (keyof Style)[]) {
      if (random() < CHANCE) style[key] *= exp(SPREAD * normal(random));
    }
    const schedule = rehearse(guide, style);
    if (isAtMost(schedule.makespan, makespanOf(runners[index]))) runners[index] = { guide, style, schedule };
  }
  return firstLeast(runners, makespanOf);
}
