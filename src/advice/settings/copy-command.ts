// A short command that copies many files into a folder, each under its own path and with its time of change.
import { readdirSync, statSync } from "node:fs";
import { resolve } from "node:path";
import { groupBy } from "../../base/arrays.js";
import { shellCommand } from "../../formats/text/shell.js";

/** Past this, a wider pattern is worth the few other files that it may copy. */
const MOST_WORDS = 6;

/** In bytes. Benchmarks may lie among the results, and a pattern must not catch those. */
const LARGEST_OTHER_FILE = 100_000;

/** One level of a pattern: a name, or any name with this ending. */
interface Part {
  readonly text: string;
  readonly isEnding: boolean;
}

/**
 * `groups` holds files whose paths look alike, such as those of one rule. The command is for `folder`.
 * It does nothing if `into` exists, so the copies are safe even if it is pasted twice.
 */
export function copyCommand(groups: readonly (readonly string[])[], into: string, folder: string): string {
  let words = [...new Set(groups.flatMap((files) => wordsFor(files, folder)))];
  if (words.length > MOST_WORDS) {
    const together = wordsFor(groups.flat(), folder);
    if (together.length < words.length) words = together;
  }
  const target = shellCommand([into]);
  if (words.length === 0) return `mkdir -p ${target}`;
  const copy = `mkdir -p "$kept" && tar chf - ${words.join(" ")} | tar xf - -C "$kept"`;
  return `(kept=${target}; [ -d "$kept" ] || { ${copy}; })`;
}

/** A pattern for the files of each depth, and by name those that it would miss. */
function wordsFor(files: readonly string[], folder: string): string[] {
  const byDepth = groupBy(files, (file) => String(file.split("/").length));
  return [...byDepth.values()].flatMap((alike) => {
    const pattern = patternOf(alike);
    const matches = new Set(matchesOf(pattern, folder));
    const wanted = new Set(alike);
    const catchesData = [...matches].some((path) => !wanted.has(path) && !isSmallFile(resolve(folder, path)));
    const byName = (file: string): string => wordOf(patternOf([file]));
    if (catchesData || matches.size === 0) return alike.map(byName);
    return [wordOf(pattern), ...alike.filter((file) => !matches.has(file)).map(byName)];
  });
}

function patternOf(files: readonly string[]): Part[] {
  const paths = files.map((file) => file.split("/"));
  return paths[0].map((first, depth) => {
    const names = paths.map((path) => path[depth]);
    if (names.every((name) => name === first)) return { text: first, isEnding: false };
    const endings = Array.from(first.matchAll(/\./g), ({ index }) => first.slice(index));
    return { text: endings.find((ending) => names.every((name) => name.endsWith(ending))) ?? "", isEnding: true };
  });
}

/** The paths that the shell will put for a pattern. It passes over hidden names. */
function matchesOf(pattern: readonly Part[], folder: string): string[] {
  let paths: string[][] = [[]];
  for (const { text, isEnding } of pattern) {
    paths = paths.flatMap((path) => {
      if (!isEnding) return [[...path, text]];
      const names = namesIn(resolve(folder, [...path, "."].join("/")));
      return names.filter((name) => name.endsWith(text) && !name.startsWith(".")).map((name) => [...path, name]);
    });
  }
  return paths.map((path) => path.join("/")).filter((path) => sizeOf(resolve(folder, path)) !== undefined);
}

/** What cannot be listed is empty, as it is for the shell. */
function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder);
  } catch {
    return [];
  }
}

/** Undefined if nothing is there. A folder may hold any amount. */
function sizeOf(path: string): number | undefined {
  try {
    const stats = statSync(path);
    return stats.isFile() ? stats.size : Infinity;
  } catch {
    return undefined;
  }
}

function isSmallFile(path: string): boolean {
  return sizeOf(path)! <= LARGEST_OTHER_FILE;
}

function wordOf(pattern: readonly Part[]): string {
  const parts = pattern.map(({ text, isEnding }) => (isEnding ? "*" : "") + (text && shellCommand([text])));
  // To tar, a word that begins with a dash is an option, and one with @ an archive.
  const [first] = pattern;
  const mayMislead = first.isEnding || /^[-@]/.test(first.text);
  return (mayMislead ? "./" : "") + parts.join("/");
}
