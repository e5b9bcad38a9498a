// Figures that set policies against each other over a whole study.
import { caseOf, groupBy } from "../analysis/factors.js";
import { describe } from "../analysis/measures.js";
import { pairRuns } from "../analysis/paired.js";
import { pow } from "../model/math/pow.js";
import type { RunRow } from "../store/stored-study.js";
import { EXACT_LABEL, labelled, policyStyle, quantity, type Spec } from "./plot.js";

function runsByPolicy(runs: readonly RunRow[], policies: readonly string[]): RunRow[][] {
  const groups = groupBy(runs, ({ policy }) => policy);
  return policies.map((policy) => groups.get(policy) ?? []);
}

function policyAxis(field: string, policies: readonly string[], axis: Spec = {}): Spec {
  return {
    field,
    type: "ordinal",
    scale: { domain: [...policies.keys()] },
    axis: { title: null, ticks: false, domain: false, labelPadding: 6, ...labelled(policies), ...axis },
  };
}

export function distributionFigure(runs: readonly RunRow[], policies: readonly string[]): Spec {
  const values = runsByPolicy(runs, policies).flatMap((group, policy) => {
    const found = describe(group);
    if (!found) return [];
    const [low, q1, median, q3, high, max] = [0.05, 0.25, 0.5, 0.75, 0.95, 1].map(found.quantile);
    return [{ policy, low, q1, median, q3, high, max }];
  });
  // One hopeless policy must not squeeze all the others into a corner.
  const type = values.some(({ max }) => max > 5) ? "log" : "linear";
  const x = (field: string): Spec =>
    quantity(field, "makespan / LP bound", { scale: { type, zero: false, nice: false, padding: 12 } });
  return {
    width: 520,
    height: 28 * policies.length,
    data: { values },
    encoding: { y: policyAxis("policy", policies), color: policyStyle(policies, false).color },
    layer: [
      { mark: "rule", encoding: { x: x("low"), x2: { field: "high" } } },
      { mark: { type: "bar", size: 14, opacity: 0.45 }, encoding: { x: x("q1"), x2: { field: "q3" } } },
      { mark: { type: "tick", size: 18, thickness: 2, opacity: 1 }, encoding: { x: x("median") } },
      { mark: { type: "point", size: 30, opacity: 1 }, encoding: { x: x("max") } },
    ],
  };
}

const PROFILE_POINTS = 200;

/** Dolan and Moré's profile: the share of cases in which a policy is within a factor of the best. */
export function performanceProfile(
  runs: readonly RunRow[],
  policies: readonly string[],
): { policy: number; factor: number; share: number }[] {
  const best = new Map<string, number>();
  for (const run of runs) best.set(caseOf(run), Math.min(best.get(caseOf(run)) ?? Infinity, run.makespan ?? Infinity));
  const factors = runsByPolicy(runs, policies).map((group) =>
    Float64Array.from(
      group.filter(({ makespan }) => makespan !== null),
      (run) => (run.makespan === 0 ? 1 : run.makespan! / best.get(caseOf(run))!),
    ).sort(),
  );
  const end = Math.max(1.01, ...factors.map((sorted) => sorted.at(-1) ?? 1));
  return factors.flatMap((sorted, policy) => {
    let within = 0;
    return Array.from({ length: PROFILE_POINTS + 1 }, (_, step) => {
      const factor = pow(end, step / PROFILE_POINTS);
      while (sorted[within] <= factor * (1 + 1e-9)) within++;
      return { policy, factor, share: within / best.size };
    });
  });
}

export function profileFigure(runs: readonly RunRow[], policies: readonly string[]): Spec {
  const values = performanceProfile(runs, policies);
  const { color, shape } = policyStyle(policies);
  const marked = values.filter(({ policy }, index) => (index % (PROFILE_POINTS + 1)) % 40 === (7 * policy) % 40);
  const isWide = values[PROFILE_POINTS].factor > 4;
  return {
    width: 480,
    height: 280,
    encoding: {
      x: quantity("factor", "makespan / best makespan of any policy", {
        scale: { type: isWide ? "log" : "linear", zero: false, nice: false },
        axis: { tickCount: 8, labelExpr: EXACT_LABEL },
      }),
      y: quantity("share", "share of cases", { scale: { domain: [0, 1] }, axis: { format: "%" } }),
    },
    layer: [
      {
        data: { values },
        mark: { type: "line", interpolate: "step-after", strokeWidth: 1.5 },
        encoding: { color },
      },
      {
        data: { values: marked },
        mark: { type: "point", filled: true, size: 36, opacity: 1 },
        encoding: { color, shape },
      },
    ],
  };
}

export function winMatrixFigure(runs: readonly RunRow[], policies: readonly string[]): Spec {
  const groups = runsByPolicy(runs, policies);
  const values = groups.flatMap((group, policy) =>
    groups.slice(0, policy).flatMap((other, rival) => {
      const { wins, losses, pairs } = pairRuns(other, group);
      const both = [
        { policy, rival, share: wins / pairs.length },
        { policy: rival, rival: policy, share: losses / pairs.length },
      ];
      return pairs.length > 0 ? both : [];
    }),
  );
  return {
    width: 48 * policies.length,
    height: 30 * policies.length,
    data: { values },
    encoding: {
      x: policyAxis("rival", policies, { orient: "top", labelAngle: -40, labelAlign: "left" }),
      y: policyAxis("policy", policies),
    },
    layer: [
      {
        mark: { type: "rect", stroke: "white" },
        encoding: {
          fill: quantity("share", null, { scale: { domain: [0, 1], range: ["#f5f5f5", "#303030"] }, legend: null }),
        },
      },
      {
        mark: { type: "text", fontSize: 11 },
        encoding: {
          text: { field: "share", format: ".0%" },
          color: { condition: { test: "datum.share > 0.55", value: "white" }, value: "black" },
        },
      },
    ],
  };
}
