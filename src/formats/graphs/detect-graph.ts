// Which format a parsed JSON or YAML document has, if it holds tasks. Its shape tells, and never its stated version.
import { keyAmong, valueAt } from "../../base/entries.js";
import { isObject, type Fields } from "../../base/fields.js";
import type { Format } from "../format.js";
import { isTimeName, sideOf } from "../fields/names.js";
import { graphsIn, LINKS } from "./graph-parts.js";
import { linkSideOf } from "./node-edges.js";

/** So many tasks show the shape of all. */
const SAMPLE = 100;

/** The keys of Allot's JSON, and of its tasks, that the reader of other graphs would ignore. */
const OUR_KEYS = ["processors", "memory", "resources", "between", "resizeCost", "failureRate"];
const OUR_TASK_KEYS = ["law", "times", "between", "sizes", "failures"];

/** What is none of the others is ours, and gets our messages. */
export function graphFormatOf(json: unknown): Format {
  if (Array.isArray(json)) return "node-link";
  if (!isObject(json)) return "json";
  if (isObject(json.workflow) && !keyAmong(json.workflow, "nodes", ...LINKS)) return "wfformat";
  const ofJobs = formatOfJobs(json);
  if (ofJobs) return ofJobs;
  if (Array.isArray(json.tasks)) return formatOfTasks(json, json.tasks.slice(0, SAMPLE).filter(isObject));
  if (graphsIn(json).length > 0) return "node-link";
  return "workflow" in json ? "wfformat" : "json";
}

function formatOfJobs(json: Fields): Format | undefined {
  if (!keyAmong(json, "jobs")) return undefined;
  const [first] = [valueAt(json, "jobs")].flat();
  const jobsHave = (...keys: string[]): boolean => isObject(first) && keys.every((key) => keyAmong(first, key));
  if (keyAmong(json, "pegasus", "jobdependencies", "x-pegasus")) return "pegasus";
  if (jobsHave("type", "uses") || jobsHave("profiles")) return "pegasus";
  if (jobsHave("res", "profile") && keyAmong(json, "profiles")) return "batsim";
  return jobsHave("processingtimes") ? "moldable" : undefined;
}

/** Our own edges are pairs, and our own tasks have an id. */
function formatOfTasks(json: Fields, tasks: readonly Fields[]): Format {
  const { edges } = json;
  if (keyAmong(json, "links", "dependencies", "arcs")) return "node-link";
  if (Array.isArray(edges) && isObject(edges[0])) return "node-link";
  if (!edges && tasks.some((task) => "flops" in task && "name" in task)) return "dslab";
  const haveOnlyNames = tasks.length > 0 && tasks.every((task) => "name" in task && !("id" in task));
  if (haveOnlyNames || tasks.some(isForeignTask)) return "node-link";
  // In a file of ours, "after" is a slip. Read as another graph, the file would lose its machine and its laws.
  const hasOurKeys =
    OUR_KEYS.some((key) => key in json) || tasks.some((task) => OUR_TASK_KEYS.some((key) => key in task));
  return !hasOurKeys && tasks.some((task) => Object.keys(task).some(linkSideOf)) ? "node-link" : "json";
}

function isForeignTask(task: Fields): boolean {
  const hasOurTime = "time" in task || "times" in task;
  return Object.keys(task).some((key) => sideOf(key) || (!hasOurTime && isTimeName(key)));
}
