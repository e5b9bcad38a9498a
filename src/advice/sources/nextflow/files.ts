// Which files of a folder Nextflow wrote, and which of them belong to one run.
import { readdirSync } from "node:fs";
import { basename, dirname, extname, join, resolve } from "node:path";
import { groupBy } from "../../../base/arrays.js";
import { InputError } from "../../../base/errors.js";
import { isNextflowReport } from "../../../formats/measurements/nextflow-report.js";
import { isFile, readBytes } from "../../../system/files.js";

type Role = "report" | "trace" | "graph";

/** The paths of one run's files. */
export interface RunFiles {
  /** What their names share, such as the time of the launch. */
  readonly stamp: string;
  readonly report?: string;
  readonly trace?: string;
  readonly graph?: string;
}

/** Where nf-core puts the reports, within the folder of results. */
export const INFO_FOLDER = "pipeline_info";

/** Old versions make room for a new file by numbering the earlier ones, as in report.html.1. */
const NAME = /^(.*?)(report|trace|dag|flowchart)(.*)\.(html?|txt|tsv|csv|dot|gv|mmd|svg|png|pdf)(\.\d+)?$/i;
const USUAL_PREFIX = /(execution|pipeline|nextflow)[_.-]?$/i;
const PAGE = /^html?$/i;
const TABLE = /^(txt|tsv|csv)$/i;
const TRACE_HEADER = /^.*\b(task_id|native_id|realtime|peak_rss)\b/;
const PICTURE = /\.(svg|png|pdf)(\.\d+)?$/i;

/** The folders that hold runs: `own` if `path` is theirs or their results', and `results` if it is the launch folder. */
export function runFolders(path: string): { own: string[]; results: string[] } {
  const results = namesIn(path).map((name) => join(path, name, INFO_FOLDER));
  return { own: [path, join(path, INFO_FOLDER)].filter(hasRuns), results: results.filter(hasRuns) };
}

function hasRuns(folder: string): boolean {
  const names = namesIn(folder);
  // Traces and nothing else are a folder of measurements, like any other tool's.
  if (basename(resolve(folder)) !== INFO_FOLDER && names.every((name) => TABLE.test(extname(name).slice(1)))) {
    return false;
  }
  return names.some((name) => {
    const role = meaningOf(name)?.role;
    return (role === "report" || role === "trace") && playsRole(join(folder, name), role);
  });
}

/** In the order of their stamps. */
export function runFilesIn(folder: string): RunFiles[] {
  const named = namesIn(folder).flatMap((name) => {
    const meaning = meaningOf(name);
    const path = join(folder, name);
    return meaning && playsRole(path, meaning.role) ? [{ ...meaning, path }] : [];
  });
  const runs = Array.from(
    groupBy(named, ({ stamp }) => stamp),
    ([stamp, files]): RunFiles => {
      const pathsOf = (role: Role): string[] => files.filter((file) => file.role === role).map(({ path }) => path);
      const graphs = pathsOf("graph");
      const graph = graphs.find((path) => !isPicture(path)) ?? graphs[0];
      return { stamp, report: pathsOf("report")[0], trace: pathsOf("trace")[0], graph };
    },
  );
  return runs.sort((a, b) => (a.stamp < b.stamp ? -1 : 1));
}

/** The files that go with one report, whatever its name. */
export function runFilesOf(report: string): RunFiles {
  const stamp = meaningOf(basename(report))?.stamp;
  const beside = runFilesIn(dirname(report)).find((files) => files.stamp === stamp);
  return { stamp: "", ...beside, report };
}

export function isPicture(path: string): boolean {
  return PICTURE.test(path);
}

/** In order. A folder that is absent or closed has none. */
export function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder).sort();
  } catch {
    return [];
  }
}

/** Other tools also write a report.html. A graph is judged when it is read. */
export function playsRole(path: string, role: Role): boolean {
  if (role === "graph") return isFile(path);
  const text = textOf(path);
  return role === "report" ? isNextflowReport(text) : TRACE_HEADER.test(text);
}

/** For a look at a file that nobody named. One that cannot be read is as if it were empty. */
export function textOf(path: string): string {
  try {
    return isFile(path) ? readBytes(path).toString() : "";
  } catch (error) {
    if (error instanceof InputError) return "";
    throw error;
  }
}

function meaningOf(name: string): { role: Role; stamp: string } | undefined {
  const found = NAME.exec(name);
  if (!found) return undefined;
  const [, prefix, word, suffix, ending, number = ""] = found;
  const role = roleOf(word.toLowerCase(), ending);
  const stamp = `${prefix.replace(USUAL_PREFIX, "")}${suffix}${number}`.replace(/^[_.-]+/, "");
  return role && { role, stamp };
}

function roleOf(word: string, ending: string): Role | undefined {
  if (word === "report") return PAGE.test(ending) ? "report" : undefined;
  if (word === "trace") return TABLE.test(ending) ? "trace" : undefined;
  return TABLE.test(ending) ? undefined : "graph";
}
