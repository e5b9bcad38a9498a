// In a study that varies one factor at a time, a table or a figure over one axis holds the others at the point.
import { isDecimal } from "../base/decimal.js";
import type { StoredStudy } from "../store/stored-study.js";
import { columnName, factorOf } from "./factors.js";

/** An axis, and the value at which it is held. */
export type Held = readonly [column: string, value: string];

/** The parameters by which a generator is told its number of tasks. */
const SIZES = ["graph.tasks", "graph.tiles", "graph.points", "graph.levels"];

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
  const isAmong = (axis: string, names: readonly string[]): boolean =>
    names.some((name) => follows(columnName(study, name, ""), axis));
  if (!point.some(([axis]) => isAmong(axis, shown))) return { study, held: [] };

  const held: Held[] = [];
  let { runs } = study;
  for (const [axis, value] of point) {
    if (isAmong(axis, [...shown, ...Object.keys(where)])) continue;
    const factor = factorOf(study, axis, "");
    // A workload without the parameter is the same at all its values.
    runs = runs.filter((run) => factor(run) === "" || isValue(factor(run), value));
    if (runs.some((run) => factor(run) !== "")) held.push([axis, String(value)]);
  }
  // The user's own conditions may have left only cells away from the point.
  return runs.length > 0 ? { study: { ...study, runs }, held } : { study, held: [] };
}

/** Whether the column tells the values of the axis apart. */
function follows(column: string, axis: string): boolean {
  if (column === "tasks") return SIZES.includes(axis);
  if (column === "instance") return axis !== "processors";
  return column === axis;
}

/** A spreadsheet may have saved a number in another spelling. */
function isValue(text: string, value: number | string): boolean {
  return typeof value === "number" && isDecimal(text) ? Number(text) === value : text === String(value);
}
