// The report's answer, in a few sentences.
import { amongBest } from "../../analysis/best.js";
import { describe, MEASURES } from "../../analysis/measures.js";
import { pairRuns } from "../../analysis/paired.js";
import { groupBy } from "../../base/arrays.js";
import { plural } from "../../base/errors.js";
import { expm1 } from "../../base/math/exp-log.js";
import type { RunRow, StoredStudy } from "../../store/stored-study.js";
import { fixed } from "../tables/table.js";
import { originNotes } from "../text/origin-notes.js";

interface Standing {
  readonly name: string;
  readonly runs: readonly RunRow[];
  readonly score: number;
}

/** Best first. A policy that lacks some runs cannot be ranked by its mean. */
function standings(runs: readonly RunRow[]): Standing[] {
  const all = Array.from(
    groupBy(runs, ({ policy }) => policy),
    ([name, own]) => ({ name, runs: own, found: describe(own) }),
  );
  return all
    .filter(({ runs: own }) => own.every(({ ratio }) => ratio !== null))
    .map(({ name, runs: own, found }) => ({ name, runs: own, score: found!.mean }))
    .sort((a, b) => a.score - b.score);
}

const some = (names: readonly string[]): string =>
  names.slice(0, 4).join("; ") + (names.length > 4 ? `; and ${names.length - 4} more` : "");

export function overview({ runs, policies }: StoredStudy): string[] {
  const all = standings(runs);
  const [best, second] = all;
  const unranked = policies.filter((name) => !all.some((each) => each.name === name));
  const aside = unranked.length > 0 ? [`Not ranked, since some runs have no schedule: ${some(unranked)}.`] : [];
  aside.push(...originNotes(runs, MEASURES.ratio));
  if (!best) return aside;
  const tight = describe(best.runs, MEASURES.ratio_to_tight);
  const level = `${fixed(best.score)} times the LP bound on average${tight ? `, and ${fixed(tight.mean)} times the tight bound` : ""}`;
  if (!second) return [`${best.name} takes ${level}.`, ...aside];

  const { estimate, wins, pairs } = pairRuns(second.runs, best.runs);
  const shorter = (change: number): string => `${(-100 * expm1(change)).toFixed(1)}%`;
  const interval =
    estimate && estimate.low !== null ? ` (95% interval ${shorter(estimate.high!)} to ${shorter(estimate.low)})` : "";
  const peers = amongBest(all, MEASURES.ratio).map(({ name }) => name);
  const exceptions = [...groupBy(runs, ({ workload, processors }) => `${workload} at m = ${processors}`)].flatMap(
    ([place, own]) => {
      const local = standings(own);
      const clear = local.length > 1 ? amongBest(local, MEASURES.ratio) : [];
      return clear.length > 0 && !clear.some(({ name }) => name === best.name) ? [`${local[0].name} on ${place}`] : [];
    },
  );
  return [
    `${best.name} has the shortest schedules: ${level}.`,
    `They are ${shorter(estimate!.mean)} shorter${interval} than those of the next, ${second.name}, and shorter in ${wins} of ${plural(pairs.length, "case")}.`,
    peers.length === 1
      ? "A paired test tells it from the next, allowing for the number of policies."
      : peers.length > 1
        ? `A paired test cannot tell it from ${some(peers.slice(1))}.`
        : "The samples are too few to be sure of that; more replicates would help.",
    exceptions.length > 0
      ? `Others are clearly better in places: ${some(exceptions)}.`
      : "No other policy is clearly better on any workload and machine.",
    ...aside,
  ];
}
