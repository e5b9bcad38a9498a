// Each run's value over that of a baseline policy on the same case.
import { groupBy } from "../base/arrays.js";
import { plural } from "../base/errors.js";
import { asChoice } from "../base/fields.js";
import type { RunRow, StoredStudy } from "../store/stored-study.js";
import { matchRuns, observe } from "./inference.js";
import { isTie, sortKey, type Measure } from "./measure.js";

interface RelativeRun extends RunRow {
  /** The baseline policy's run on the same case, if it has one. */
  readonly baseline?: RunRow;
}

/**
 * Gives each run its baseline. Where the baseline draws on a fixed file, a policy's single run is repeated for each
 * draw, so that the baseline's luck shows in the interval.
 */
export function withBaseline(study: StoredStudy, name: string): StoredStudy {
  const policy = asChoice(name, "--relative-to", "policy", study.policies);
  const byPolicy = groupBy(study.runs, (run) => run.policy);
  const partners = new Map<RunRow, RunRow[]>();
  for (const own of byPolicy.values()) {
    for (const [baseline, run] of matchRuns(byPolicy.get(policy)!, own)) {
      if (!partners.has(run)) partners.set(run, []);
      partners.get(run)!.push(baseline);
    }
  }
  const paired = (run: RunRow, baseline: RunRow): RelativeRun => {
    const { replicate, drawn } = observe(0, run, baseline);
    return { ...run, replicate, drawn, baseline };
  };
  const runs = study.runs.flatMap((run) => partners.get(run)?.map((baseline) => paired(run, baseline)) ?? [run]);
  return { ...study, runs };
}

/** For the runs of `withBaseline`. Makespans count from the origin, as they do in a comparison. */
export function relativeMeasure(measure: Measure, policy: string): Measure {
  const lacksBaseline = ({ baseline }: RelativeRun): boolean => !baseline || measure.of(baseline) === null;
  // An instance whose tasks take no time has a makespan of 0 under every policy, and that is a tie.
  const cannotDivide = (run: RelativeRun): boolean =>
    !measure.followsMakespan && !lacksBaseline(run) && measure.of(run.baseline!)! <= 0;

  const of = (run: RelativeRun): number | null => {
    if (measure.of(run) === null || lacksBaseline(run) || cannotDivide(run)) return null;
    const own = sortKey(measure, run);
    const base = sortKey(measure, run.baseline!);
    return isTie(own, base) ? 1 : own / base;
  };

  const notes = (runs: readonly RunRow[]): string[] => {
    const leftOut = (isLeftOut: (run: RunRow) => boolean, reason: string): string[] => {
      const cases = new Set(runs.filter(isLeftOut).map((run) => run.case)).size;
      return cases > 0 ? [`Left out: ${plural(cases, "case")} in which ${reason}.`] : [];
    };
    const startsLate = measure.followsMakespan && runs.some(({ origin }) => (origin ?? 0) > 0);
    return [
      ...leftOut(lacksBaseline, `${policy} has no value`),
      ...leftOut(cannotDivide, `the value of ${policy} is 0 or negative`),
      ...(startsLate ? ["Makespans count from the first release."] : []),
    ];
  };

  return {
    // Both runs have the same bound, so it cancels.
    title: `${measure.followsMakespan ? "makespan" : measure.title} relative to ${policy}`,
    of,
    higherIsBetter: measure.higherIsBetter,
    least: measure.least !== undefined && measure.least >= 0 ? 0 : undefined,
    notes,
  };
}
