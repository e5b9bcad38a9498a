// The regression gate between two studies, and the same statistics between the policies of one.
import { groupBy, sum } from "../base/arrays.js";
import { InputError, plural, within } from "../base/errors.js";
import { asChoice, fail } from "../base/fields.js";
import { log1p } from "../base/math/exp-log.js";
import { MACHINE_AXES } from "../scenario/machine-axes.js";
import { isFailure } from "../store/records.js";
import type { RunRow, StoredStudy } from "../store/stored-study.js";
import { holdAround, type Held } from "./around.js";
import { columnName, factorOf, groupByFactors } from "./factors.js";
import { holm, LEVEL } from "./inference.js";
import type { Measure } from "./measure.js";
import { measured, valueName, type Direction } from "./measures.js";
import { TEST_NAMES, TESTS, twoSided, type Finding, type TestName } from "./paired-tests.js";
import { pairRuns, scaleOf, worseSign, type Paired, type Scale } from "./paired.js";

/** The outcome of one comparison, in a word. */
export type Verdict = "ok" | "better" | "not significant" | "worse" | "missing" | "failed" | "new" | "not applicable";

/** What all comparisons of one table have in common. */
export interface Terms extends Scale {
  /** The full name of the value. */
  readonly value: string;
  readonly test: TestName;
  readonly held: readonly Held[];
}

export interface Comparison extends Paired {
  /** The policy, then the values of any further columns; within one study, the two policies first. */
  readonly labels: string[];
  readonly terms: Terms;
  /** The test behind the p that is printed. */
  readonly finding: Finding;
  /** Corrected for the number of comparisons. Null where there is no sample to test. */
  readonly p: number | null;
  /** In the gate, where `p` asks only whether the values are worse: the two-sided test, if they are better. */
  readonly pBetter?: number | null;
  readonly verdict: Verdict;
}

/** What to compare, and by which test. */
export interface TestOptions {
  /** A column of numbers, such as `mean_flow_time` or `metric.waiting`. Default: `makespan`. */
  readonly value?: string;
  /** Default: `t`. */
  readonly test?: TestName;
  /** Which values are the better ones. Default: what Allot or the scenario knows of the value, or else lower. */
  readonly better?: Direction;
}

/** How one study is held against another. */
export interface GateOptions extends TestOptions {
  /** The mean change for the worse that is still accepted, as a fraction. */
  readonly tolerance: number;
  /** Columns to compare within, apart from the policy. */
  readonly by?: readonly string[];
  /** Compare the cases that both studies have, rather than refuse. */
  readonly common?: boolean;
}

export function isRegression({ verdict }: Comparison): boolean {
  return verdict === "worse" || verdict === "missing" || verdict === "failed";
}

/** A study, and the value that is compared. */
interface Side {
  readonly study: StoredStudy;
  readonly value: string;
  readonly measure: Measure;
}

function sideOf(whole: StoredStudy, { value: name = "makespan", better }: TestOptions): Side {
  const value = within(whole.dir, () => valueName(whole, name));
  const [study, measure] = measured(whole, value, undefined, better);
  // A study without any schedule is not refused, since its verdicts say what has happened.
  if (study.runs.some(({ makespan }) => makespan !== null) && study.runs.every((run) => measure.of(run) === null)) {
    fail(study.dir, `no run has a value for ${value}`);
  }
  return { study, value, measure };
}

function testOf({ test = "t" }: TestOptions): TestName {
  return asChoice(test, "--test", "test", TEST_NAMES);
}

export function compareStudies(base: StoredStudy, next: StoredStudy, options: GateOptions): Comparison[] {
  const { tolerance, by = [], common = false } = options;
  const shared = sharedCases(base, next, common);
  const was = sideOf(base, options);
  const is = sideOf(next, { ...options, value: was.value });
  const columns = by.map((name) => columnName(base, name, "--by"));
  // The base's point holds for both, so that both keep the same cases.
  const { study: kept, held } = holdAround({ ...base, runs: base.runs.filter((run) => shared.has(run.case)) }, columns);
  const cases = new Set(kept.runs.map((run) => run.case));
  const runsOf = ({ study }: Side): RunRow[] => study.runs.filter((run) => cases.has(run.case));
  const groupsOf = (side: Side): Map<string, RunRow[]> => {
    const factors = ["policy", ...by].map((name) => factorOf(side.study, name, "--by"));
    return new Map(groupByFactors(runsOf(side), factors).map(({ labels, runs }) => [JSON.stringify(labels), runs]));
  };
  const scale = scaleOf(runsOf(was), was.measure, runsOf(is), is.measure);
  const terms: Terms = { ...scale, value: was.value, test: testOf(options), held };
  const worse = worseSign(terms);

  const [before, after] = [groupsOf(was), groupsOf(is)];
  const rows = [...new Set([...before.keys(), ...after.keys()])].map((key) => {
    const [old, now] = [before.get(key) ?? [], after.get(key) ?? []];
    const paired = pairRuns(old, now, terms);
    const pastTolerance = TESTS[terms.test](paired, thresholdOf(paired, terms, tolerance));
    const pastZero = TESTS[terms.test](paired, 0);
    return { labels: JSON.parse(key) as string[], old, now, paired, pastTolerance, pastZero };
  });

  const pValues = holm(rows.map(({ pastTolerance }) => (worse > 0 ? pastTolerance.pAbove : pastTolerance.pBelow)));
  const pChanges = holm(rows.map(({ pastZero }) => twoSided(pastZero)));
  return rows.map(({ labels, old, now, paired, pastTolerance, pastZero }, index): Comparison => {
    const p = pValues[index];
    const leansBetter = pastZero.lean === -worse;
    const pBetter = leansBetter ? pChanges[index] : null;
    // On one graph the gate is a plain regression test, unless the policy's own luck has a part.
    const untested = paired.pairs.some(({ base, run }) => base.drawn.policy || run.drawn.policy) ? 1 : 0;
    let verdict: Verdict = leansBetter && (pBetter ?? untested) < LEVEL ? "better" : "ok";
    if (pastTolerance.lean === worse) verdict = (p ?? untested) < LEVEL ? "worse" : "not significant";
    const casesOf = (runs: readonly RunRow[]): number => new Set(runs.map((run) => run.case)).size;
    const valued = casesOf(old.filter((run) => was.measure.of(run) !== null));
    if (valued === 0 && now.every((run) => is.measure.of(run) === null)) verdict = "not applicable";
    if (old.length === 0) verdict = "new";
    if (casesOf(now) < casesOf(old) || casesOf(paired.pairs.map(({ run }) => run)) < valued) verdict = "missing";
    if (now.some(({ status }) => isFailure(status))) verdict = "failed";
    return { labels, ...paired, terms, finding: leansBetter ? pastZero : pastTolerance, p, pBetter, verdict };
  });
}

/** The worst change that is accepted. For differences, the tolerance is a share of the base's mean. */
function thresholdOf({ pairs }: Paired, terms: Terms, tolerance: number): number {
  const accepted = worseSign(terms) * tolerance;
  if (terms.isDifference) {
    const mean = sum(pairs.map(({ base }) => terms.baseMeasure.of(base)!)) / Math.max(1, pairs.length);
    return accepted * Math.abs(mean);
  }
  if (accepted <= -1) fail("--tolerance", `it must be below 1, since ${terms.value} cannot fall by 100% or more`);
  return log1p(accepted);
}

/** The keys of a scenario that decide which cases it has. */
const KEYS_OF_CASES = [
  "seed",
  "replicates",
  "processors",
  "workloads",
  "noise",
  ...MACHINE_AXES,
  "around",
  "paired",
] as const;

function sharedCases(base: StoredStudy, next: StoredStudy, allowOthers: boolean): Set<string> {
  const [before, after] = [base, next].map(({ runs }) => new Map(runs.map((run) => [run.case, run.hash])));
  const refuse = (reason: string): never => {
    const [a, b] = [base, next].map(({ manifest }) => manifest.scenario);
    const keys = KEYS_OF_CASES.filter((key) => JSON.stringify(a[key]) !== JSON.stringify(b[key]));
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
  whole: StoredStudy,
  duels: readonly (readonly [string, string])[],
  by: readonly string[] = [],
  options: TestOptions = {},
): Comparison[] {
  const { value, measure, study: all } = sideOf(whole, options);
  const factors = by.map((name) => factorOf(all, name, "--by"));
  const { study, held } = holdAround(all, by);
  const named = new Set(duels.flat());
  const compared = study.runs.filter(({ policy }) => named.has(policy));
  const terms: Terms = { ...scaleOf([], measure, compared, measure), value, test: testOf(options), held };
  const rows = groupByFactors(study.runs, factors).flatMap(({ labels, runs }) => {
    const runsOf = groupBy(runs, ({ policy }) => policy);
    return duels.map(([policy, rival]) => {
      const paired = pairRuns(runsOf.get(rival) ?? [], runsOf.get(policy) ?? [], terms);
      return { labels: [policy, rival, ...labels], ...paired, terms, finding: TESTS[terms.test](paired, 0) };
    });
  });
  const pValues = holm(rows.map(({ finding }) => twoSided(finding)));
  return rows.map((row, index): Comparison => {
    const { estimate, finding } = row;
    const p = pValues[index];
    if (!estimate) return { ...row, p, verdict: row.hasFailures ? "failed" : "not applicable" };
    const isClear = finding.lean !== 0 && (p === null ? !estimate.isSampled : p < LEVEL);
    if (!isClear) return { ...row, p, verdict: "not significant" };
    return { ...row, p, verdict: finding.lean === worseSign(terms) ? "worse" : "better" };
  });
}
