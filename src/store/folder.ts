// A study's folder: whose it is, and whether it is finished.
import { existsSync, mkdirSync, readdirSync, rmSync, statSync } from "node:fs";
import { join } from "node:path";
import { onFile, PARTIAL_SUFFIX, writeAtomically } from "../formats/text/files.js";
import { InputError, messageOf } from "../model/errors.js";
import { JOURNAL } from "./journal.js";
import { createManifest, differences, fingerprint, MANIFEST, readManifest, type Manifest } from "./manifest.js";
import type { Study } from "../scenario/prepare.js";

export const [RUNS, SUMMARY, TIMINGS] = ["runs.csv", "summary.csv", "timings.csv"];
export const [REPORT, FIGURES] = ["report.html", "figures"];
const RESULTS = [RUNS, SUMMARY, TIMINGS];

/** The journal goes only once every run has succeeded and the results are in place. */
export function isFinished(dir: string): boolean {
  return RESULTS.every((name) => existsSync(join(dir, name))) && journals(dir).length === 0;
}

/** Creates the folder, and returns the manifest that the study would have in it. */
export function manifestFor(dir: string, { plan, baseDir }: Study): Manifest {
  onFile(dir, () => mkdirSync(dir, { recursive: true }));
  return createManifest(plan, dir, baseDir);
}

/**
 * Makes the folder this study's, under a lock. Another study's rows go only with `replace`,
 * and this study's own only with `restart`.
 */
export function claimFolder(
  dir: string,
  manifest: Manifest,
  { replace, restart }: { replace: boolean; restart: boolean },
): void {
  const study = fingerprint(manifest);
  const obstacle = findObstacle(dir, manifest);
  if (obstacle && !replace) {
    throw new InputError(`${dir}: ${obstacle}. Choose another --out, or replace it with --force`);
  }
  if (obstacle || restart) {
    for (const name of RESULTS) rmSync(join(dir, name), { force: true });
    removeReport(dir);
    for (const name of journals(dir)) {
      if (restart || name !== study) rmSync(join(dir, JOURNAL, name), { recursive: true, force: true });
    }
  }
  writeAtomically(join(dir, MANIFEST), `${JSON.stringify(manifest, null, 2)}\n`);
}

const OUR_FIGURE = /^(ratio-by-.+|worst-case-\d+|distribution|performance-profile|win-matrix)\.svg$/;

/** A report of earlier rows would pass for one of the new rows. */
export function removeReport(dir: string): void {
  const folder = join(dir, FIGURES);
  rmSync(join(dir, REPORT), { force: true });
  for (const name of existsSync(folder) ? readdirSync(folder) : []) {
    if (OUR_FIGURE.test(name)) rmSync(join(folder, name));
  }
}

function findObstacle(dir: string, manifest: Manifest): string | undefined {
  const hasResults = RESULTS.some((name) => existsSync(join(dir, name)));
  if (!existsSync(join(dir, MANIFEST))) return hasResults ? `it holds results but no ${MANIFEST}` : undefined;
  try {
    const changed = differences(readManifest(dir), manifest);
    return changed.length > 0
      ? `it holds a different study; what differs: ${changed.slice(0, 5).join(", ")}`
      : undefined;
  } catch (error) {
    return `it holds a ${MANIFEST} that cannot be read (${messageOf(error)})`;
  }
}

/** Only names that we could have made, so that nothing else of the user's is ever removed. */
function journals(dir: string): string[] {
  const folder = join(dir, JOURNAL);
  if (!statSync(folder, { throwIfNoEntry: false })?.isDirectory()) return [];
  return readdirSync(folder).filter((name) => /^[0-9a-f]{16}$/.test(name));
}

/** Clears what killed runs have left, and the journal unless it is still needed. */
export function tidyFolder(dir: string, keepJournal: boolean): void {
  const isOurs = (name: string): boolean => [...RESULTS, MANIFEST].some((file) => name.startsWith(`${file}.`));
  for (const name of readdirSync(dir)) {
    if (name.endsWith(PARTIAL_SUFFIX) && isOurs(name)) rmSync(join(dir, name), { force: true });
  }
  if (keepJournal) return;
  for (const name of journals(dir)) rmSync(join(dir, JOURNAL, name), { recursive: true, force: true });
  if (existsSync(join(dir, JOURNAL)) && readdirSync(join(dir, JOURNAL)).length === 0) {
    rmSync(join(dir, JOURNAL), { recursive: true });
  }
}
