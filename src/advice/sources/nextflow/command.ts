// The command line of a run, as its report shows it.
import { basename } from "node:path";

/** The settings of a suggested measurement are in a file of this name. */
const TRIAL_CONFIG = /^measure(-\d+)?\.config$/;

/** Nextflow puts a word with spaces or wildcards in apostrophes. If it has one itself, it gets backslashes instead. */
export function wordsOf(line: string): string[] {
  const words = line.matchAll(/'([^']*)'(?!\S)|(?:\\.|\S)+/g);
  return Array.from(words, ([word, quoted]) => quoted ?? word.replace(/\\(.)/g, "$1"));
}

/** What follows an option, each time that it is given. */
export function valuesOf(command: readonly string[] | undefined, ...options: string[]): string[] {
  return (command ?? []).flatMap((word, index, words) => {
    const [name, ...value] = word.split("=");
    if (!options.includes(name)) return [];
    return value.length > 0 ? value.join("=") : (words[index + 1] ?? []);
  });
}

export function configsOf(command: readonly string[] | undefined): string[] {
  return valuesOf(command, "-c", "-C", "-config").flatMap((list) => list.split(","));
}

/** A run that only took the suggested measurement. Its settings are not the user's. */
export function isTrial(command: readonly string[] | undefined): boolean {
  return configsOf(command).some((path) => TRIAL_CONFIG.test(basename(path)));
}

/** Its tasks only pretended to work. */
export function isStub(command: readonly string[] | undefined): boolean {
  return command?.some((word) => word === "-stub" || word === "-stub-run") ?? false;
}

/** nf-core's `test` has tiny data, and its `test_full` real data. */
export function hasTestProfile(command: readonly string[] | undefined): boolean {
  return valuesOf(command, "-profile").some((list) => list.split(",").includes("test"));
}
