// The state of a study's folder, and the only code that removes anything from it.
import { existsSync, lstatSync, mkdirSync, renameSync, rmdirSync, rmSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { targetOfPartial } from "../formats/text/atomic.js";
import { hashFile, onFile } from "../formats/text/files.js";
import type { Warn } from "../model/errors.js";
import { FORMAT_1 } from "../scenario/behaviour.js";
import { JOURNAL_NAME, journalPaths } from "./journal.js";
import { JOURNAL, MANIFEST, namesIn, NEXT_MANIFEST, RESULTS, RUNS } from "./layout.js";
import { nextManifest, readManifest, writeManifest } from "./manifest.js";
import { format1Journals } from "./reopen.js";

/** Whether rows are being gathered in the journal. */
export function isOpen(dir: string): boolean {
  if (existsSync(join(dir, NEXT_MANIFEST))) return true;
  const { results, behaviour } = readManifest(dir);
  // Format version 1 recorded no results.
  return behaviour.core === FORMAT_1 ? !existsSync(join(dir, RUNS)) : results === undefined;
}

/** Every run has succeeded, and the results are in place. */
export function isFinished(dir: string): boolean {
  return !isOpen(dir) && RESULTS.every((name) => existsSync(join(dir, name))) && !readManifest(dir).failed;
}

/** The result files that we cannot show to be as we wrote them. */
export function foreignResults(dir: string): string[] {
  const manifests = [readManifest(dir), nextManifest(dir)];
  return RESULTS.filter((name) => {
    if (!existsSync(join(dir, name))) return false;
    const hash = hashFile(join(dir, name));
    return !manifests.some((manifest) => manifest?.results?.[name] === hash);
  });
}

/** Moves files that are in the way into a new subfolder. With its manifest, an old study still opens there. */
export function setAside(dir: string, names: readonly string[], warn: Warn): void {
  const present = names.filter((name) => existsSync(join(dir, name)));
  if (present.length === 0) return;
  let number = 1;
  while (existsSync(join(dir, `previous-${number}`))) number++;
  const folder = join(dir, `previous-${number}`);
  onFile(folder, () => {
    mkdirSync(folder);
    if (!names.includes(MANIFEST) && present.includes(RUNS)) {
      const manifest = readManifest(dir);
      writeManifest(join(folder, MANIFEST), { ...manifest, base: manifest.base && `../${manifest.base}` });
    }
    for (const name of present) renameSync(join(dir, name), join(folder, name));
  });
  warn(`moved ${present.join(", ")} to ${folder}, since Allot cannot show that it wrote what is there`);
}

/** Removes the journal and what killed runs have left, by the exact names that we give them. */
export function removeJournal(dir: string, { keepNext }: { keepNext: boolean }): void {
  const journal = join(dir, JOURNAL);
  const partials = (folder: string, isOurs: (name: string) => boolean): string[] =>
    namesIn(folder)
      .filter((name) => isOurs(targetOfPartial(name) ?? ""))
      .map((name) => join(folder, name));
  const old = format1Journals(dir);
  const paths = [
    ...(keepNext ? [] : [join(dir, NEXT_MANIFEST)]),
    ...journalPaths(journal),
    ...old,
    ...partials(dir, (name) => [...RESULTS, MANIFEST].includes(name)),
    ...partials(journal, (name) => JOURNAL_NAME.test(name) || name === basename(NEXT_MANIFEST)),
  ];
  for (const path of paths) if (existsSync(path)) rmSync(path);
  for (const folder of new Set([...old.map((path) => dirname(path)), journal])) {
    if (lstatSync(folder, { throwIfNoEntry: false })?.isDirectory() && namesIn(folder).length === 0) rmdirSync(folder);
  }
}
