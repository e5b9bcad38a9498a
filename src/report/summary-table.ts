import type { SummaryRow } from "../store/summary.js";
import { fixed, type Table } from "./table.js";

/** What `allot run` prints. Columns that would be empty are left out. */
export function summaryTable(summary: readonly SummaryRow[]): Table {
  const parameters = Object.keys(summary[0].parameters);
  const columns: [string, (row: SummaryRow) => string][] = [
    ["workload", (row) => row.workload],
    ...parameters.map((name): (typeof columns)[number] => [name, (row) => row.parameters[name]]),
    ["m", (row) => String(row.processors)],
    ["policy", (row) => row.policy],
    ["runs", (row) => String(row.count)],
    ["mean", (row) => fixed(row.mean)],
    ["±95%", (row) => fixed(row.ciHigh === null ? null : row.ciHigh - row.mean!)],
    ["median", (row) => fixed(row.median)],
    ["max", (row) => fixed(row.max)],
    ["guarantee", (row) => fixed(row.guarantee)],
  ];
  if (summary.some((row) => row.meanToOptimum !== null)) {
    columns.push(["to optimum", (row) => fixed(row.meanToOptimum)]);
  }
  if (summary.some((row) => row.notProven)) columns.push(["not proven", (row) => String(row.notProven)]);
  if (summary.some((row) => row.failed)) columns.push(["failed", (row) => String(row.failed)]);
  return {
    header: columns.map(([name]) => name),
    rows: summary.map((row) => columns.map(([, show]) => show(row))),
    labelColumns: parameters.length + 3,
    notes: ["Figures are makespan / LP bound."],
  };
}
