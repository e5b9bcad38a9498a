// In a study that varies one factor at a time, a table or a figure over one axis holds the others at the point.
import { isDecimal } from "../base/decimal.js";
import type { StoredStudy } from "../store/stored-study.js";
import { columnName, factorOf } from "./factors.js";

/** An axis, and the value at which it is held. */
export type Held = readonly [column: string, value: string];

/**
 * `shown` is the columns that tell the rows, points or panels apart. If none of them is an axis of the scenario's
 * `around`, all its cells count. An axis that `where` names is the user's to choose.
 */
export function holdAround(
  study: StoredStudy,
  shown: readonly string[],
  where: Readonly<Record<string, unknown>> = {},
): { study: StoredStudy; held: Held[] } {
  const point = Object.entries(study.manifest.scenario.around ?? {});
  if (point.length === 0) return { study, held: [] };
  const isAxis = (column: string): boolean => point.some(([axis]) => axis === column);
  const isAmong = (axis: string, names: readonly string[]): boolean =>
    names
      .map((name) => columnName(study, name, ""))
      .some((column) => (isAxis(column) ? column === axis : standsFor(study, column, axis)));
  const others = point.filter(([axis]) => !isAmong(axis, shown));
  if (others.length === point.length) return { study, held: [] };

  const held: Held[] = [];
  let { runs } = study;
  for (const [axis, value] of others) {
    if (isAmong(axis, Object.keys(where))) continue;
    const factor = factorOf(study, axis, "");
    // A workload without the parameter is the same at all its values.
    const atPoint = runs.filter((run) => factor(run) === "" || isValue(factor(run), value));
    // The user's own conditions may have left only cells away from the point.
    if (atPoint.length === 0) continue;
    runs = atPoint;
    if (runs.some((run) => factor(run) !== "")) held.push([axis, String(value)]);
  }
  return { study: { ...study, runs }, held };
}

/** Whether the column tells the values of the axis apart, as `tasks` does `graph.tiles`, or `workload` may `graph.type`. */
function standsFor(study: StoredStudy, column: string, axis: string): boolean {
  const labelOf = factorOf(study, column, "");
  const valueOf = factorOf(study, axis, "");
  const values = new Map<string, string>();
  for (const run of study.runs) {
    const value = valueOf(run);
    if (value === "") continue;
    if ((values.get(labelOf(run)) ?? value) !== value) return false;
    values.set(labelOf(run), value);
  }
  return new Set(values.values()).size > 1;
}

/** A spreadsheet may have saved a number in another spelling. */
function isValue(text: string, value: number | string): boolean {
  return typeof value === "number" && isDecimal(text) ? Number(text) === value : text === String(value);
}
