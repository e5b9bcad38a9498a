// Clears a study's folder of what is in the way, and of what is no longer needed.
import { copyFileSync, existsSync, lstatSync, mkdirSync, rmdirSync, rmSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import type { Warn } from "../base/errors.js";
import { replaceFile, targetOfPartial } from "../system/atomic.js";
import { hashFile, onFile } from "../system/files.js";
import { DISCARD_NAME, discardPaths } from "./discards.js";
import { JOURNAL_NAME, journalPaths } from "./journal.js";
import { DRAFT_OF_PREVIOUS, earlierPath, JOURNAL, MANIFEST, namesIn, NEXT_MANIFEST, RESULTS } from "./layout.js";
import { nextManifest, readManifest, writeManifest } from "./manifest.js";
import { oldJournals } from "./old-formats.js";

/** The result files that we cannot show to be as we wrote them. */
export function foreignResults(dir: string): string[] {
  const manifests = [readManifest(dir), nextManifest(dir)];
  return RESULTS.filter((name) => {
    if (!existsSync(join(dir, name))) return false;
    const hash = hashFile(join(dir, name));
    return !manifests.some((manifest) => manifest?.results?.[name] === hash);
  });
}

/** Moves files that are in the way into a new subfolder. The study to which they belong still opens there. */
export function setAside(dir: string, names: readonly string[], warn: Warn): void {
  const present = names.filter((name) => existsSync(join(dir, name)));
  if (present.length === 0) return;
  let number = 1;
  while (existsSync(join(dir, `previous-${number}`))) number++;
  const folder = join(dir, `previous-${number}`);
  onFile(folder, () => {
    if (names.includes(MANIFEST)) mkdirSync(folder);
    else copyStudy(dir, folder);
    for (const name of present) replaceFile(join(dir, name), join(folder, name));
  });
  warn(`moved ${present.join(", ")} to ${folder}, since Allot cannot show that it wrote what is there`);
}

/** The copy appears whole or not at all. */
function copyStudy(dir: string, folder: string): void {
  const draft = join(dir, DRAFT_OF_PREVIOUS);
  removeDraft(dir);
  mkdirSync(draft, { recursive: true });
  for (const name of RESULTS) if (existsSync(join(dir, name))) copyFileSync(join(dir, name), join(draft, name));
  const manifest = readManifest(dir);
  writeManifest(join(draft, MANIFEST), { ...manifest, base: manifest.base && `../${manifest.base}` });
  replaceFile(draft, folder);
}

function removeDraft(dir: string): void {
  const draft = join(dir, DRAFT_OF_PREVIOUS);
  if (existsSync(draft)) rmSync(draft, { recursive: true });
}

/** Removes the journal and what killed runs have left, by the exact names that we give them. */
export function removeJournal(dir: string, { keepNext }: { keepNext: boolean }): void {
  const journal = join(dir, JOURNAL);
  const partials = (folder: string, isOurs: (name: string) => boolean): string[] =>
    namesIn(folder)
      .filter((name) => isOurs(targetOfPartial(name) ?? ""))
      .map((name) => join(folder, name));
  const old = oldJournals(dir);
  const paths = [
    ...(keepNext ? [] : [join(dir, NEXT_MANIFEST)]),
    ...journalPaths(journal),
    ...old,
    // Only now, or a kill would bring discarded rows back.
    ...discardPaths(dir),
    ...RESULTS.map((name) => earlierPath(dir, name)),
    ...partials(dir, (name) => [...RESULTS, MANIFEST].includes(name)),
    ...partials(
      journal,
      (name) => JOURNAL_NAME.test(name) || DISCARD_NAME.test(name) || name === basename(NEXT_MANIFEST),
    ),
  ];
  removeDraft(dir);
  for (const path of paths) if (existsSync(path)) rmSync(path);
  for (const folder of new Set([...old.map((path) => dirname(path)), journal])) {
    if (lstatSync(folder, { throwIfNoEntry: false })?.isDirectory() && namesIn(folder).length === 0) rmdirSync(folder);
  }
}
