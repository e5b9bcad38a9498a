// The regression gate between two studies, and the same statistics between the policies of one.
import { groupBy } from "../base/arrays.js";
import { InputError, plural } from "../base/errors.js";
import { asChoice, fail } from "../base/fields.js";
import { log1p } from "../base/math/exp-log.js";
import { MACHINE_AXES } from "../scenario/machine-axes.js";
import { isFailure } from "../store/records.js";
import type { RunRow, StoredStudy } from "../store/stored-study.js";
import { factorOf, groupByFactors } from "./factors.js";
import { holm, LEVEL, pAbove, pDiffers } from "./inference.js";
import { pairRuns, type Paired } from "./paired.js";

export { LEVEL };

export type Verdict = "ok" | "better" | "not significant" | "worse" | "missing" | "failed" | "new" | "not applicable";

export interface Comparison extends Paired {
  /** The policy, then the values of any further columns; within one study, the two policies first. */
  readonly labels: string[];
  /** Corrected for the number of comparisons. Null where there is no sample to test. */
  readonly p: number | null;
  /** In the gate, where `p` asks only whether makespans have grown: the two-sided test, if they have shrunk. */
  readonly pBetter?: number | null;
  readonly verdict: Verdict;
}

export interface GateOptions {
  /** The mean growth of makespans that is still accepted, as a fraction. */
  readonly tolerance: number;
  /** Columns to compare within, apart from the policy. */
  readonly by?: readonly string[];
  /** Compare the cases that both studies have, rather than refuse. */
  readonly common?: boolean;
}

export function isRegression({ verdict }: Comparison): boolean {
  return verdict === "worse" || verdict === "missing" || verdict === "failed";
}

export function compareStudies(
  base: StoredStudy,
  next: StoredStudy,
  { tolerance, by = [], common }: GateOptions,
): Comparison[] {
  const shared = sharedCases(base, next, common ?? false);
  const groupsOf = (study: StoredStudy): Map<string, RunRow[]> => {
    const factors = ["policy", ...by].map((name) => factorOf(study, name, "--by"));
    const groups = groupByFactors(
      study.runs.filter((run) => shared.has(run.case)),
      factors,
    );
    return new Map(groups.map(({ labels, runs }) => [JSON.stringify(labels), runs]));
  };
  const [before, after] = [groupsOf(base), groupsOf(next)];
  const rows = [...new Set([...before.keys(), ...after.keys()])].map((key) => {
    const [old, now] = [before.get(key) ?? [], after.get(key) ?? []];
    return { labels: JSON.parse(key) as string[], old, now, paired: pairRuns(old, now) };
  });

  const threshold = log1p(tolerance);
  const pValues = holm(rows.map(({ paired }) => (isSample(paired) ? pAbove(paired.estimate!, threshold) : null)));
  const pChanges = holm(rows.map(({ paired }) => (isSample(paired) ? pDiffers(paired.estimate!) : null)));
  return rows.map(({ labels, old, now, paired }, index): Comparison => {
    const [p, mean] = [pValues[index], paired.estimate?.mean ?? 0];
    const pBetter = mean < 0 ? pChanges[index] : null;
    // On one graph the gate is a plain regression test, unless the policy's own luck has a part.
    const untested = paired.pairs.some(({ base, run }) => base.drawn.policy || run.drawn.policy) ? 1 : 0;
    let verdict: Verdict = mean < 0 && (pBetter ?? untested) < LEVEL ? "better" : "ok";
    if (mean > threshold) verdict = (p ?? untested) < LEVEL ? "worse" : "not significant";
    const casesOf = (runs: readonly RunRow[]): number => new Set(runs.map((run) => run.case)).size;
    const scheduled = casesOf(old.filter(({ makespan }) => makespan !== null));
    if (scheduled === 0 && now.every(({ makespan }) => makespan === null)) verdict = "not applicable";
    if (old.length === 0) verdict = "new";
    if (casesOf(now) < casesOf(old) || casesOf(paired.pairs.map(({ run }) => run)) < scheduled) verdict = "missing";
    if (now.some(({ status }) => isFailure(status))) verdict = "failed";
    return { labels, ...paired, p, pBetter, verdict };
  });
}

function isSample({ estimate }: Paired): boolean {
  return estimate?.isSampled ?? false;
}

function sharedCases(base: StoredStudy, next: StoredStudy, allowOthers: boolean): Set<string> {
  const [before, after] = [base, next].map(({ runs }) => new Map(runs.map((run) => [run.case, run.hash])));
  const refuse = (reason: string): never => {
    const [a, b] = [base, next].map(({ manifest }) => manifest.scenario);
    const keys = (["seed", "replicates", "processors", "workloads", "noise", ...MACHINE_AXES] as const).filter(
      (key) => JSON.stringify(a[key]) !== JSON.stringify(b[key]),
    );
    const hint =
      keys.length > 0
        ? `Their scenarios differ in: ${keys.join(", ")}`
        : "Their scenarios agree, so an input file or the rows have changed";
    throw new InputError(
      `${base.dir} and ${next.dir} cannot be compared, because their instances differ: ${reason}. ${hint}`,
    );
  };
  const shared = [...before.keys()].filter((key) => after.has(key));
  const changed = shared.filter((key) => before.get(key) !== after.get(key));
  if (changed.length > 0) refuse(`other tasks or times in ${plural(changed.length, "case")}, such as ${changed[0]}`);
  if (shared.length === 0) refuse("they have no instance and machine in common");
  const alone = [...before.keys(), ...after.keys()].filter((key) => !before.has(key) || !after.has(key));
  if (alone.length > 0 && !allowOthers) {
    refuse(
      `only one of them has ${plural(alone.length, "case")}, such as ${alone[0]} (--common compares the other ${shared.length})`,
    );
  }
  return new Set(shared);
}

/** Every two policies, or those that the user has named. */
export function duelsOf(
  { dir, policies }: StoredStudy,
  named: { policy?: string; against?: string },
): [string, string][] {
  const chosen = (name: string | undefined, flag: string): readonly string[] =>
    name === undefined ? policies : [asChoice(name, flag, "policy", policies)];
  const isOpen = named.policy === undefined && named.against === undefined;
  const duels = chosen(named.policy, "--policy").flatMap((policy, index) =>
    chosen(named.against, "--against").flatMap((rival, other): [string, string][] =>
      rival === policy || (isOpen && other < index) ? [] : [[policy, rival]],
    ),
  );
  return duels.length > 0 ? duels : fail(dir, "a comparison needs two policies, or a second study");
}

/** Each `[policy, rival]` compares the first with the second as its base. The test is two-sided. */
export function comparePolicies(
  study: StoredStudy,
  duels: readonly (readonly [string, string])[],
  by: readonly string[] = [],
): Comparison[] {
  const groups = groupByFactors(
    study.runs,
    by.map((name) => factorOf(study, name, "--by")),
  );
  const rows = groups.flatMap(({ labels, runs }) => {
    const runsOf = groupBy(runs, ({ policy }) => policy);
    return duels.map(([policy, rival]) => ({
      labels: [policy, rival, ...labels],
      ...pairRuns(runsOf.get(rival) ?? [], runsOf.get(policy) ?? []),
    }));
  });
  const pValues = holm(rows.map((row) => (isSample(row) ? pDiffers(row.estimate!) : null)));
  return rows.map((row, index): Comparison => {
    const [p, mean] = [pValues[index], row.estimate?.mean];
    if (mean === undefined) return { ...row, p, verdict: row.hasFailures ? "failed" : "not applicable" };
    const isClear = mean !== 0 && (!isSample(row) || (p ?? 1) < LEVEL);
    return { ...row, p, verdict: !isClear ? "not significant" : mean > 0 ? "worse" : "better" };
  });
}
