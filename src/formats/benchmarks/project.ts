// What the projects of PSPLIB and Patterson become. A single renewable resource is the processors.
// Several become the named resources R1, R2, …, on a machine with a processor for each job.
import { largest, sum } from "../../base/arrays.js";
import type { Warn } from "../../base/errors.js";
import { asProcessors, asTime, fail } from "../../base/fields.js";
import { asAmount } from "../../model/json/limits.js";
import { byResource } from "../../model/json/stated-limits.js";
import type { Demand } from "../../model/resources.js";
import { listRule } from "../../model/size-rule.js";
import { TableLaw } from "../../model/speedup/laws.js";
import { measuredLaw } from "../../model/speedup/measured.js";
import type { Workflow } from "../../model/workflow.js";
import { WorkflowBuilder, type TaskRecord } from "../builder.js";
import type { ReadContext } from "../fields/context.js";

/** A way to run a job. */
interface Mode {
  readonly place: string;
  readonly time: number;
  /** For each resource, with the renewable ones first. */
  readonly amounts: readonly number[];
}

export interface Activity {
  readonly id: string;
  readonly place: string;
  readonly successors: readonly string[];
  readonly modes: Mode[];
}

export interface Project {
  readonly activities: readonly Activity[];
  /** For each resource, with the renewable ones first. */
  readonly capacities: readonly number[];
  /** The number of renewable resources. */
  readonly renewable: number;
}

export function refuseBeyondModel(cause: string): never {
  fail("", `this is beyond Allot's model: ${cause}`);
}

/** Why Allot cannot schedule a project, if it cannot. */
function obstacles({ activities, capacities, renewable }: Project): string[] {
  const causes: string[] = [];
  if (renewable === 0) causes.push("it has no renewable resource");
  const flexible = activities.find(({ modes }) => modes.length > 1);
  if (flexible && renewable > 1) {
    const found = `it has ${renewable} renewable resources, and job ${flexible.id} has ${flexible.modes.length} modes`;
    causes.push(`${found} (several modes are read only with one renewable resource, which is then the processors)`);
  }
  for (const [index, capacity] of capacities.slice(renewable).entries()) {
    const most = sum(activities.map(({ modes }) => largest(modes.map(({ amounts }) => amounts[renewable + index]))));
    if (most <= capacity) continue;
    causes.push(`its non-renewable resource ${index + 1} could run out (${most} against ${capacity})`);
  }
  const idle = activities.find(({ modes }) => modes.some(({ time, amounts }) => time > 0 && amounts[0] === 0));
  if (idle && renewable === 1) causes.push(`job ${idle.id} has a mode that takes time and needs no processor`);
  return causes;
}

/** The one renewable resource is the processors, and a job's modes are its allowed sizes. */
function malleableTask({ modes }: Activity): TaskRecord {
  // Of two modes with one demand, the faster counts.
  const slowestFirst = modes.toSorted((a, b) => b.time - a.time);
  const times = new Map(slowestFirst.map(({ place, time, amounts }) => [Math.max(1, amounts[0]), asTime(time, place)]));
  return {
    time: times.get(Math.min(...times.keys())),
    law: measuredLaw(times),
    limits: { sizes: listRule(times.keys()) },
  };
}

const ONE_PROCESSOR = listRule([1]);

/** A job of one mode takes one processor, and holds its share of each named resource. */
function rigidTask({ id, modes }: Activity, names: readonly string[]): TaskRecord {
  const [{ place, time: duration, amounts }] = modes;
  const time = asTime(duration, place);
  const demands = new Map<string, Demand>();
  for (const [index, name] of names.entries()) {
    const base = asAmount(amounts[index], `${place}: the demand of job ${id} for ${name}`, name);
    if (base > 0) demands.set(name, { base, perProcessor: 0 });
  }
  return { time, law: new TableLaw([time]), limits: { sizes: ONE_PROCESSOR, resources: byResource(demands) } };
}

function buildJobs(activities: readonly Activity[], taskOf: (activity: Activity) => TaskRecord, warn: Warn): Workflow {
  const builder = new WorkflowBuilder("model");
  for (const [index, activity] of activities.entries()) {
    const { id, place, successors, modes } = activity;
    if (modes.length === 0) fail(place, `job ${id} has no mode`);
    const task = taskOf(activity);
    const isDummy = modes.every(({ time }) => time === 0);
    const isMarker = isDummy && (index === 0 || index === activities.length - 1);
    builder.addTask(id, place, { ...task, limits: isDummy ? undefined : task.limits, isMarker });
    for (const next of successors) builder.addEdge(id, next, place);
  }
  return builder.finish(warn);
}

export function projectWorkflow(project: Project, { warn, account }: ReadContext): Workflow {
  const { activities, capacities, renewable } = project;
  const causes = obstacles(project);
  if (causes.length > 0) refuseBeyondModel(causes.join("; "));
  const numbers = capacities.slice(0, renewable).map((_, index) => index + 1);
  const fields = numbers.map((number) => `R ${number}`).join(", ");
  const role = renewable === 1 ? "processors" : "resources";
  account.state(
    { time: "duration", [role]: fields, successors: "successors" },
    capacities.slice(renewable).map((_, index) => `N ${index + 1}`),
  );
  if (renewable === 1) {
    return { ...buildJobs(activities, malleableTask, warn), processors: asProcessors(capacities[0], "the capacity") };
  }
  const names = numbers.map((number) => `R${number}`);
  const resources = byResource(
    names.map((name, index) => [name, asAmount(capacities[index], `the capacity of ${name}`, name)]),
  );
  const workflow = buildJobs(activities, (activity) => rigidTask(activity, names), warn);
  return { ...workflow, processors: asProcessors(workflow.ids.length, "the number of jobs"), machine: { resources } };
}
