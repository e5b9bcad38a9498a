// Joins measured times to a graph's tasks, by id or else by kind.
import { sum } from "../base/arrays.js";
import { InputError, listed, plural, type Warn } from "../base/errors.js";
import type { Law } from "../model/speedup/laws.js";
import { measuredLaw } from "../model/speedup/measured.js";
import type { Workflow } from "../model/workflow.js";

interface Measured {
  readonly time: number;
  readonly cores: number;
  readonly law?: Law;
}

const spelling = (name: string): string => name.normalize().toLowerCase();

/** `table` is any file of timed tasks. A trace has many runs of each kind, and their mean stands for it. */
export function joinScaling(workflow: Workflow, table: Workflow, warn: Warn): Workflow {
  if (table.isUntimed) throw new InputError("it holds no times");
  const unmeasured = new Set(table.missing);
  const rows = [...table.ids.keys()].filter((row) => !unmeasured.has(row));
  const own = (row: number): Measured => ({
    time: table.recorded[row],
    cores: table.cores?.[row] ?? 1,
    law: table.laws[row],
  });
  const byName = new Map(rows.map((row) => [table.ids[row], own(row)]));
  const runsOf = new Map<string, Measured[]>();
  for (const row of rows) {
    const kind = table.kinds?.[row];
    if (kind === undefined || byName.has(kind) || table.laws[row]) continue;
    if (!runsOf.has(kind)) runsOf.set(kind, []);
    runsOf.get(kind)!.push(own(row));
  }
  for (const [kind, runs] of runsOf) byName.set(kind, meanOf(runs));
  // Letter case and accents are forgiven, unless they tell two rows apart.
  const bySpelling = new Map<string, string | undefined>();
  for (const name of byName.keys()) bySpelling.set(spelling(name), bySpelling.has(spelling(name)) ? undefined : name);

  const [recorded, laws] = [workflow.recorded.slice(), [...workflow.laws]];
  const cores = Array.from(workflow.ids, (_, task) => workflow.cores?.[task] ?? 1);
  const [used, matched] = [new Set<string>(), new Set<number>()];
  workflow.ids.forEach((id, task) => {
    const names = [id, workflow.kinds?.[task]].filter((name) => name !== undefined);
    const name =
      names.find((each) => byName.has(each)) ?? names.map((each) => bySpelling.get(spelling(each))).find(Boolean);
    if (name === undefined) return;
    const measured = byName.get(name)!;
    [recorded[task], cores[task]] = [measured.time, measured.cores];
    laws[task] = measured.law ?? (laws[task]?.mapTimes ? undefined : laws[task]);
    used.add(name);
    matched.add(task);
  });

  const unused = rows
    .filter((row) => !used.has(table.ids[row]) && !used.has(table.kinds?.[row] ?? ""))
    .map((row) => table.ids[row]);
  if (matched.size === 0) {
    const kinds = [...new Set(workflow.kinds?.filter((kind) => kind !== undefined))];
    const known = `The ids are ${listed(workflow.ids)}${kinds.length > 0 ? `, and the kinds ${listed(kinds)}` : ""}`;
    throw new InputError(`none of its names (${listed(unused)}) is a task's id or kind. ${known}`);
  }
  if (unused.length > 0) warn(`no task has the id or kind ${listed(unused, 20)}`);
  const missing = workflow.missing.filter((task) => !matched.has(task));
  const replaced = matched.size - (workflow.missing.length - missing.length);
  if (replaced > 0) warn(`its times replace those of ${plural(replaced, "task")}`);
  const lacking = new Set(missing);
  const kept = workflow.isUntimed ? [] : workflow.ids.filter((_, task) => !matched.has(task) && !lacking.has(task));
  if (kept.length > 0) {
    warn(`it has no row for ${plural(kept.length, "task")}, which keep their own times: ${listed(kept)}`);
  }
  return {
    ...workflow,
    recorded,
    laws,
    cores,
    missing,
    isUntimed: false,
    processors: workflow.processors ?? table.processors,
  };
}

function meanOf(runs: readonly Measured[]): Measured {
  const sizeOf = ({ cores }: Measured): number => Math.max(1, Math.round(cores));
  const means = new Map<number, number>();
  for (const size of new Set(runs.map(sizeOf))) {
    const times = runs.filter((run) => sizeOf(run) === size).map(({ time }) => time);
    means.set(size, sum(times) / times.length);
  }
  const cores = Math.min(...means.keys());
  return { time: means.get(cores)!, cores, law: means.size > 1 ? measuredLaw(means) : undefined };
}
