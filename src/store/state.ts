// What state a study's folder is in. Nothing else infers that from which files exist.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { hashFile } from "../system/files.js";
import { canonical } from "../scenario/canonical.js";
import { earlierPath, MANIFEST, RESULTS } from "./layout.js";
import { nextManifest, readManifest } from "./manifest.js";

export type Stage =
  /** Neither a manifest nor results. */
  | "empty"
  /** Files with the names of results, and no manifest. */
  | "foreign"
  /** Rows are being gathered in the journal, for the first results. */
  | "gathering"
  /** The same for the next manifest, beside the earlier results. */
  | "growing"
  /** The next results are being moved into place, and the journal holds a copy of the earlier ones. */
  | "swapping"
  /** Results are written, but some runs failed or a file is lost. */
  | "incomplete"
  | "finished";

export function stageOf(dir: string): Stage {
  const present = RESULTS.filter((name) => existsSync(join(dir, name)));
  if (!existsSync(join(dir, MANIFEST))) return present.length > 0 ? "foreign" : "empty";
  const [{ results, failed }, next] = [readManifest(dir), nextManifest(dir)];
  if (next) return next.results && canonical(next.results) !== canonical(results) ? "swapping" : "growing";
  if (!results) return "gathering";
  return failed || present.length < RESULTS.length ? "incomplete" : "finished";
}

/** Whether the journal, and not the result files, holds the study's rows. */
export function isOpen(stage: Stage): boolean {
  return stage === "gathering" || stage === "growing" || stage === "swapping";
}

/** Where a result file that belongs to manifest.json is, if there is one. */
export function resultPath(dir: string, name: string): string | undefined {
  const path = join(dir, name);
  if (stageOf(dir) === "swapping") {
    if (existsSync(earlierPath(dir, name))) return earlierPath(dir, name);
    if (isSwappedIn(dir, name)) return undefined;
  }
  return existsSync(path) ? path : undefined;
}

export function isSwappedIn(dir: string, name: string): boolean {
  const hash = existsSync(join(dir, name)) && hashFile(join(dir, name));
  return hash === nextManifest(dir)?.results?.[name] && hash !== readManifest(dir).results?.[name];
}
