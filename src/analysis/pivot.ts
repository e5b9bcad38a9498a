// Sorts a study's runs into rows and columns.
import { InputError } from "../model/errors.js";
import { asChoice } from "../model/fields.js";
import type { StoredStudy } from "../store/stored-study.js";
import { factorOf, groupByFactors } from "./factors.js";
import { describe, type Description, type Measure } from "./measures.js";

export interface PivotOptions {
  /** Default: the workload, its swept parameters, the machine and the policy, less any that are columns. */
  readonly rows?: readonly string[];
  /** Default: the policy. */
  readonly columns?: readonly string[];
  /** Only these policies. */
  readonly policies?: readonly string[];
}

export interface Pivot {
  readonly rowNames: readonly string[];
  readonly columnTitles: readonly string[];
  readonly rows: readonly { labels: string[]; cells: (Description | undefined)[] }[];
}

export function pivot(study: StoredStudy, measure: Measure, options: PivotOptions): Pivot {
  const columnNames = options.columns ?? ["policy"];
  const policies = (options.policies ?? study.policies).map((name) =>
    asChoice(name, "--policy", "policy", study.policies),
  );
  const usual = ["workload", ...study.parameters, "processors", ...(policies.length > 1 ? ["policy"] : [])];
  const taken = columnNames.map((name) => (name === "m" ? "processors" : name));
  const rowNames = options.rows ?? usual.filter((name) => !taken.includes(name));
  const rowFactors = rowNames.map((name) => factorOf(study, name, "--rows"));
  const columnFactors = columnNames.map((name) => factorOf(study, name, "--columns"));
  if (policies.length > 1 && ![...rowNames, ...columnNames].includes("policy")) {
    throw new InputError(
      "this table would mix policies; put policy in --rows or --columns, or choose one with --policy",
    );
  }

  const runs = study.runs.filter(({ policy }) => policies.includes(policy));
  const columns = groupByFactors(runs, columnFactors).map(({ labels }) => labels);
  const rows = groupByFactors(runs, rowFactors).map((row) => {
    const groups = groupByFactors(row.runs, columnFactors);
    const runsOf = new Map(groups.map((cell) => [JSON.stringify(cell.labels), cell.runs]));
    return {
      labels: row.labels,
      cells: columns.map((labels) => describe(runsOf.get(JSON.stringify(labels)) ?? [], measure)),
    };
  });
  const named = (label: string, index: number): string =>
    ["policy", "workload"].includes(columnNames[index]) ? label : `${columnNames[index]}=${label}`;
  return { rowNames, columnTitles: columns.map((labels) => labels.map(named).join(", ")), rows };
}
