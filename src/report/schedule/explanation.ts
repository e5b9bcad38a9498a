import type { StretchExplanation } from "../../analysis/explain-stretch.js";
import type { Explanation, Inequality } from "../../analysis/explain.js";
import { firstLeast, isAtMost, isBelow, SOLVER_ROUNDING } from "../../base/tolerance.js";
import { nameOf, type Instance } from "../../model/instance.js";
import { brief, textTable } from "../tables/table.js";
import { printable } from "../text/escape.js";

/** The walk through a two-phase schedule, in words. */
export function explanationText(instance: Instance, explanation: Explanation): string {
  const { mu, rho, durations, works, rounded, capped, lengths, heavyPath, lpValue, stretch, applies } = explanation;
  const m = instance.processors;
  const allotments = textTable({
    header: ["task", "fractional time", "fractional processors", "rounded", "capped", "time"],
    rows: instance.ids.map((_, task) => [
      nameOf(instance, task),
      brief(durations[task]),
      durations[task] > 0 ? (works[task] / durations[task]).toFixed(3) : "-",
      ...[rounded[task], capped[task], instance.time(task, capped[task])].map(brief),
    ]),
    labelColumns: 1,
  });

  return [
    `The LP's value is C* = ${brief(lpValue)}. Times are rounded at ρ = ${brief(rho)}, and sizes capped at μ = ${mu}.`,
    "",
    allotments,
    `|T1| = ${brief(lengths[0])}  (fewer than ${mu} of ${m} processors busy)`,
    `|T2| = ${brief(lengths[1])}  (from ${mu} to ${m - mu})`,
    `|T3| = ${brief(lengths[2])}  (more than ${m - mu})`,
    `Heavy path: ${heavyPath.map((task) => printable(nameOf(instance, task))).join(" → ")}`,
    "",
    `Rounding stretches a time by at most 1/a and a work by at most 1/b, with a = ${brief(stretch.time)} and b = ${brief(stretch.work)}.`,
    "Lemma 4.3: a·|T1| + min(μ/m, a)·|T2| ≤ C*",
    sides(explanation.lemma43),
    "Lemma 4.4: (m − μ + 1)·makespan ≤ m·C*/b + (m − μ)·|T1| + (m − 2μ + 1)·|T2|",
    sides(explanation.lemma44),
    ...(applies ? [] : ["This instance or this μ is outside the proof, so the lemmas need not hold."]),
    "",
  ].join("\n");
}

function sides({ left, right }: Inequality): string {
  return `  ${brief(left)} ≤ ${brief(right)}: ${isAtMost(left, right, SOLVER_ROUNDING) ? "holds" : "does not hold"}`;
}

/** `makespan` is that of the schedule which was kept. */
export function stretchText(
  { tasks, lpValue, levels, beta, work, ratio, applies }: StretchExplanation,
  makespan: number,
): string {
  const best = firstLeast(levels, (level) => level.makespan);
  const rows = levels.map((level) => [
    ...[level.A.toFixed(3), ...[level.mu, level.K].map(String), level.alpha.toFixed(4)],
    ...[level.work, level.makespan, level.limit].map(brief),
    isAtMost(level.makespan, level.limit, SOLVER_ROUNDING) ? "holds" : "does not hold",
  ]);
  return [
    `The LP's value is C* = ${brief(lpValue)}. These are the levels for ${tasks} tasks; each makespan is at most W/K + α·C*.`,
    "",
    textTable({ header: ["A", "μ", "K", "α", "work W", "makespan", "W/K + α·C*", ""], rows, labelColumns: 0 }),
    isBelow(makespan, best.makespan)
      ? "The schedule of jansen-zhang is shorter than all of them, and is kept."
      : `The shortest is that of A = ${best.A}.`,
    `The mean of W/K is at most β·m·C*, with β = ${brief(beta)}`,
    sides(work),
    `So the shortest is at most r·C*, with r = mean of α + m·β = ${ratio.toFixed(4)}`,
    sides({ left: best.makespan, right: ratio * lpValue }),
    ...(applies ? [] : ["These tasks are not monotone, or have limits, so none of this need hold."]),
    "",
  ].join("\n");
}
