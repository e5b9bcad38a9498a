// What the name of a field says. This is the only list of such names.
import { isResourceName } from "../../model/json/limits.js";
import { MEMORY } from "../../model/json/stated-limits.js";
import { MEMORY_UNIT, TIME_UNIT } from "./units.js";

export const ROLES = [
  ...["id", "kind", "label", "time", "speedup", "cpu", "processors"],
  ...["predecessors", "successors", "source", "target", "release", "memory", "min", "max"],
  ...["gpu", "failures", "repeat"],
] as const;

/** What a column or an attribute of a file can mean. */
export type Role = (typeof ROLES)[number];

/** What --columns can name a field for. */
export type ChosenRole = Role | `resources.${string}`;

/** The name of the resource, and of the role. */
export const GPU = "gpu";

export const NOT_MEASURED = /^(-|n\/?a|nan|null)?$/i;

/** The same test, which a long text is spared. */
export function isNotMeasured(text: string): boolean {
  return text.length <= "null".length && NOT_MEASURED.test(text);
}

/** The first step of plainName(), and all that the name of a task may differ in: `a-1` and `a1` are two tasks. */
export function foldCase(name: string): string {
  return name.normalize().toLowerCase();
}

/** Each of ten thousand small files asks for the same few names. */
const plainNames = new Map<string, string>();
const MOST_REMEMBERED = 4096;

/** The one form in which the names of fields are compared: without letter case, separators, or a unit in brackets. */
export function plainName(name: string): string {
  const known = plainNames.get(name);
  if (known !== undefined) return known;
  const withoutUnit = foldCase(name).replace(/[([].*/, "");
  const plain = withoutUnit.replace(/[^\p{L}\d]/gu, "");
  if (plainNames.size >= MOST_REMEMBERED) plainNames.clear();
  plainNames.set(name, plain);
  return plain;
}

export const exactly = (pattern: string): RegExp => new RegExp(`^(?:${pattern})$`);

const THING =
  "(task|job|activity|activities|node|step|benchmark|bench|app|application|program|kernel|rule|process|operation|vertex)";
const NAMED = "(s|id|ids|name|names|no|nr|number|code)?\\d*";
const END = "(id|node|task|job|name)?";
const UNIT = `(${TIME_UNIT})?`;
const OF_WHAT =
  "(exec(ution)?|run(ning)?|proc(ess(ing)?)?|comp(ute|utation)?|wall(clock)?|elapsed|real|task|job|activity|service|seq(uential)?|serial)?";
const CPU = `cpu(time|seconds)${UNIT}`;
const SIZE = "(threads?|cores?|proc(essor|esse)?s|cpus?|ranks|workers)";
const WIDTH = `(n|num)?(${SIZE}|width|parallelism)`;
const BYTES = `(${MEMORY_UNIT})?`;

/** For each role, its names from the best kind to the weakest. Roles take their fields in this order. */
export const NAMES: Record<Role, readonly RegExp[]> = {
  source: [exactly(`(from|source|src|tail)${END}|id0|u|before|von|vorg(ä|ae)nger|(node|task)1|first`)],
  target: [exactly(`(to|target|dst|dest(ination)?|head|sink)${END}|id1|v|nach|nachfolger|(node|task)2|second`)],
  predecessors: [
    exactly(
      `(immediate)?(pred(ecessor)?|parent|depend(son|encies|ency|s)?|dep|prereq(uisite)?|require[sd]?|needs?|precededby|preceding(activity|activities|task)?|upstream|waitsfor|blockedby)${NAMED}`,
    ),
  ],
  successors: [
    exactly(`(immediate)?(succ(essor)?|child(ren)?|dependents|downstream|next|followedby|blocks|precedes)${NAMED}`),
  ],
  id: [
    "id",
    `${THING}(id|ids|no|nr|number|code)`,
    `${THING}s?`,
    `${THING}names?`,
    "name",
    "label|algorithm|test|case|no|nr|index|key",
  ].map(exactly),
  time: [
    `(avg|average|mean|median|estimated|est|expected)?(${OF_WHAT}(time|duration)|wcet|exec|elapsed|dur|seconds)${UNIT}`,
    `(avg|average|mean)?(wall(clock)?${UNIT}|real${TIME_UNIT})`,
    `(avg|average|mean)?${CPU}`,
    "(task|node|comp(ute|utation)?|exec(ution)?)?(size|weight|cost|work(load)?|load)|[gm]?flops?|computation|comp|total|cycles|instructions",
    "c|s|secs?",
  ].map(exactly),
  cpu: [CPU, `cpu${UNIT}`].map(exactly),
  speedup: [exactly("speedups?")],
  processors: [exactly(`(n|nb|no|num|number)?(of)?((omp|mpi)?(${SIZE}|np|nt)|mpi|omp)(count)?`)],
  kind: ["(task)?kind", "(task)?category", "tasktype", "type", "rule(name)?|process"].map(exactly),
  label: ["label", "(task|job)?name"].map(exactly),
  release: [exactly(`(release|arrival|submit|submission|ready)(time|date)?${UNIT}|subtime|earlieststart`)],
  memory: [`(req(uested|uired)?)?(mem(ory)?|ram)${BYTES}`, `(max|peak)(rss|mem(ory)?)${BYTES}`].map(exactly),
  min: [exactly(`min(imum)?${WIDTH}|${WIDTH}min`)],
  max: [exactly(`max(imum)?${WIDTH}|${WIDTH}max`)],
  // Several fields may state GPUs, each in its own way: see below.
  gpu: [],
  // Logs count failures of all sorts, and these would change a schedule unasked. So the user has to name the field.
  failures: [],
  // Several fields may number the repeats: see variation.ts.
  repeat: [],
};

export type GpuNotation = "count" | "count per node" | "list" | "list per node" | "options";

const COUNT_OF = "(n|nb|no|num|number)?(of)?";
const GPUS = `${COUNT_OF}(nvidia)?(gpus?|nvidiacomgpu)(count|num)?`;
const ASKED = "(req|request(s|ed)?|required|needed|plan(ned)?)";

/** What a job was given goes before what it asked for. */
const GPU_FIELDS = (
  [
    [`alloc(ated)?${GPUS}|${GPUS}alloc(ated)?`, "count"],
    ["alloc[tg]res|tresalloc", "list"],
    [`${GPUS}(pertask|perjob)?`, "count"],
    [`${ASKED}${GPUS}|${GPUS}${ASKED}`, "count"],
    [`${COUNT_OF}accelerators?(count|request)?`, "count"],
    ["(req)?tres|tresreq", "list"],
    ["(req)?gres|trespernode", "list per node"],
    [`${GPUS}pernode`, "count per node"],
    ["slurmextra", "options"],
  ] as const
).map(([names, notation], rank) => ({ pattern: exactly(names), notation, rank }));

/** How a field states GPUs, if it does. With a unit, as in `GPU (%)` or `gpu [MB]`, it is a measurement. */
export function gpuFieldOf(name: string): { notation: GpuNotation; rank: number } | undefined {
  if (/%|[([](?!(#|n|count|number)[)\]])/i.test(name)) return undefined;
  return GPU_FIELDS.find(({ pattern }) => pattern.test(plainName(name)));
}

/** The NAME of a field `resources.NAME`. Memory has units, and so a role of its own. */
export function resourceNamedBy(name: string): string | undefined {
  const resource = /^resources\.(.+)$/i.exec(name)?.[1];
  if (resource === undefined || !isResourceName(resource) || resource.toLowerCase() === MEMORY) return undefined;
  return resource.toLowerCase() === GPU ? GPU : resource;
}

/** Memory and GPUs have roles of their own. */
export function roleOfResource(resource: string): ChosenRole {
  return ([MEMORY, GPU] as const).find((role) => role === resource.toLowerCase()) ?? `resources.${resource}`;
}

const NODES = exactly(`(alloc|req)?${COUNT_OF}nodes`);

export function countsNodes(name: string): boolean {
  return NODES.test(plainName(name));
}

/** Such as `num_nodes_min` or `max_nodes`. */
export const OF_NODES = exactly(`(min|max)?(alloc|req)?${COUNT_OF}nodes(min|max)?`);

/** The time of the sequential program, and that of the parallel one. */
export const SEQUENTIAL_TIME = /seq|serial/;
export const PARALLEL_TIME = exactly(`(par(allel)?|omp|openmp|mpi|threaded)(run)?time${UNIT}|timepar(allel)?${UNIT}`);

/** These only name, draw or explain a task. */
export const DECORATION = exactly(
  "id|name|key|index|x?label|kind|type|category|alpha|width|height|fontsize|fontname|penwidth|peripheries|sides|margin|orientation|distortion|skew|fixedsize|(fill|font)?colou?r|group|sortv|pos|shape|style|tooltip|url|comments?|notes?|description|[xyzrgb]|allot.*",
);

/** These say that they limit the schedule, so leaving one out needs a warning. */
export const LIMITING = exactly(
  `.*(deadline|gpu|licen[cs]e|affinity|exclusive).*|due(date|time)?|period|(req(uired|uested)?)?resources?|${["release", "memory", "min", "max"].flatMap((role) => NAMES[role as Role].map(({ source }) => source.slice(1, -1))).join("|")}`,
);

/** Whether leaving a field out needs a warning. Unlike LIMITING, this has no say in the roles. */
export function mayLimit(name: string): boolean {
  return LIMITING.test(plainName(name)) || roleOnRequest(name) !== undefined;
}

/** The role that a field's name suggests, and that it still gets only from the user. */
export function roleOnRequest(name: string): Role | undefined {
  if (plainName(name) === "failures") return "failures";
  return name.toLowerCase() === `resources.${MEMORY}` ? MEMORY : undefined;
}

/** These may be amounts of some resource, which only the user can name. */
export const LIKE_A_DEMAND = /gpu|licen[cs]e|resource/;

/** These limit the schedule even in a tool's record of a run, whose other fields tell only what happened. */
export const ALWAYS_LIMITING = exactly("deadline");

/** Numbers, but not of time spent. */
export const NOT_A_TIME = exactly(
  "rank|level|layer|depth|order|priority|offset|(start|finish|end)(time)?|processor|efficiency|instance|release.*|arrival.*",
);

export const TOTAL = /^((grand )?totals?|sum|summe|gesamt):?$/i;

export function hasRole(role: Role, name: string): boolean {
  return NAMES[role].some((pattern) => pattern.test(plainName(name)));
}

/** Single letters are too weak a sign to tell a header or a format by. */
export function isTimeName(name: string): boolean {
  return NAMES.time.slice(0, -1).some((pattern) => pattern.test(plainName(name)));
}

/** Whether a heading or a key lists the tasks before its own, or those after it. */
export function sideOf(name: string): "predecessors" | "successors" | undefined {
  return (["predecessors", "successors"] as const).find((role) => hasRole(role, name));
}

export function findField<T extends { name: string }>(fields: readonly T[], wanted: string): T | undefined {
  const spellings = [String, foldCase, plainName];
  return spellings
    .map((spell) => fields.find(({ name }) => spell(name) === spell(wanted) && spell(name) !== ""))
    .find(Boolean);
}
