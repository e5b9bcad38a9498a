// Nextflow's trace: a row for each task that ran, and no edges.
import { plural, quote } from "../../base/errors.js";
import { fail, optional } from "../../base/fields.js";
import type { Workflow } from "../../model/workflow.js";
import { WorkflowBuilder, type ReadContext } from "../builder.js";
import { MOST_TITLE_ROWS, type Sheet } from "../text/csv-rows.js";
import { timeReader } from "../text/duration.js";
import { isDecimal, parseDecimal } from "../text/text.js";

export function isNextflowHeader(cells: readonly string[]): boolean {
  const has = (name: string): boolean => cells.some((cell) => cell.toLowerCase() === name);
  return (
    (has("realtime") && ["task_id", "hash", "process", "status", "%cpu"].some(has)) || (has("task_id") && has("hash"))
  );
}

export function readNextflowTrace({ rows: all }: Sheet, context: ReadContext): Workflow {
  const first = all.slice(0, MOST_TITLE_ROWS).findIndex(({ cells }) => isNextflowHeader(cells));
  if (first < 0) fail("line 1", "expected the header of a Nextflow trace, with task_id and realtime");
  const [{ cells: header, line: headerLine }, ...rows] = all.slice(first);
  const column = (name: string): number => header.findIndex((cell) => cell.toLowerCase() === name.toLowerCase());
  // `duration` includes the time in the queue, so it never stands in by itself.
  const timeAttribute = context.timeAttribute ?? "realtime";
  if (column(timeAttribute) < 0) {
    fail(`line ${headerLine}`, `there is no column ${quote(timeAttribute)}; --time-attribute chooses another`);
  }
  const valuesOf = (name: string): (string | undefined)[] => {
    const index = column(name);
    return rows.map(({ cells }) => (cells[index] === "-" ? undefined : cells[index] || undefined));
  };
  const [names, numbers, processes, times, cpus, statuses] = [
    "name",
    "task_id",
    "process",
    timeAttribute,
    "cpus",
    "status",
  ].map(valuesOf);
  const ids = [names, numbers].find((values) => new Set(values.filter(Boolean)).size === rows.length);

  const builder = new WorkflowBuilder("trace");
  // A raw trace has milliseconds without a unit.
  const readTime = timeReader((text) => (isDecimal(text) ? Number(text) / 1000 : NaN));
  rows.forEach(({ line }, row) => {
    const place = `line ${line}`;
    builder.addTask(ids?.[row] ?? String(row + 1), place, {
      time: optional(times[row], place, () => readTime(times[row]!, place, timeAttribute)),
      cores: optional(cpus[row], place, () => parseDecimal(cpus[row]!, place, "cpus")),
      kind: processes[row] ?? names[row]?.split(" (")[0],
    });
  });
  const unfinished = statuses.filter((status) => /^(FAILED|ABORTED)$/i.test(status ?? "")).length;
  if (unfinished > 0) {
    context.warn(`${plural(unfinished, "task")} failed or aborted, and count with the time that they ran`);
  }
  return builder.finish(context.warn, { timeAttribute });
}
