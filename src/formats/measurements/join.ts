// Joins measurements to a graph's tasks: by id, or else by kind and wildcards.
import { InputError, listed, plural, type Warn } from "../../base/errors.js";
import type { Workflow } from "../../model/workflow.js";
import { expandRules, type ExpandOptions } from "../processes/expand.js";
import { GraphNames, type Subject } from "./graph-names.js";
import { assignJobs, type AssignOptions, type JobsOfTasks, type SortedJobs } from "./join-jobs.js";
import { withRecords } from "./join-records.js";
import { gatherJobs, widestSize, type Job, type Measurement } from "./measurement.js";
import { withSpeedupsAsTimes } from "./speedups.js";

export interface JoinOptions extends AssignOptions {
  /** With it, a graph with a node for each kind becomes the graph of the measured jobs. */
  readonly expansion?: ExpandOptions;
}

/** A workflow, with the measurements that its times came from. */
export interface Joined extends JobsOfTasks {
  readonly workflow: Workflow;
  /** By kind, the name that the measurements had, where that is longer. */
  readonly fullNames: ReadonlyMap<string, string>;
}

/** Measurements, and what each is of in a workflow. */
interface Named {
  readonly workflow: Workflow;
  readonly measurements: readonly Measurement[];
  readonly subjects: readonly Subject[];
  /** Present if the workflow was made of these measurements. */
  readonly fullNames?: ReadonlyMap<string, string>;
}

const MOST_UNUSED_NAMES = 20;

export function joinMeasurements(
  graph: Workflow,
  measurements: readonly Measurement[],
  options: JoinOptions,
  warn: Warn,
): Joined {
  const names = new GraphNames(graph);
  const inGraph: Named = { workflow: graph, measurements, subjects: measurements.map((each) => names.subjectOf(each)) };
  // If no measurement matches, that is the one thing to say.
  const expansionRemarks: string[] = [];
  const named = expanded(inGraph, options.expansion, (remark) => expansionRemarks.push(remark)) ?? inGraph;
  const jobs = sortJobs(withoutUnused(named, names, warn), warn);
  for (const remark of expansionRemarks) warn(remark);

  const { workflow, fullNames } = named;
  const assignment = assignJobs(workflow, jobs, options, warn);
  const widest = widestSize([...jobs.byId.values(), ...jobs.byKind.values()].flat());
  return {
    workflow: { ...withRecords(workflow, assignment, warn), processors: workflow.processors ?? widest },
    ownJobs: assignment.ownJobs,
    otherJobs: assignment.otherJobs,
    typicalTasks: assignment.typicalTasks,
    fullNames: fullNames ?? new Map(),
  };
}

/** Undefined where the graph stays as it is: it is one of jobs, or a measurement names one of its nodes. */
function expanded(named: Named, options: ExpandOptions | undefined, warn: Warn): Named | undefined {
  const { workflow: graph, measurements, subjects } = named;
  const namesTask = ({ time }: Measurement, index: number): boolean =>
    time !== undefined && subjects[index].id !== undefined;
  if (!options || measurements.some(namesTask)) return undefined;
  const withKinds = measurements.map((each, index) =>
    each.naming === "foreign" ? each : { ...each, kind: subjects[index].kind ?? each.kind },
  );
  const found = expandRules(graph, withKinds, options, warn);
  if (!found) return undefined;
  const kinds = new Set(found.workflow.kinds);
  return { ...found, subjects: found.measurements.map(({ kind }) => (kinds.has(kind) ? { kind } : {})) };
}

function withoutUnused(named: Named, names: GraphNames, warn: Warn): Named {
  const measurements: Measurement[] = [];
  const subjects: Subject[] = [];
  const unused = new Set<string>();
  for (const [index, each] of named.measurements.entries()) {
    const subject = named.subjects[index];
    if (subject.id === undefined && subject.kind === undefined) {
      unused.add(each.kind ?? each.key);
    } else {
      measurements.push(each);
      subjects.push(subject);
    }
  }
  if (measurements.length === 0) throw noNameMatches([...unused], names);
  if (measurements.every(({ time }) => time === undefined)) throw new InputError("it holds no times");
  if (unused.size > 0) warn(`no task has the id or kind ${listed([...unused], MOST_UNUSED_NAMES)}`);
  remarkOnSizes(measurements, warn);
  return { ...named, measurements, subjects };
}

function noNameMatches(unused: readonly string[], { graph, kinds }: GraphNames): InputError {
  const known = `The ids are ${listed(graph.ids)}${kinds.length > 0 ? `, and the kinds ${listed(kinds)}` : ""}`;
  const remedy = "A pattern such as 'benchmarks/{rule}/{sample}.tsv' names the kind in a path";
  return new InputError(`none of its names (${listed(unused)}) is a task's id or kind. ${known}. ${remedy}`);
}

function sortJobs({ measurements, subjects, fullNames }: Named, warn: Warn): SortedJobs {
  const byId = new Map<string, Job[]>();
  const byKind = new Map<string, Job[]>();
  let first = 0;
  for (const job of gatherJobs(withSpeedupsAsTimes(measurements), warn)) {
    // A job is of what its first measurement is of, and the jobs come in the order of those.
    while (measurements[first].key !== job.first.key) first++;
    const { id, kind } = subjects[first];
    const groups = id === undefined ? byKind : byId;
    const name = id ?? kind!;
    if (!groups.has(name)) groups.set(name, []);
    groups.get(name)!.push(job);
  }
  return { byId, byKind, keysAreIds: fullNames !== undefined };
}

export function remarkOnSizes(measurements: readonly Measurement[], warn: Warn): void {
  const unknown = measurements.filter(({ processors, naming }) => processors === undefined && naming !== "own").length;
  if (unknown > 0) {
    warn(
      `the threads of ${plural(unknown, "measurement")} are not stated, and are taken as 1; --measured-on gives them`,
    );
  }
}
