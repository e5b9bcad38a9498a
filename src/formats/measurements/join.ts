// Joins measurements to a graph's tasks: by id, or else by kind and wildcards.
import { groupBy, largest } from "../../base/arrays.js";
import { InputError, listed, plural, quote, type Warn } from "../../base/errors.js";
import { asTime } from "../../base/fields.js";
import { nameOf } from "../../model/instance.js";
import { bothRules } from "../../model/size-rule.js";
import { byResource, gatherLimits, ownLimits } from "../../model/json/stated-limits.js";
import type { Workflow } from "../../model/workflow.js";
import type { TaskRecord } from "../builder.js";
import { typicalLimits } from "../fields/repeats.js";
import { expand, isOfRules } from "./expand.js";
import { gatherJobs, labelOf, recordOf, type Job, type Measurement } from "./measurement.js";
import { matchJobs, ruleOf, type Rule } from "./rules.js";

export interface JoinOptions {
  /** What a graph with a node for each kind becomes. `ran` drops the nodes without jobs. */
  readonly expansion?: "ran" | "all";
  measuredOn(kind: string | undefined): number | undefined;
}

export interface Joined {
  readonly workflow: Workflow;
  /** By the graph's kind, or by id where a task has none. */
  readonly rules: ReadonlyMap<string, Rule>;
}

/** Finds a name among some, forgiving letter case, accents and Nextflow's scopes unless they tell two apart. */
function finder(names: readonly string[]): (name: string) => string | undefined {
  const loose = (name: string): string => name.normalize().toLowerCase();
  const spellings = [String, loose, (name: string) => loose(name).split(":").at(-1)!];
  const tables = spellings.map((spell) => groupBy([...new Set(names)], spell));
  return (name) => {
    const found = tables.map((table, i) => table.get(spellings[i](name))).find((own) => own?.length === 1)?.[0];
    return found?.includes(":") && name.includes(":") && !loose(name).endsWith(loose(found)) ? undefined : found;
  };
}

export function joinMeasurements(
  graph: Workflow,
  measurements: readonly Measurement[],
  options: JoinOptions,
  warn: Warn,
): Joined {
  const kinds = [...new Set(graph.kinds?.filter((kind) => kind !== undefined))];
  const [findId, findKind] = [finder(graph.ids), finder(kinds)];
  const unused = new Set<string>();
  /** Each gets the graph's own word for its task or its kind. */
  const resolved = measurements.flatMap((each): (Measurement & { task?: string })[] => {
    let { key, kind, wildcards } = each;
    let task = each.naming === "own" ? (findId(key) ?? undefined) : undefined;
    if (task !== undefined && task !== key && kinds.includes(key)) task = undefined;
    if (each.naming === "unnamed") {
      const named = each.hints!.filter((hint) => findKind(hint) ?? (/\D/.test(hint) && findId(hint)));
      const [only, ...others] = new Set(named);
      kind = others.length === 0 ? (only ?? (graph.ids.length === 1 ? graph.ids[0] : undefined)) : undefined;
      const rest = each
        .hints!.slice(each.hints!.indexOf(only) === each.hints!.length - 1 ? -2 : 0)
        .filter((hint) => hint !== only && !/^benchmarks?$/i.test(hint));
      if (Object.keys(wildcards ?? {}).length === 0) {
        wildcards = Object.fromEntries(rest.map((value, i) => [`#${i}`, value]));
      }
      if (kind !== undefined) key = labelOf(kind, wildcards);
    }
    const name =
      (each.naming === "own" ? findKind(key) : undefined) ?? (kind === undefined ? undefined : findKind(kind));
    if (name === undefined && kind !== undefined && each.naming !== "own" && /\D/.test(kind)) task = findId(kind);
    if (task === undefined && name === undefined) return (unused.add(kind ?? key), []);
    return [
      {
        ...each,
        key,
        task,
        kind: task === undefined ? name : undefined,
        wildcards,
        processors: each.processors ?? options.measuredOn(name ?? task),
      },
    ];
  });
  if (resolved.every(({ time }) => time === undefined)) {
    const known = `The ids are ${listed(graph.ids)}${kinds.length > 0 ? `, and the kinds ${listed(kinds)}` : ""}`;
    throw new InputError(
      resolved.length > 0
        ? "it holds no times"
        : `none of its names (${listed([...unused])}) is a task's id or kind. ${known}. A pattern such as 'benchmarks/{rule}/{sample}.tsv' names the kind in a path`,
    );
  }
  if (unused.size > 0) warn(`no task has the id or kind ${listed([...unused], 20)}`);
  remarkOnSizes(resolved, warn);
  const allJobs = gatherJobs(resolved, warn);
  const jobs = allJobs.filter(({ times }) => times.size > 0);
  remarkOnTimeless(allJobs, warn);
  const taskOf = ({ first }: Job): string | undefined => (first as (typeof resolved)[number]).task;
  // A job that has no time, or that is some task's own, still tells how often its kind fails.
  const kindOfId = new Map<string | undefined, string | undefined>(graph.ids.map((id, i) => [id, graph.kinds?.[i]]));
  const allOfKind = groupBy(allJobs, (job) => job.first.kind ?? kindOfId.get(taskOf(job)) ?? "");
  /** A row for the kind itself outweighs those of its jobs. */
  const witnessesOf = (kind: string): Job[] => {
    const all = allOfKind.get(kind)!;
    const forKind = all.filter(
      ({ first }) => first.naming === "own" && first.kind === kind && findKind(first.key) === kind,
    );
    return forKind.length > 0 ? forKind : all;
  };
  const rulesBy = (nameOf: (job: Job) => string | undefined): Map<string, Rule> =>
    new Map(
      Array.from(
        groupBy(
          jobs.filter((job) => nameOf(job) !== undefined),
          (job) => nameOf(job)!,
        ),
        ([name, own]) => [name, ruleOf(own)],
      ),
    );
  const [byKind, byId] = [rulesBy(({ first }) => first.kind), rulesBy(taskOf)];
  const isExpanded = options.expansion && byId.size === 0 && isOfRules(graph);
  const expanded = isExpanded
    ? expand(graph, (kind) => byKind.get(kind)?.jobs ?? [], options.expansion === "all", warn)
    : undefined;
  const workflow = expanded?.workflow ?? graph;
  const records = new Map<number, TaskRecord>();
  const guessed: number[] = [];
  // Beside rows with several sizes, a user's row with one is a table too.
  const hasCurves = jobs.some(({ first, times }) => first.naming === "own" && times.size > 1);
  const give = (tasks: readonly number[], rule: Rule, witnesses = rule.jobs): void => {
    const own = expanded
      ? tasks.map((task) => expanded.jobs.get(workflow.ids[task]))
      : matchJobs(
          tasks.map((task) => workflow.wildcards?.[task] ?? {}),
          rule.jobs,
        );
    const runs = rule.jobs.flatMap((job) => job.runs);
    const isTable = rule.typical.size > 1 || runs[0].isTabled || (runs[0].naming === "own" && hasCurves);
    const isTypicalNeeded = tasks.some((_, i) => !own[i]);
    const firsts = rule.jobs.map(({ first }) => first);
    const stated = witnesses.map(({ first }) => first);
    const first = isTypicalNeeded ? { ...firsts[0], limits: typicalLimits(firsts, stated) } : firsts[0];
    const typical = recordOf({ first, runs, times: rule.typical }, isTable);
    tasks.forEach((task, i) =>
      records.set(task, own[i] ? recordOf({ ...own[i], times: rule.timesOf(own[i]) }, isTable) : typical),
    );
    if (runs.some(({ wildcards = {} }) => Object.keys(wildcards).length > 0)) {
      guessed.push(...tasks.filter((_, i) => !own[i] && tasks.length > 1));
    }
  };
  for (const [kind, tasks] of groupBy([...workflow.ids.keys()], (task) => workflow.kinds?.[task] ?? "")) {
    if (byKind.has(kind)) give(tasks, byKind.get(kind)!, witnessesOf(kind));
  }
  workflow.ids.forEach((id, task) => byId.has(id) && give([task], byId.get(id)!));
  if (guessed.length > 0) {
    warn(
      `${plural(guessed.length, "job")} without a measurement of their own take their rule's typical size: ${listed(guessed.map((task) => nameOf(workflow, task)))}`,
    );
  }
  const widest = jobs.some(({ first, times }) => first.isTabled || times.size > 1)
    ? largest(jobs.map(({ times }) => Math.max(...times.keys())))
    : undefined;
  return {
    workflow: { ...withRecords(workflow, records, warn), processors: workflow.processors ?? widest },
    rules: new Map([...byId, ...byKind]),
  };
}

export function remarkOnSizes(measurements: readonly Measurement[], warn: Warn): void {
  const unknown = measurements.filter(({ processors, naming }) => processors === undefined && naming !== "own").length;
  if (unknown > 0) {
    warn(
      `the threads of ${plural(unknown, "measurement")} are not stated, and are taken as 1; --measured-on gives them`,
    );
  }
}

function remarkOnTimeless(jobs: readonly Job[], warn: Warn): void {
  const lost = jobs
    .filter(({ first: { limits }, times }) => times.size === 0 && (limits?.resources || limits?.failures))
    .map(({ first }) => first.key);
  if (lost.length > 0) warn(`it has no time for ${listed(lost)}, so their demands and failures are not read`);
}

function withRecords(workflow: Workflow, records: ReadonlyMap<number, TaskRecord>, warn: Warn): Workflow {
  const [recorded, laws, timeless] = [workflow.recorded.slice(), [...workflow.laws], new Set(workflow.missing)];
  const cores = workflow.ids.map((_, task) => workflow.cores?.[task] ?? 1);
  const relative = workflow.ids.map((_, task) => records.get(task)?.isRelative ?? false);
  let replaced = 0;
  for (const [task, { time, law, cores: own = 1 }] of records) {
    laws[task] = law ?? (laws[task]?.mapTimes ? undefined : laws[task]);
    if (time === undefined) continue;
    [recorded[task], cores[task]] = [asTime(time, `task ${quote(nameOf(workflow, task))}`), own];
    if (!timeless.delete(task)) replaced++;
  }
  if (replaced > 0) warn(`its times replace those of ${plural(replaced, "task")}`);
  const kept = workflow.isUntimed
    ? []
    : [...laws.keys()].filter((task) => !records.has(task) && !timeless.has(task) && !workflow.connectors?.[task]);
  if (kept.length > 0) {
    warn(
      `it has no row for ${plural(kept.length, "task")}, which keep their own times: ${listed(kept.map((task) => nameOf(workflow, task)))}`,
    );
  }
  const limits = gatherLimits(laws.length, (task) => {
    const [own, measured] = [ownLimits(workflow.limits, task), records.get(task)?.limits];
    return {
      sizes: bothRules(own.sizes, measured?.sizes),
      release: own.release ?? measured?.release,
      memory: own.memory ?? measured?.memory,
      resources: byResource(Object.entries({ ...measured?.resources, ...own.resources })),
      failures: own.failures ?? measured?.failures,
    };
  });
  const isUntimed = workflow.isUntimed && timeless.size === workflow.missing.length;
  return {
    ...workflow,
    recorded,
    laws,
    cores,
    limits,
    missing: [...timeless],
    isUntimed,
    relative: relative.includes(true) ? relative : undefined,
  };
}
