// The tests that a comparison can make of its pairs.
import { largest } from "../base/arrays.js";
import { ROUNDING } from "../base/tolerance.js";
import { signedRankTest, type SignedRanks } from "../theory/rank-tests.js";
import { pAbove, sampleValues } from "./inference.js";
import { isTie } from "./measure.js";
import { observedChanges, type Paired } from "./paired.js";

export interface Finding {
  /** 1 if the changes tend to lie above the threshold, −1 if below, and 0 if neither. */
  readonly lean: number;
  /** The one-sided p values. Null where there is no sample to test. */
  readonly pAbove: number | null;
  readonly pBelow: number | null;
  /** The details of Wilcoxon's test. */
  readonly ranks?: SignedRanks;
}

function untested({ estimate }: Paired, threshold: number): Finding {
  return { lean: estimate ? Math.sign(estimate.mean - threshold) : 0, pAbove: null, pBelow: null };
}

/** Where nothing was drawn, the mean is known, and there is nothing to test. */
function tTest(paired: Paired, threshold: number): Finding {
  const { estimate } = paired;
  if (!estimate?.isSampled) return untested(paired, threshold);
  return {
    lean: Math.sign(estimate.mean - threshold),
    pAbove: pAbove(estimate, threshold),
    pBelow: pAbove({ ...estimate, mean: -estimate.mean }, -threshold),
  };
}

/** Whoever asks for this test on fixed files takes them for a sample, so each file is one. */
function wilcoxonTest(paired: Paired, threshold: number): Finding {
  if ((paired.estimate?.graphs ?? 0) < 2) return untested(paired, threshold);
  // Changes that cancel on one graph leave a little rounding, which must not get a rank.
  const rounding = ROUNDING * largest(paired.pairs.map(({ change }) => Math.abs(change)));
  const excesses = sampleValues(observedChanges(paired.pairs)).map((value) =>
    Math.abs(value - threshold) <= rounding ? 0 : value - threshold,
  );
  const ranks = signedRankTest(excesses, isTie);
  return { lean: Math.sign(ranks.positive - ranks.negative), pAbove: ranks.pPositive, pBelow: ranks.pNegative, ranks };
}

export const TESTS = { t: tTest, wilcoxon: wilcoxonTest };

/** The paired t test, or Wilcoxon's signed-rank test. */
export type TestName = "t" | "wilcoxon";

export const TEST_NAMES = Object.keys(TESTS) as TestName[];

export function twoSided({ pAbove, pBelow }: Finding): number | null {
  return pAbove === null || pBelow === null ? null : Math.min(1, 2 * Math.min(pAbove, pBelow));
}
