// Of all the ways to read the paths of measurements, those that a graph's own rules and wildcards bear out.
import { resolve } from "node:path";
import { groupBy } from "../../base/arrays.js";
import type { GraphNames } from "./graph-names.js";
import { labelOf } from "./measurement.js";
import type { Cut, PatternCut } from "./path-pattern.js";
import { cutsByWords, valuesOf, withoutExtensions, type BarePath, type WordCut } from "./path-words.js";
import { measuredFiles, spansFolders, type ListedFile } from "./paths.js";

/** A file, and what its path says. */
export interface MeasuredFile extends Cut, Pick<ListedFile, "path" | "isAmongOthers"> {
  /** The index of the source that named it. */
  readonly source: number;
  /** What its job is called. */
  readonly key: string;
  /** Another job that the path could just as well name. */
  readonly rival?: string;
}

interface Candidate extends MeasuredFile, Pick<ListedFile, "folder"> {
  /** The graph's word for its kind or its task, if it has one. */
  readonly word?: string;
  /** The graph does not bear out a slash in a wildcard, or a cut in the middle of a name. */
  readonly isGuess: boolean;
  readonly isCutGuessed: boolean;
  /** Its wildcards are those of a job of the graph. */
  readonly isJob: boolean;
  readonly knownValues: number;
  readonly unknownValues: number;
}

/** Without a graph there is only the pattern to go by. */
export function filesAlone(given: string): MeasuredFile[] {
  const all = measuredFiles(given);
  const plain = all.filter(({ cuts }) => !cuts.every(spansFolders));
  return (plain.length > 0 ? plain : all).map((file) => {
    const cut = file.cuts.find((each) => !spansFolders(each)) ?? file.cuts[0];
    return { ...cut, path: file.path, isAmongOthers: file.isAmongOthers, source: 0, key: keyOf(file, cut) };
  });
}

/** Each file once, however many sources name it. With `areRuns`, each source is a run of the same jobs. */
export function filesForGraph(sources: readonly string[], names: GraphNames, areRuns: boolean): MeasuredFile[] {
  const all = sources.flatMap((given, source) =>
    measuredFiles(given, names).flatMap((file) => candidatesOf(file, source, names, areRuns)),
  );
  const byFile = groupBy(withoutIdleGuesses(all, names), ({ path }) => resolve(path));
  return Array.from(byFile.values(), choose);
}

function candidatesOf(file: ListedFile, source: number, names: GraphNames, areRuns: boolean): Candidate[] {
  const { path, folder, isAmongOthers } = file;
  const candidateOf = (cut: Cut, key: string, isCutGuessed: boolean): Candidate => {
    const word = cut.kind === undefined ? undefined : (names.findKind(cut.kind) ?? names.findNamedTask(cut.kind));
    const values = Object.values(cut.wildcards);
    const known = values.filter((value) => word !== undefined && names.hasValue(word, value));
    const isSlashGuessed = values.some((value) => value.includes("/") && !known.includes(value));
    const isToldApart = known.length > 0 || values.length === 0;
    return {
      kind: cut.kind,
      threads: cut.threads,
      wildcards: cut.wildcards,
      path,
      folder,
      isAmongOthers,
      source,
      key,
      word,
      isGuess: isCutGuessed || isSlashGuessed,
      isCutGuessed,
      isJob: word !== undefined && isToldApart && names.hasJob(word, known),
      knownValues: known.length,
      unknownValues: values.length - known.length,
    };
  };
  return file.cuts.flatMap((cut) => {
    const asItIs = candidateOf(cut, keyOf(file, cut), false);
    if (cut.kind !== undefined) return [asItIs];
    const hasWildcards = Object.keys(cut.wildcards).length > 0;
    const found = cutsWithoutRule(file, cut, names, areRuns).map(({ kind, wildcards: values, isGuess }) => {
      const wildcards = hasWildcards ? cut.wildcards : values;
      return candidateOf({ kind, wildcards, threads: cut.threads }, labelOf(kind, wildcards), isGuess);
    });
    return [...found, asItIs];
  });
}

/** Where no pattern says which part is the rule. */
function cutsWithoutRule(
  { folder, inner }: ListedFile,
  cut: PatternCut,
  names: GraphNames,
  areRuns: boolean,
): WordCut[] {
  const alone: BarePath = { text: withoutExtensions(cut.withoutThreads), beginsWithRun: false };
  const inFolder: BarePath = { text: `${folder}/${alone.text}`, beginsWithRun: areRuns };
  // The folder that was searched counts only for the files that lie in it, or where nothing else names a rule.
  const paths = inner.includes("/") ? [alone, inFolder] : [inFolder];
  for (const path of paths) {
    const cuts = cutsByWords(path, names);
    if (cuts.length > 0) return [...cuts, ...ofOnlyTask(path, names, cuts)];
  }
  return ofOnlyTask(paths[0], names, []);
}

/** In a graph of one task, a file that names none can only be that task's. */
function ofOnlyTask(path: BarePath, { graph, findKind }: GraphNames, cuts: WordCut[]): WordCut[] {
  if (graph.ids.length > 1 || cuts.some(({ isGuess }) => !isGuess)) return [];
  const [id] = graph.ids;
  const isNamed = /\D/.test(id) || findKind(id) !== undefined;
  return [{ kind: isNamed ? id : (graph.kinds?.[0] ?? id), wildcards: valuesOf(path), isGuess: false }];
}

/**
 * A graph without wildcards can bear nothing out. There a guess stands for a rule that has no other file. A cut in the
 * middle of a name also needs a folder that parts its rules from their wildcards in no plainer way.
 */
function withoutIdleGuesses(all: readonly Candidate[], names: GraphNames): Candidate[] {
  const firm = all.filter(({ isGuess, word }) => !isGuess && word !== undefined);
  const measured = new Set(firm.map(({ word }) => word));
  const hasPlainerWay = firm.some(({ wildcards, folder }) =>
    Object.values(wildcards).some((value) => value !== folder),
  );
  const isNeeded = ({ word, isCutGuessed }: Candidate): boolean =>
    !names.hasWildcards && word !== undefined && !measured.has(word) && !(isCutGuessed && hasPlainerWay);
  const needed = new Set(all.filter((each) => each.isGuess && isNeeded(each)).map(({ path }) => path));
  // Beside a guess that is needed, the others show that the path is ambiguous.
  return all.filter(({ isGuess, word, path }) => !isGuess || (word !== undefined && needed.has(path)));
}

function choose(candidates: readonly Candidate[]): MeasuredFile {
  // Of sources that read a path equally well, the later one counts.
  const [best, ...others] = candidates.toSorted((a, b) => byMerit(a, b) || b.source - a.source);
  const isRival = (other: Candidate): boolean =>
    byMerit(best, other) === 0 && (other.word !== best.word || (best.isJob && valuesIn(other) !== valuesIn(best)));
  const rival = others.find(isRival);
  return rival ? { ...best, rival: rival.key } : best;
}

function byMerit(a: Candidate, b: Candidate): number {
  const prefer = (holds: (each: Candidate) => boolean): number => Number(holds(b)) - Number(holds(a));
  if (a.word === undefined || b.word === undefined) return prefer(({ word }) => word !== undefined);
  return (
    prefer(({ isGuess }) => !isGuess) ||
    prefer(({ isJob }) => isJob) ||
    prefer(({ knownValues }) => knownValues > 0) ||
    // Where the graph knows no value, fewer values are no better.
    (a.knownValues > 0 ? a.unknownValues - b.unknownValues : 0) ||
    prefer(({ threads }) => threads !== undefined)
  );
}

function valuesIn({ wildcards }: Cut): string {
  return JSON.stringify(Object.values(wildcards).sort());
}

/** Without a kind, it is the path in short. */
function keyOf({ folder, inner }: ListedFile, { kind, wildcards, threads }: Cut): string {
  if (kind !== undefined) return labelOf(kind, wildcards);
  const folders = inner.split("/");
  const stem = withoutExtensions(folders.pop()!);
  const outer = folders.length === 0 && folder !== "" ? [folder] : folders;
  return [...outer, ...stem.split(".")].filter((part) => part !== threads).join("/");
}
