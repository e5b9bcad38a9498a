// Finds a graph's rules and the values of its wildcards in paths that no pattern explains.
import type { Wildcards } from "../../model/workflow.js";
import type { GraphNames } from "./graph-names.js";

/** A rule that a path may name, with what else the path then says. */
export interface WordCut {
  /** As the path spells it. */
  readonly kind: string;
  readonly wildcards: Wildcards;
  /** It parts the rule from a word that the graph does not know, as it would `align` from `align_old`. */
  readonly isGuess: boolean;
}

/** A path without its extensions. */
export interface BarePath {
  readonly text: string;
  /** It begins with the folder of one run among several, which tells no jobs apart. */
  readonly beginsWithRun: boolean;
}

/** A stretch of a path. */
interface Piece {
  readonly start: number;
  readonly end: number;
  readonly text: string;
  readonly isKnown?: boolean;
}

/** Slashes and dots always part two names. `_` and `-` do so only where the graph says. */
const ALWAYS_PARTS = /[/.]/;
const WORD = /[^/._-]+/g;
const FILLER = /^benchmarks?$/i;
const MOST_WAYS = 100;

export function withoutExtensions(path: string): string {
  return path.replace(/(\.(benchmarks?|bench|txt|tsv|csv|jsonl?|gz))+$/i, "");
}

export function cutsByWords(path: BarePath, names: GraphNames): WordCut[] {
  const { text } = path;
  const stretches = stretchesOf(text);
  return [...stretches.values()].flat().flatMap((rule) => {
    const isWhole = isEdge(text, rule.start - 1) && isEdge(text, rule.end);
    const word = names.findKind(rule.text) ?? (isWhole ? names.findNamedTask(rule.text) : undefined);
    if (word === undefined) return [];
    const isKnown = (value: string): boolean =>
      names.hasValue(word, value) || FILLER.test(value) || value === rule.text;
    const knownAt = (start: number): Piece[] => stretches.get(start)?.filter((piece) => isKnown(piece.text)) ?? [];
    const befores = waysToCut(text, 0, rule.start - 1, knownAt);
    const afters = waysToCut(text, rule.end + 1, text.length, knownAt);
    return befores.flatMap((before) => afters.map((after) => cutOf(path, rule, before, after)));
  });
}

/** For a path that names no rule: each folder and each part of its name is a value. */
export function valuesOf({ text, beginsWithRun }: BarePath): Wildcards {
  const parts = text.split(ALWAYS_PARTS).slice(beginsWithRun ? 1 : 0);
  return unnamed(parts.filter((part) => part !== "" && !FILLER.test(part)));
}

function cutOf(path: BarePath, rule: Piece, before: readonly Piece[], after: readonly Piece[]): WordCut {
  const { text, beginsWithRun } = path;
  const isRun = (piece: Piece): boolean => beginsWithRun && piece.start === 0;
  // In results/A/align.tsv only the folder of the file itself is the job's.
  const isFarFolder = (piece: Piece): boolean =>
    after.length === 0 && piece !== before.at(-1) && text[piece.end] === "/";
  const pieces = [...before, ...after].filter((piece) => piece.isKnown || !(isRun(piece) || isFarFolder(piece)));
  const values = pieces.map((piece) => piece.text).filter((value) => value !== rule.text && !FILLER.test(value));
  const isPartedBefore = isEdge(text, rule.start - 1) || before.at(-1)?.isKnown;
  const isPartedAfter = isEdge(text, rule.end) || after[0]?.isKnown;
  return { kind: rule.text, wildcards: unnamed(values), isGuess: !(isPartedBefore && isPartedAfter) };
}

function unnamed(values: readonly string[]): Wildcards {
  return Object.fromEntries(values.map((value, index) => [`#${index}`, value]));
}

function isEdge(text: string, index: number): boolean {
  return index < 0 || index >= text.length || ALWAYS_PARTS.test(text[index]);
}

/** By where they start: the stretches that begin with a word and end with one. */
function stretchesOf(text: string): Map<number, Piece[]> {
  const words = [...text.matchAll(WORD)];
  const ends = words.map((word) => word.index + word[0].length);
  const stretchesFrom = (start: number): Piece[] =>
    ends.filter((end) => end > start).map((end) => ({ start, end, text: text.slice(start, end) }));
  return new Map(words.map(({ index }) => [index, stretchesFrom(index)]));
}

/** Into known values, and whole parts that are unknown. So `A_1` is never the sample `A` and something else. */
function waysToCut(text: string, from: number, to: number, knownAt: (start: number) => Piece[]): Piece[][] {
  const ways: Piece[][] = [];
  const cutFrom = (start: number, pieces: readonly Piece[]): void => {
    if (ways.length === MOST_WAYS) return;
    if (start >= to) {
      ways.push([...pieces]);
      return;
    }
    let partEnd = start;
    while (partEnd < to && !isEdge(text, partEnd)) partEnd++;
    if (partEnd === start) return cutFrom(start + 1, pieces);
    const known = knownAt(start).filter(({ end }) => end <= to);
    for (const piece of known) cutFrom(piece.end + 1, [...pieces, { isKnown: true, ...piece }]);
    const isAtPart = start === from || isEdge(text, start - 1);
    if (isAtPart && !known.some(({ end }) => end === partEnd)) {
      cutFrom(partEnd + 1, [...pieces, { start, end: partEnd, text: text.slice(start, partEnd) }]);
    }
  };
  cutFrom(from, []);
  return ways;
}
