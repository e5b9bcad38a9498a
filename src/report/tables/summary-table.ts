import type { SummaryRow } from "../../store/summary.js";
import { inOneNotation } from "./notation.js";
import { fixed, type Table } from "./table.js";

const PARTIAL = "† Over fewer instances: on the others the run failed, or the policy was not applicable.";

/** What `allot run` prints. Columns that would be empty are left out. */
export function summaryTable(summary: readonly SummaryRow[]): Table {
  const parameters = Object.keys(summary[0].parameters).filter((name) => !name.startsWith("policy."));
  const isPartial = (row: SummaryRow): boolean => row.failed + row.notApplicable > 0;
  const columns: [string, (row: SummaryRow) => string][] = [
    ["workload", (row) => row.workload],
    ...parameters.map((name): (typeof columns)[number] => [name, (row) => row.parameters[name]]),
    ["m", (row) => String(row.processors)],
    ["policy", (row) => row.policy],
    ["runs", (row) => `${isPartial(row) ? "†" : ""}${row.count}`],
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
  if (summary.some((row) => row.notApplicable)) columns.push(["not applicable", (row) => String(row.notApplicable)]);
  if (summary.some((row) => row.failed)) columns.push(["failed", (row) => String(row.failed)]);
  const header = columns.map(([name]) => name);
  const rows = summary.map((row) => columns.map(([, show]) => show(row)));
  const labelColumns = parameters.length + 3;
  return {
    header,
    rows: inOneNotation(header.slice(0, labelColumns), rows),
    labelColumns,
    notes: ["Figures are makespan / LP bound.", ...(summary.some(isPartial) ? [PARTIAL] : [])],
  };
}
