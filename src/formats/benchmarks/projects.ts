// Project scheduling benchmarks: PSPLIB and Patterson. The one renewable resource is the processors.
import { largest, sum } from "../../base/arrays.js";
import { parseDecimal } from "../../base/decimal.js";
import { plural } from "../../base/errors.js";
import { asProcessors, asTime, fail } from "../../base/fields.js";
import { listRule } from "../../model/size-rule.js";
import { measuredLaw } from "../../model/speedup/measured.js";
import type { Workflow } from "../../model/workflow.js";
import { WorkflowBuilder } from "../builder.js";
import { ReadContext } from "../fields/context.js";

interface Activity {
  readonly id: string;
  readonly place: string;
  readonly successors: readonly string[];
  /** A duration, and then a demand for each resource. */
  readonly modes: number[][];
}

/** `capacities` has the renewable resources first. */
function toWorkflow(
  activities: readonly Activity[],
  capacities: readonly number[],
  renewable: number,
  { warn, account }: ReadContext,
): Workflow {
  const causes = [
    ...(renewable === 1 ? [] : [`it has ${renewable} renewable resources, and only one can be the processors`]),
    ...capacities.slice(renewable).flatMap((capacity, i) => {
      const most = sum(activities.map(({ modes }) => largest(modes.map((mode) => mode[1 + renewable + i]))));
      return most > capacity ? [`its non-renewable resource ${i + 1} could run out (${most} against ${capacity})`] : [];
    }),
  ];
  const idle = activities.find(({ modes }) => modes.some(([time, size]) => time > 0 && size === 0));
  if (idle && renewable === 1) causes.push(`job ${idle.id} has a mode that takes time and needs no processor`);
  if (causes.length > 0) fail("", `this is beyond Allot's model: ${causes.join("; ")}`);
  const builder = new WorkflowBuilder("model");
  for (const [index, { id, place, successors, modes }] of activities.entries()) {
    if (modes.length === 0) fail(place, `job ${id} has no mode`);
    // Of two modes with one demand, the faster counts.
    const times = new Map(
      modes.toSorted(([a], [b]) => b - a).map(([time, size]) => [Math.max(1, size), asTime(time, place)]),
    );
    const isDummy = largest([...times.values()]) === 0;
    const limits = isDummy ? undefined : { sizes: listRule(times.keys()) };
    builder.addTask(id, place, {
      time: times.get(Math.min(...times.keys())),
      law: measuredLaw(times),
      limits,
      isMarker: isDummy && (index === 0 || index === activities.length - 1),
    });
    for (const next of successors) builder.addEdge(id, next, place);
  }
  account.state(
    { time: "duration", processors: "R 1", successors: "successors" },
    capacities.slice(1).map((_, i) => `N ${i + 1}`),
  );
  return builder.finish(warn, { processors: asProcessors(capacities[0], "the capacity") });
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
  const [{ numbers: capacities }] = part("RESOURCEAVAILABILITIES");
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
    (job ?? fail(place, "expected a known job, its mode, its duration and a demand for each resource")).modes.push(
      numbers.slice(-capacities.length - 1),
    );
  }
  if (rows.get("PROJECTINFORMATION")?.some(({ numbers }) => numbers[2] > 0)) context.account.see(["release date"]);
  return toWorkflow([...activities.values()], capacities, count("renewable"), context);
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
    const [id, mode] = [String(activities.length + 1), take(1 + resources)];
    activities.push({ id, place: `job ${id}`, modes: [mode], successors: take(take(1)[0]).map(String) });
  }
  return at === numbers.length && activities.length === jobs && resources > 0 && activities[0]?.modes[0][0] === 0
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
