// The names in a study's folder.
import { existsSync, lstatSync, readdirSync, readFileSync, readlinkSync, realpathSync, statSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { identityOf, onFile } from "../system/files.js";

export const [RUNS, SUMMARY, TIMINGS] = ["runs.csv", "summary.csv", "timings.csv"];
export const RESULTS = [RUNS, SUMMARY, TIMINGS];
export const [MANIFEST, JOURNAL, SLURM_FOLDER] = ["manifest.json", "journal", "slurm"];

/** The study that the folder is growing into. Until that is whole, the old results and their manifest stay. */
export const NEXT_MANIFEST = join(JOURNAL, "next-manifest.json");
/** Where `previous-1/` and its like are put together. */
export const DRAFT_OF_PREVIOUS = join(JOURNAL, "draft-of-previous");
export const JOBS = join(SLURM_FOLDER, "jobs.json");

/** Where a result stays readable while it is being replaced. */
export function earlierPath(dir: string, name: string): string {
  return join(dir, JOURNAL, `earlier-${name}`);
}

export function namesIn(folder: string): string[] {
  return statSync(folder, { throwIfNoEntry: false })?.isDirectory() ? readdirSync(folder).sort() : [];
}

/** Where a path leads, through any links, even if nothing is there yet. */
export function destination(path: string): string {
  if (existsSync(path)) return realpathSync.native(path);
  const isLink = existsSync(dirname(path)) && lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink();
  if (isLink) return resolve(realpathSync(dirname(path)), readlinkSync(path));
  return dirname(path) === path ? path : join(destination(dirname(path)), basename(path));
}

export function isStudy(dir: string): boolean {
  const path = join(dir, MANIFEST);
  return identityOf(path) !== undefined && /"program"\s*:[^]*"scenario"\s*:/.test(readFileSync(path, "utf8"));
}

/** Whether writing to `path` would change, or take the place of, a study's own file. */
export function belongsToStudy(path: string): boolean {
  return onFile(path, () =>
    [resolve(path), destination(path)].some((file) => {
      const [name, parent] = [basename(file).toLowerCase(), dirname(file)];
      if ([...RESULTS, MANIFEST].includes(name)) return isStudy(parent);
      return (basename(parent) === JOURNAL || join(basename(parent), name) === JOBS) && isStudy(dirname(parent));
    }),
  );
}
