// Project scheduling benchmarks: PSPLIB and Patterson. A single renewable resource is the processors.
// Several become the named resources R1, R2, …, on a machine with a processor for each job.
import { largest, sum } from "../../base/arrays.js";
import { parseDecimal } from "../../base/decimal.js";
import { plural, type Warn } from "../../base/errors.js";
import { asProcessors, asTime, fail } from "../../base/fields.js";
import { asAmount } from "../../model/json/limits.js";
import { byResource } from "../../model/json/stated-limits.js";
import type { Demand } from "../../model/resources.js";
import { listRule } from "../../model/size-rule.js";
import { TableLaw } from "../../model/speedup/laws.js";
import { measuredLaw } from "../../model/speedup/measured.js";
import type { Workflow } from "../../model/workflow.js";
import { WorkflowBuilder, type TaskRecord } from "../builder.js";
import { ReadContext } from "../fields/context.js";

/** A way to run a job. */
interface Mode {
  readonly place: string;
  readonly time: number;
  /** For each resource, with the renewable ones first. */
  readonly amounts: readonly number[];
}

interface Activity {
  readonly id: string;
  readonly place: string;
  readonly successors: readonly string[];
  readonly modes: Mode[];
}

/** Why Allot cannot schedule a project, if it cannot. `capacities` has the renewable resources first. */
function obstacles(activities: readonly Activity[], capacities: readonly number[], renewable: number): string[] {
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

/** `capacities` has the renewable resources first. */
function toWorkflow(
  activities: readonly Activity[],
  capacities: readonly number[],
  renewable: number,
  { warn, account }: ReadContext,
): Workflow {
  const causes = obstacles(activities, capacities, renewable);
  if (causes.length > 0) fail("", `this is beyond Allot's model: ${causes.join("; ")}`);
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

export function readPsplib(text: string, context: ReadContext): Workflow {
  const rows = new Map<string, { place: string; numbers: number[] }[]>();
  let section = "";
  text.split("\n").forEach((line, index) => {
    const words = line.trim().split(/\s+/);
    if (/^[A-Z/ ]+:\s*$/i.test(line.trim())) section = line.toUpperCase().replace(/[^A-Z]/g, "");
    else if (line.trim().startsWith("*")) section = "";
    else if (/^\d/.test(words[0])) {
      const place = `line ${index + 1}`;
      (rows.get(section) ?? rows.set(section, []).get(section)!).push({
        place,
        numbers: words.map((word) => parseDecimal(word, place, "a field")),
      });
    }
  });
  const part = (name: string): { place: string; numbers: number[] }[] =>
    rows.get(name) ?? fail("", `the section ${name} is missing`);
  const count = (name: string): number => Number(new RegExp(`-\\s*${name}\\s*:\\s*(\\d+)`, "i").exec(text)?.[1] ?? 0);
  if (count("doubly constrained") > 0) fail("", "this is beyond Allot's model: it has a doubly constrained resource");
  const [{ place: placeOfCapacities, numbers: capacities }] = part("RESOURCEAVAILABILITIES");
  const renewable = count("renewable");
  if (renewable > capacities.length) {
    fail(
      placeOfCapacities,
      `expected the capacities of ${renewable} renewable resources, and found ${capacities.length}`,
    );
  }
  const activities = new Map(
    part("PRECEDENCERELATIONS").map(({ place, numbers: [id, , stated, ...successors] }): [number, Activity] => {
      if (successors.length !== stated) {
        fail(place, `job ${id} announces ${plural(stated, "successor")} but has ${successors.length}`);
      }
      return [id, { id: String(id), place, successors: successors.map(String), modes: [] }];
    }),
  );
  let job: Activity | undefined;
  for (const { place, numbers } of part("REQUESTSDURATIONS")) {
    if (numbers.length === capacities.length + 3) job = activities.get(numbers[0]);
    else if (numbers.length !== capacities.length + 2) job = undefined;
    if (!job) fail(place, "expected a known job, its mode, its duration and a demand for each resource");
    const [time, ...amounts] = numbers.slice(-capacities.length - 1);
    job.modes.push({ place, time, amounts });
  }
  if (rows.get("PROJECTINFORMATION")?.some(({ numbers }) => numbers[2] > 0)) context.account.see(["release date"]);
  return toWorkflow([...activities.values()], capacities, renewable, context);
}

/** Undefined unless the text is exactly the counts, the capacities, and for each job its duration, demands and successors. */
export function pattersonIn(text: string): { activities: Activity[]; capacities: number[] } | undefined {
  if (!/^\s*\d+\s+\d+\s/.test(text) || /[^\d\s]/.test(text)) return undefined;
  const numbers = text.trim().split(/\s+/).map(Number);
  let at = 0;
  const take = (count: number): number[] => numbers.slice(at, (at += count));
  const [jobs, resources] = take(2);
  const [capacities, activities] = [take(resources), [] as Activity[]];
  while (activities.length < jobs && at < numbers.length) {
    const id = String(activities.length + 1);
    const place = `job ${id}`;
    const [time, ...amounts] = take(1 + resources);
    activities.push({ id, place, modes: [{ place, time, amounts }], successors: take(take(1)[0]).map(String) });
  }
  return at === numbers.length && activities.length === jobs && resources > 0 && activities[0]?.modes[0].time === 0
    ? { activities, capacities }
    : undefined;
}

export function readPatterson(text: string, context: ReadContext): Workflow {
  const found =
    pattersonIn(text) ??
    fail(
      "",
      "expected the numbers of jobs and resources, the capacities, and for each job its duration, demands and successors",
    );
  return toWorkflow(found.activities, found.capacities, found.capacities.length, context);
}
