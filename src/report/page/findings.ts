// What a study shows of one value. The report's tables and its sentences are all read off this.
import { difference } from "../../analysis/difference.js";
import { LEVEL, matchRuns, type Estimate } from "../../analysis/inference.js";
import type { Direction } from "../../analysis/measures.js";
import type { StoredStudy } from "../../store/stored-study.js";
import { Scores, type Entry } from "../tables/scores.js";

export interface Subject {
  /** A column of numbers. Default: the ratio. */
  readonly value?: string;
  readonly better?: Direction;
}

/** A tie is a mean that prints the same as the leader's. */
export type Verdict = "tie" | "worse" | "not significant" | "too few samples";

/** A policy against the leader, over all cases. */
export interface Duel {
  readonly rival: Entry;
  /** Of the rival's value minus the leader's. */
  readonly estimate?: Estimate;
  /** Null without a sample to test. */
  readonly p: number | null;
  /** The rival's. */
  readonly wins: number;
  readonly ties: number;
  readonly losses: number;
  readonly verdict: Verdict;
}

export interface Findings {
  /** A row for each cell of the study, as `allot table` has it. */
  readonly bySetting: Scores;
  /** All those rows as one. */
  readonly overall: Scores;
  /** The best of the policies that have all their runs. */
  readonly leader?: Entry;
  /** Best first. */
  readonly duels: readonly Duel[];
  /** A mean over other cases cannot be held against the rest. */
  readonly unranked: readonly string[];
  /** How many cases `overall` leaves out, since no policy has a value in them. */
  readonly emptyCases: number;
}

export function findingsOf(study: StoredStudy, { value, better }: Subject = {}): Findings {
  const bySetting = new Scores(study, { value, better });
  const { measure, grid } = bySetting;
  const allCases = new Set(grid.runs.map((run) => run.case));
  const cases = new Set(grid.runs.filter((run) => measure.of(run) !== null).map((run) => run.case));
  const runs = study.runs.filter((run) => cases.has(run.case));
  const overall = new Scores({ ...study, runs }, { value, better, rows: [] });

  const [{ entries, judgement }] = overall.contests;
  const ranked = entries.filter(({ found }) => !found.isIncomplete);
  const leader = ranked.at(0);
  const duels = (judgement?.rivals ?? []).map(({ entrant: rival, estimate, p }): Duel => {
    const counts = tally(overall, leader!, rival);
    const isTie = overall.printAlike(leader!, rival) || counts.wins + counts.losses === 0;
    return { rival, estimate, p: estimate?.isSampled ? p : null, verdict: isTie ? "tie" : verdictOf(p), ...counts };
  });
  const unranked = study.policies.filter((name) => !ranked.some(({ policy }) => policy === name));
  return { bySetting, overall, leader, duels, unranked, emptyCases: allCases.size - cases.size };
}

function verdictOf(p: number | null): Verdict {
  if (p === null) return "too few samples";
  return p < LEVEL ? "worse" : "not significant";
}

function tally({ measure }: Scores, leader: Entry, rival: Entry): Pick<Duel, "wins" | "ties" | "losses"> {
  const counts = { wins: 0, ties: 0, losses: 0 };
  for (const [base, run] of matchRuns(leader.runs, rival.runs)) {
    const excess = difference(base, run, measure) * (measure.higherIsBetter ? -1 : 1);
    if (excess < 0) counts.wins++;
    else if (excess > 0) counts.losses++;
    else counts.ties++;
  }
  return counts;
}
