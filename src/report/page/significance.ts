// Each policy against the best, over all cases: the tests on which the report's answer rests.
import { plural } from "../../base/errors.js";
import type { FigureStyle } from "../tables/figure-style.js";
import type { Cell, Table } from "../tables/table.js";
import { entryText } from "../tables/study-table.js";
import { poolingNotes } from "../text/pooling.js";
import { partialNote, sampleText } from "../text/study-notes.js";
import type { Duel, Findings } from "./findings.js";

const LEAST_P_SHOWN = 0.0001;
const DUEL_COLUMNS = ["difference", "p", "wins", "ties", "losses"];

export function significanceTable(findings: Findings): Table {
  const { overall, leader, duels, unranked } = findings;
  const figure = (text: string): Cell => ({ text, isBest: false });
  const meanOf = (name: string): Cell => {
    const entry = overall.entries.find(({ policy }) => policy === name);
    return figure(entry ? entryText(overall, entry) : "-");
  };
  const withoutDuel = (name: string, verdict: string): Cell[] => [
    overall.words.value(name),
    meanOf(name),
    verdict,
    ...DUEL_COLUMNS.map(() => ""),
  ];
  const withDuel = (duel: Duel): Cell[] => [
    overall.words.value(duel.rival.policy),
    meanOf(duel.rival.policy),
    duel.verdict === "worse" && overall.isDirectionAssumed ? "higher" : duel.verdict,
    figure(differenceText(duel, overall.style)),
    pText(duel.p),
    ...[duel.wins, duel.ties, duel.losses].map(String),
  ];
  return {
    header: ["policy", "mean", "verdict", ...DUEL_COLUMNS],
    rows: [
      ...(leader ? [withoutDuel(leader.policy, overall.isDirectionAssumed ? "lowest" : "best")] : []),
      ...duels.map(withDuel),
      ...unranked.map((name) => withoutDuel(name, "not ranked")),
    ],
    labelColumns: 1,
    notes: notesOf(findings),
  };
}

function differenceText({ estimate }: Duel, style: FigureStyle): string {
  if (!estimate) return "-";
  const { mean, high, isSampled } = estimate;
  const margin = isSampled && high !== null ? ` ± ${style.margin(high - mean, mean)}` : "";
  return `${mean > 0 ? "+" : ""}${style.text(mean)}${margin}`;
}

function pText(p: number | null): string {
  if (p === null) return "-";
  return p < LEAST_P_SHOWN ? `<${LEAST_P_SHOWN}` : p.toFixed(4);
}

function notesOf({ overall, leader, duels, emptyCases }: Findings): string[] {
  const { whole, grid, words, measure, entries } = overall;
  const { facts, warnings } = poolingNotes({ whole, runs: grid.runs, shown: [], unit: "cell", words });
  const hasIntervals = entries.some(({ found }) => found.high !== null);
  const notes = [`Mean ${measure.title}${hasIntervals ? ` ± its 95% interval, ${sampleText(grid.runs)}` : ""}.`];
  if (duels.length > 0) notes.push(`Each policy is held against ${words.value(leader!.policy)}, case by case.`);
  const tests = duels.filter(({ p }) => p !== null).length;
  if (tests > 0) {
    const correction = tests > 1 ? `, with Holm's correction for these ${tests} tests` : "";
    notes.push(`p is from a two-sided paired t test of the differences${correction}.`);
  }
  if (duels.some(({ verdict }) => verdict === "tie")) notes.push("A tie is a mean that prints the same.");
  const partial = entries.filter(({ found }) => found.isIncomplete).flatMap(({ runs }) => runs);
  if (partial.length > 0) notes.push(partialNote(partial, measure));
  if (emptyCases > 0) notes.push(`Left out: ${plural(emptyCases, "case")} in which no policy has a value.`);
  return [...notes, ...facts, ...warnings];
}
