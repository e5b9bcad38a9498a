// What inspect shows of how a file was understood.
import { listed, plural } from "../base/errors.js";
import { optional } from "../base/fields.js";
import { LIMITS } from "../base/limits.js";
import { Account } from "../formats/fields/account.js";
import type { ReadFile } from "../formats/read.js";
import { nameOf } from "../model/instance.js";
import { memoryText } from "../model/json/limits.js";
import { SizeSet } from "../model/size-rule.js";
import { measurementsOf } from "../model/speedup/measured.js";
import { demandedResources, MEMORY, ownLimits, type ByResource } from "../model/json/stated-limits.js";
import type { Workflow } from "../model/workflow.js";
import { brief, textTable } from "../report/tables/table.js";
import { shorten } from "../report/text/escape.js";
import { limitsText } from "../report/text/limits.js";

const MOST_TASKS = 5;

function merged(accounts: readonly Account[]): Pick<Account, "used" | "ignored" | "leftOut"> {
  return {
    used: Object.assign({}, ...accounts.map(({ used }) => used)),
    ignored: [...new Set(accounts.flatMap(({ ignored }) => ignored))],
    leftOut: accounts.flatMap(({ leftOut }) => leftOut),
  };
}

/** How many tasks have each limit, and need each named resource. */
interface LimitCounts extends Record<"sizes" | "release" | "memory", number> {
  readonly resources?: ByResource<number>;
  readonly failures?: number;
}

function limitCounts({ limits }: Workflow): LimitCounts {
  const count = (list: readonly unknown[] = []): number => list.filter((own) => own !== undefined).length;
  const named = [...demandedResources(limits)].filter(([name]) => name !== MEMORY);
  return {
    sizes: count(limits?.sizes),
    release: count(limits?.release),
    memory: count(limits?.memory),
    resources: named.length > 0 ? Object.fromEntries(named) : undefined,
    failures: limits?.failures && count(limits.failures),
  };
}

/** Where both have a role, the field of the measurements is the one that counts. */
export function accountJson({ account, scaling, workflow }: ReadFile): object {
  const more = scaling && { graph: merged([account]), measurements: merged(scaling.accounts) };
  return {
    ...merged([account, ...(scaling?.accounts ?? [])]),
    ...more,
    limits: limitCounts(workflow),
    ...workflow.machine,
  };
}

export function accountFacts({ account, scaling, workflow }: ReadFile): Record<string, string | undefined> {
  const { ignored, leftOut } = merged([account, ...(scaling?.accounts ?? [])]);
  const pairs = (accounts: readonly Account[]): string =>
    Object.entries(merged(accounts).used)
      .map((pair) => pair.join(" = "))
      .join("; ");
  const { resources = {}, failures = 0, ...others } = limitCounts(workflow);
  const counts = [others, resources, { failures }].flatMap((part) => Object.entries(part));
  const limited = counts.flatMap(([key, count]) => (count > 0 ? [`${key} of ${plural(count, "task")}`] : []));
  return {
    memory: optional(workflow.machine?.memory, "", () => memoryText(workflow.machine!.memory!)),
    limits: limited.join(", ") || undefined,
    used: pairs([account]),
    "used of measurements": scaling && pairs(scaling.accounts),
    ignored: ignored.length > 0 ? listed(ignored, 30) : undefined,
    "left out": leftOut.slice(0, 10).join("; ") || undefined,
  };
}

export function firstTasksText(workflow: Workflow): string {
  const { ids, graph, laws, recorded, cores, kinds, limits } = workflow;
  const missing = new Set(workflow.missing);
  const rows = ids.slice(0, MOST_TASKS).map((_, task) => {
    const table = workflow.relative?.[task] ? undefined : measurementsOf(laws[task]);
    const points = table?.sizes.map((size, i) => [table.times[i], size]) ?? [[recorded[task], cores?.[task] ?? 1]];
    const times =
      points
        .slice(0, 4)
        .map(([time, size]) => `${brief(time)} on ${size}`)
        .join(", ") + (points.length > 4 ? ", …" : "");
    const before = Array.from(graph.predecessors(task).subarray(0, 4), (other, i) =>
      i < 3 ? nameOf(workflow, other) : "…",
    );
    const own = ownLimits(limits, task);
    return [
      nameOf(workflow, task),
      kinds?.[task] ?? "",
      missing.has(task) ? "none" : times,
      before.join(", "),
      limitsText(own, own.sizes && new SizeSet(own.sizes, LIMITS.processors), workflow.recorded[task]),
    ];
  });
  const header = ["first tasks", "kind", "time", "after", "limits"];
  const shown = [...header.keys()].filter((column) => rows.some((row) => row[column] !== ""));
  const pick = (row: readonly string[]): string[] => shown.map((column) => shorten(row[column], 60));
  return textTable({ header: pick(header), rows: rows.map(pick), labelColumns: shown.length });
}
