// Which policies cannot be told from the best.

import { isSame } from "../model/tolerance.js";
import type { RunRow } from "../store/stored-study.js";
import { LEVEL } from "./compare.js";
import { caseOf } from "./factors.js";
import { clusteredMean, holm, pDiffers } from "./inference.js";
import type { Measure } from "./measures.js";
import { isRandomCase, TIE } from "./paired.js";

export interface Entrant {
  /** All entrants ran on the same cases. */
  readonly runs: readonly RunRow[];
  /** The figure that ranks them. */
  readonly score: number;
}

/** The best, and all whose mean a paired t test does not tell from the best's, with Holm's correction. */
export function amongBest<T extends Entrant>(entrants: readonly T[], measure: Measure): T[] {
  const best = entrants.reduce((a, b) => ((measure.higherIsBetter ? b.score > a.score : b.score < a.score) ? b : a));
  const valueOf = new Map(best.runs.map((run) => [caseOf(run), measure.of(run)!]));
  const rivals = entrants.filter((entrant) => entrant !== best);
  const pValues = holm(
    rivals.map(({ runs }) => {
      const samples = runs.flatMap((run) => {
        const [own, other] = [measure.of(run)!, valueOf.get(caseOf(run))];
        return other === undefined ? [] : [{ value: isSame(own, other, TIE) ? 0 : own - other, graph: run.seed }];
      });
      if (samples.length === 0) return null;
      const estimate = clusteredMean(samples);
      return runs.some(isRandomCase) ? pDiffers(estimate) : Number(estimate.mean === 0);
    }),
  );
  return [best, ...rivals.filter((_, index) => (pValues[index] ?? 1) >= LEVEL)];
}
