// Takes runs out of the journal without touching its files, to which other shards may be appending.
import { randomUUID } from "node:crypto";
import { basename, join } from "node:path";
import { readJsonFile } from "../formats/read-file.js";
import { writeAtomically } from "../system/atomic.js";
import { journalPaths } from "./journal.js";
import { JOURNAL, namesIn } from "./layout.js";

export interface Discard {
  /** The journal files that it applies to. Naming them makes it independent of any clock. */
  readonly files: readonly string[];
  /** Signatures. Without them, all policies. */
  readonly policies?: readonly string[];
  /** As unitKey() gives them. Without them, all units. */
  readonly units?: readonly string[];
}

export const DISCARD_NAME = /^discard-[0-9a-f]{8}\.json$/;

export function discardPaths(dir: string): string[] {
  return namesIn(join(dir, JOURNAL))
    .filter((name) => DISCARD_NAME.test(name))
    .map((name) => join(dir, JOURNAL, name));
}

export function journalNames(dir: string): string[] {
  return journalPaths(join(dir, JOURNAL)).map((path) => basename(path));
}

export function writeDiscard(dir: string, discard: Discard): void {
  writeAtomically(join(dir, JOURNAL, `discard-${randomUUID().slice(0, 8)}.json`), JSON.stringify(discard));
}

export type DiscardTest = (unit: string, policy: string) => boolean;

/** For each journal file, what is discarded of it. */
export function readDiscards(paths: readonly string[]): Map<string, DiscardTest[]> {
  const tests = new Map<string, DiscardTest[]>();
  for (const path of paths) {
    const { files, policies, units } = readJsonFile(path, () => {}) as Discard;
    const named = units && new Set(units);
    const test: DiscardTest = (unit, policy) => (policies?.includes(policy) ?? true) && (named?.has(unit) ?? true);
    for (const file of files) tests.set(file, [...(tests.get(file) ?? []), test]);
  }
  return tests;
}
