// Makes a folder a study's, or refuses and leaves it untouched.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { hashFile, identityOf } from "../formats/text/files.js";
import { InputError, messageOf, type Warn } from "../model/errors.js";
import { staleCauses } from "../scenario/changes.js";
import { planStudy } from "../scenario/plan.js";
import type { Study } from "../scenario/prepare.js";
import { foreignResults, isFinished, isOpen, removeJournal, setAside } from "./folder.js";
import { MANIFEST, NEXT_MANIFEST, RESULTS, RUNS, TIMINGS } from "./layout.js";
import { withLock } from "./lock.js";
import {
  createManifest,
  currentManifest,
  fingerprint,
  nextManifest,
  readManifest,
  writeManifest,
  type Manifest,
} from "./manifest.js";
import { reopenResults } from "./reopen.js";

/**
 * What the user allows to be run again: nothing, what a new Allot has made stale, whatever is stale, or everything.
 */
export type Renewal = "none" | "upgrade" | "update" | "force";

const MOST_CAUSES = 12;

/** The folder's current manifest, or undefined if there is none to go on from. Throws if the study may not go there. */
export function inspectFolder(dir: string, study: Study, renewal: Renewal): Manifest | undefined {
  const inputs = new Set(study.inputPaths.map(identityOf));
  for (const name of [...RESULTS, MANIFEST]) {
    const identity = identityOf(join(dir, name));
    if (identity && inputs.has(identity)) {
      throw new InputError(
        `${join(dir, name)}: this input has the name of a result; rename it, or choose another --out`,
      );
    }
  }
  const refuse = (obstacle: string): undefined => {
    if (renewal === "force") return undefined;
    throw new InputError(`${dir}: ${obstacle}. Choose another --out, or begin afresh with --force`);
  };
  if (!existsSync(join(dir, MANIFEST))) {
    return RESULTS.some((name) => existsSync(join(dir, name)))
      ? refuse(`it holds results but no ${MANIFEST}`)
      : undefined;
  }
  let stored: Manifest;
  try {
    stored = currentManifest(dir);
  } catch (error) {
    return refuse(`it holds a manifest that cannot be read (${messageOf(error)})`);
  }
  if (renewal === "update" || renewal === "force") return stored;
  const causes = staleCauses(planStudy(stored), study.plan).filter(({ isOurs }) => !(isOurs && renewal === "upgrade"));
  if (causes.length === 0) return stored;
  const lines = causes.slice(0, MOST_CAUSES).map(({ text }) => `\n  ${text}`);
  if (causes.length > MOST_CAUSES) lines.push(`\n  and ${causes.length - MOST_CAUSES} more`);
  throw new InputError(
    `${dir}: some of its rows are stale or dropped:${lines.join("")}\n` +
      "--update runs the stale rows again, removes the dropped ones and keeps the rest. Or choose another --out",
  );
}

/** Afterwards the folder is finished, or its journal holds every row that it had. The caller holds a lock. */
export async function claimFolder(dir: string, study: Study, renewal: Renewal, warn: Warn): Promise<void> {
  const manifest = createManifest(study, dir);
  const isReady = (stored: Manifest | undefined): boolean =>
    renewal !== "force" &&
    stored !== undefined &&
    fingerprint(stored) === fingerprint(manifest) &&
    (isOpen(dir) || isFinished(dir));
  // Shards that find all in order write nothing, so readers on NFS keep their handles.
  if (isReady(inspectFolder(dir, study, renewal))) return;

  await withLock(dir, "", "setup", async () => {
    const stored = inspectFolder(dir, study, renewal);
    if (isReady(stored)) return;
    if (renewal === "force") removeJournal(dir, { keepNext: stored !== undefined });
    if (!stored) setAside(dir, [...RESULTS, MANIFEST], warn);
    const present = RESULTS.filter((name) => existsSync(join(dir, name)));
    if (present.length === 0 && !nextManifest(dir)) return writeManifest(join(dir, MANIFEST), manifest);

    const written = readManifest(dir);
    const foreign = foreignResults(dir);
    if (foreign.length > 0 && renewal === "none" && !nextManifest(dir)) {
      throw new InputError(
        `${join(dir, foreign[0])}: it has been changed since Allot wrote it. --update moves it aside and writes a new one`,
      );
    }
    const isIntact = (name: string): boolean =>
      present.includes(name) && hashFile(join(dir, name)) === written.results?.[name];
    if (renewal !== "force" && written.behaviour.core === manifest.behaviour.core && isIntact(RUNS)) {
      await reopenResults(dir, planStudy(written), isIntact(TIMINGS));
    }
    // An interrupted commit may have put some files in place, and they are still ours.
    writeManifest(join(dir, NEXT_MANIFEST), { ...manifest, results: nextManifest(dir)?.results });
  });
}
