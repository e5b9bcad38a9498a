// Makes a folder a study's, or refuses and leaves it untouched.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { InputError, messageOf, type Warn } from "../base/errors.js";
import { identityOf } from "../system/files.js";
import { staleCauses, type Cause } from "../scenario/changes.js";
import { planStudy } from "../scenario/plan.js";
import type { Study } from "../scenario/prepare.js";
import { journalNames, writeDiscard, type Discard } from "./discards.js";
import { foreignResults, removeJournal, setAside } from "./folder.js";
import { MANIFEST, NEXT_MANIFEST, RESULTS } from "./layout.js";
import { withLock } from "./lock.js";
import { createManifest, currentManifest, fingerprint, writeManifest, type Manifest } from "./manifest.js";
import { failingCode, reopenResults } from "./reopen.js";
import { isOpen, stageOf } from "./state.js";
import { undoSwap } from "./swap.js";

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
  let stored: Manifest;
  try {
    const stage = stageOf(dir);
    if (stage === "empty") return undefined;
    if (stage === "foreign") throw new InputError(`it holds results but no ${MANIFEST}`);
    stored = currentManifest(dir);
  } catch (error) {
    const isForeign = !existsSync(join(dir, MANIFEST));
    return refuse(isForeign ? messageOf(error) : `it holds a manifest that cannot be read (${messageOf(error)})`);
  }
  refuseStale(dir, staleCauses(planStudy(stored), study.plan), renewal);
  return stored;
}

/** A policy or a metric that has failed runs is expected to be mended, so an edit of it needs no leave. All its rows are run again. */
export function refuseStale(dir: string, all: readonly Cause[], renewal: Renewal): void {
  if (renewal === "update" || renewal === "force") return;
  const failing = all.some(({ edited }) => edited) ? failingCode(dir) : new Set();
  const causes = all.filter(({ isOurs, edited }) => !(isOurs && renewal === "upgrade") && !failing.has(edited));
  if (causes.length === 0) return;
  const lines = causes.slice(0, MOST_CAUSES).map(({ text }) => `\n  ${text}`);
  if (causes.length > MOST_CAUSES) lines.push(`\n  and ${causes.length - MOST_CAUSES} more`);
  const remedy = causes.every(({ isOurs }) => isOurs)
    ? "Only Allot itself has changed, so --upgrade runs those rows again and keeps the rest"
    : "--update runs the stale rows again, removes the dropped ones and keeps the rest";
  throw new InputError(
    `${dir}: some of its rows are stale or dropped:${lines.join("")}\n${remedy}. Or choose another --out`,
  );
}

/** Afterwards the folder is finished, or its journal holds every row that it had, less the `discards`. The caller holds a lock. */
export async function claimFolder(
  dir: string,
  study: Study,
  renewal: Renewal,
  discards: readonly Discard[],
  warn: Warn,
): Promise<void> {
  const manifest = createManifest(study, dir);
  const isReady = (stored: Manifest | undefined): boolean =>
    renewal !== "force" &&
    discards.length === 0 &&
    stored !== undefined &&
    fingerprint(stored) === fingerprint(manifest) &&
    stageOf(dir) !== "incomplete";
  // Shards that find all in order write nothing, so readers on NFS keep their handles.
  if (isReady(inspectFolder(dir, study, renewal))) return;
  await withLock(dir, "", "setup", () => {
    const stored = inspectFolder(dir, study, renewal);
    if (isReady(stored)) return;
    if (stored) undoSwap(dir);
    const isClosed = stored !== undefined && !isOpen(stageOf(dir));
    const [foreign] = isClosed ? foreignResults(dir) : [];
    if (foreign && renewal === "none") {
      throw new InputError(
        `${join(dir, foreign)}: it has been changed since Allot wrote it. --update moves it aside and writes a new one`,
      );
    }
    if (renewal === "force" || isClosed) removeJournal(dir, { keepNext: stored !== undefined });
    if (!stored) setAside(dir, [...RESULTS, MANIFEST], warn);
    if (isClosed && renewal !== "force") reopenResults(dir, manifest.behaviour.core);
    const kept = journalNames(dir).filter((name) => name.endsWith("-kept.log"));
    for (const discard of discards) writeDiscard(dir, { ...discard, files: [...discard.files, ...kept] });
    writeManifest(join(dir, !stored || stageOf(dir) === "gathering" ? MANIFEST : NEXT_MANIFEST), manifest);
  });
}
