// `override` takes the laws or the times from a file's tasks. Those that the user gives then reach them like any task
// that lacks its own.
import type { Warn } from "../base/errors.js";
import { asChoice, fail } from "../base/fields.js";
import { measurementsOf } from "../model/speedup/measured.js";
import type { Workflow } from "../model/workflow.js";

export const OVERRIDABLE = ["law", "time"] as const;

/** What `override` can replace in a file: the tasks' speedup laws, or their times. */
export type Overridable = (typeof OVERRIDABLE)[number];

/** One word or a list, in a fixed order. Undefined if nothing is replaced. `given` has what is to replace it. */
export function parseOverride(
  json: unknown,
  place: string,
  given: { readonly law?: unknown; readonly time?: unknown },
): Overridable[] | undefined {
  if (json === undefined) return undefined;
  const named = [json].flat().map((word) => asChoice(word, place, "part", OVERRIDABLE));
  for (const part of named) {
    if (given[part] === undefined) {
      fail(place, `there is no ${part} to put in place of the file's; give "${part}", or --${part}`);
    }
  }
  return named.length > 0 ? OVERRIDABLE.filter((part) => named.includes(part)) : undefined;
}

export function withoutOverridden(workflow: Workflow, override: readonly Overridable[] = []): Workflow {
  const kept = override.includes("law") ? withoutLaws(workflow) : workflow;
  return override.includes("time") ? withoutTimes(kept) : kept;
}

/** One time is left of each task. Of a table, it is that on the fewest processors. */
function withoutLaws(workflow: Workflow): Workflow {
  const recorded = workflow.recorded.slice();
  const cores = workflow.ids.map((_, task) => workflow.cores?.[task] ?? 1);
  for (const [task, law] of workflow.laws.entries()) {
    if (!law || workflow.relative?.[task]) continue;
    const table = measurementsOf(law);
    const only = onlySize(workflow, task);
    if (table) {
      recorded[task] = table.times[0];
      cores[task] = table.sizes[0];
    } else if (only !== undefined && law.at(only) === law.at(1)) {
      // A rigid job of a log ran for that time on its processors. Its flat law says nothing of one processor.
      cores[task] = only;
    }
  }
  return { ...workflow, recorded, cores, laws: workflow.laws.map(() => undefined), relative: undefined };
}

/** The one processor count that a rigid task may run on. */
function onlySize({ limits }: Workflow, task: number): number | undefined {
  const list = limits?.sizes?.[task]?.list;
  return list?.length === 1 ? list[0] : undefined;
}

/** Says where a law that replaces the file's cannot show in any schedule. */
export function remarkOnRigid(workflow: Workflow, override: readonly Overridable[] = [], warn: Warn): void {
  if (override.includes("law") && workflow.ids.every((_, task) => onlySize(workflow, task) !== undefined)) {
    warn("each task may run on one processor count only, so the law given offers a policy no choice");
  }
}

/** A table keeps its proportions. One that starts at 0 has none, and so its task needs a law too. */
function withoutTimes(workflow: Workflow): Workflow {
  const { ids, connectors } = workflow;
  const laws = workflow.laws.map((law) => (law?.mapTimes && law.at(1) === 0 ? undefined : law));
  const relative = laws.map((law) => law?.mapTimes !== undefined);
  return {
    ...workflow,
    recorded: new Float64Array(ids.length),
    missing: [...ids.keys()].filter((task) => !connectors?.[task]),
    isUntimed: true,
    timeAttribute: undefined,
    cores: undefined,
    laws,
    relative: relative.includes(true) ? relative : undefined,
  };
}
