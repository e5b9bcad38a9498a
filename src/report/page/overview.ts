// The report's answer, in a few sentences. They make no test of their own, but say what the tables show.
import { MEASURES } from "../../analysis/measures.js";
import { describe } from "../../analysis/statistics.js";
import { groupBy } from "../../base/arrays.js";
import { countText, plural } from "../../base/errors.js";
import { isTested, isUndecided, type Contest, type Entry, type Scores } from "../tables/scores.js";
import { fixed } from "../tables/table.js";
import { originNotes } from "../text/origin-notes.js";
import type { Duel, Findings } from "./findings.js";
import { placesOf, type Place } from "./places.js";

const MOST_NAMES = 4;
const MOST_PLACES = 3;
/** From so many rows on, a test at 5% is likely to be wrong in one of them. */
const MANY_ROWS = 20;

/** Paragraphs, of which the first is the headline. */
export function overview(findings: Findings): string[] {
  const { overall, leader, unranked } = findings;
  const [first, ...support] = leader ? standings(findings, leader) : ["No policy has all its runs, so none is ranked."];
  const details = overall.whole.policies.length > 1 ? rowByRow(findings) : spread(findings.bySetting);
  const cautions = [...originNotes(overall.grid.runs, overall.measure), ...(leader ? coverage(findings, leader) : [])];
  if (leader && unranked.length > 0) {
    cautions.push(`Not ranked, since some runs have no value or no proof: ${someOf(overall, unranked)}.`);
  }
  return [[first], support, details, cautions].map((sentences) => sentences.join(" ")).filter(Boolean);
}

/** Where the headline's mean is not that of a whole column of the table. */
function coverage({ bySetting, emptyCases }: Findings, leader: Entry): string[] {
  const sentences: string[] = [];
  if (emptyCases > 0) sentences.push(`This leaves out ${plural(emptyCases, "case")} in which no policy has a value.`);
  const counts = bySetting.entries
    .filter(({ policy }) => policy === leader.policy)
    .map(({ runs }) => new Set(runs.filter((run) => bySetting.measure.of(run) !== null).map((run) => run.case)).size)
    .sort((a, b) => a - b);
  const [fewest, most] = [counts[0], counts.at(-1)!];
  if (fewest < most) {
    sentences.push(
      `The settings have ${countText(fewest)} to ${plural(most, "case")}, and those with more weigh more.`,
    );
  }
  return sentences;
}

/** Who leads over all cases, by how much, and how sure that is. */
function standings(findings: Findings, leader: Entry): string[] {
  const tied = findings.duels.filter(({ verdict }) => verdict === "tie");
  const behind = findings.duels.filter(({ verdict }) => verdict !== "tie");
  const sentences = [headline(findings, leader, tied, behind)];
  if (tied.length > 0) sentences.push(closeness(tied));
  if (behind.length > 0) sentences.push(gap(findings.overall, leader, behind[0]), certainty(findings, leader, behind));
  return sentences;
}

function headline(findings: Findings, leader: Entry, tied: readonly Duel[], behind: readonly Duel[]): string {
  const { overall, unranked } = findings;
  const names = someOf(overall, [leader.policy, ...tied.map(({ rival }) => rival.policy)]);
  const level = levelOf(findings, leader);
  const isRatio = overall.value === "ratio";
  if (findings.duels.length === 0) {
    return isRatio ? `${names} takes ${level}.` : `The ${overall.measure.title} of ${names} is ${level}.`;
  }
  const extreme = overall.measure.higherIsBetter ? "highest" : "lowest";
  const merit = isRatio && extreme === "lowest" ? "the shortest schedules" : `the ${extreme} ${overall.measure.title}`;
  const scope = unranked.length > 0 ? "Of the policies that have all their runs, " : "";
  if (tied.length > 0) return `${scope}${names} tie for ${merit}: ${level}.`;
  const doubt = behind.every(({ verdict }) => verdict === "worse") ? "" : ", though not clearly";
  return `${scope}${names} has ${merit}${doubt}: ${level}.`;
}

/** As in "1.234 times the LP bound, on average over 6 settings". */
function levelOf({ overall, bySetting }: Findings, leader: Entry): string {
  let level = overall.style.text(leader.score);
  if (overall.value === "ratio") {
    const tight = describe(leader.runs, MEASURES.ratio_to_tight);
    level += ` times the LP bound${tight ? ` and ${fixed(tight.mean)} times the tight bound` : ""}`;
  }
  if (bySetting.contests.length > 1) return `${level}, on average over ${plural(bySetting.contests.length, "setting")}`;
  return leader.found.count > 1 ? `${level}, on average` : level;
}

function closeness(tied: readonly Duel[]): string {
  if (tied.some(({ wins, losses }) => wins + losses > 0)) {
    return "They differ in some cases, but their means agree in every digit shown.";
  }
  const [{ ties }] = tied;
  return ties > 1 ? `They are equal in all ${plural(ties, "case")}.` : "They are equal in the only case.";
}

function gap(overall: Scores, leader: Entry, { rival, wins, ties, losses }: Duel): string {
  const isHigher = rival.score > leader.score;
  let text = `The next is ${overall.words.value(rival.policy)}, at ${overall.style.text(rival.score)}`;
  // A share of 0, or of a negative figure, means nothing.
  if (leader.score > 0 && rival.score > 0) {
    text += `, which is ${percent(Math.abs(rival.score / leader.score - 1))} ${isHigher ? "more" : "less"}`;
  }
  const cases = wins + ties + losses;
  if (cases === 1) return `${text}.`;
  const loses =
    isHigher && overall.value === "ratio" ? "Its schedule is longer" : `It is ${isHigher ? "higher" : "lower"}`;
  return `${text}. ${loses} in ${countText(losses)} of ${plural(cases, "case")}.`;
}

/** A difference never reads as 0. */
function percent(fraction: number): string {
  const share = 100 * fraction;
  return `${share < 0.1 ? Number(share.toPrecision(1)) : share.toFixed(1)}%`;
}

function certainty({ overall, duels }: Findings, leader: Entry, behind: readonly Duel[]): string {
  if (behind.every(({ estimate }) => !estimate?.isSampled)) {
    return "Nothing was drawn at random, so that is exact for these instances.";
  }
  if (behind.every(({ verdict }) => verdict === "too few samples")) {
    return "The samples are too few to be sure of that; more replicates would help.";
  }
  const name = overall.words.value(leader.policy);
  const namesOf = (some: readonly Duel[]): string =>
    someOf(
      overall,
      some.map(({ rival }) => rival.policy),
    );
  const close = behind.filter(({ verdict }) => verdict !== "worse");
  if (close.length > 0) return `A paired t test cannot tell ${name} from ${namesOf(close)}.`;
  const others = behind.length < duels.length ? "every policy that does not tie with it" : "every other policy";
  return `A paired t test tells ${name} from ${behind.length === 1 ? namesOf(behind) : others}.`;
}

/** Where the table marks another policy than the leader, and where it marks none. */
function rowByRow({ bySetting, leader }: Findings): string[] {
  const { contests, words } = bySetting;
  if (contests.length === 1 && leader) return [];
  const share = (count: number): string =>
    count === contests.length ? "every setting" : `${countText(count)} of ${plural(contests.length, "setting")}`;
  const isLeader = ({ policy }: Entry): boolean => policy === leader?.policy;
  const won = contests.filter(({ marked }) => marked.some(isLeader));
  const lost = contests.filter(({ marked }) => marked.length > 0 && !marked.some(isLeader));
  const undecided = contests.filter(isUndecided).length;
  const unmarked = contests.length - won.length - lost.length - undecided;

  const sentences = exceptions(bySetting, lost, leader);
  if (won.length > 0) {
    const { best, better } = praise(bySetting);
    const isUnbeaten = lost.length === 0 && unmarked === 0;
    const rest = isUnbeaten ? `, and no other policy is clearly ${better} in any` : "";
    sentences.push(
      `${words.value(leader!.policy)} is ${best}, or level with the ${best}, in ${share(won.length)}${rest}.`,
    );
  }
  if (undecided > 0) {
    sentences.push(`In ${share(undecided)} the samples are too few to tell the policies apart.`);
  }
  if (unmarked > 0) sentences.push(`In ${share(unmarked)} none is marked, since runs are missing.`);
  if (lost.length > 0 && contests.length >= MANY_ROWS && contests.some(isTested)) {
    sentences.push("Each setting is tested on its own, so among this many a few findings may be chance.");
  }
  return sentences;
}

/** Where nobody has said which way a metric counts, the words take no side. */
function praise({ isDirectionAssumed }: Scores): { best: string; better: string } {
  return isDirectionAssumed ? { best: "lowest", better: "lower" } : { best: "best", better: "better" };
}

/** A sentence for each policy that heads some of the rows which the leader has lost. */
function exceptions(scores: Scores, lost: readonly Contest[], leader: Entry | undefined): string[] {
  const winners = [...groupBy(lost, ({ marked }) => marked[0].policy)].sort(([, a], [, b]) => b.length - a.length);
  const sentences = winners.slice(0, MOST_NAMES).map(([policy, own], index) => {
    const places = placesOf(scores, own, MOST_PLACES);
    const phrases = places.map((place) => `${place.text} (${evidence(scores, place, leader)})`);
    const more = own.length - new Set(places.flatMap(({ contests }) => contests)).size;
    if (more > 0) phrases.push(`in ${plural(more, "more setting")}`);
    const name = scores.words.value(policy);
    const { best, better } = praise(scores);
    if (!leader) return `${name} is ${best} ${joined(phrases)}.`;
    return `${index === 0 ? "But " : ""}${name} is ${better} ${joined(phrases)}.`;
  });
  const others = winners.slice(MOST_NAMES).flatMap(([, own]) => own);
  return others.length > 0 ? [...sentences, `Others lead in ${plural(others.length, "more setting")}.`] : sentences;
}

/** The figures of a single row, or else the number of rows. */
function evidence({ style, words }: Scores, { contests }: Place, leader: Entry | undefined): string {
  if (contests.length > 1) return plural(contests.length, "setting");
  const [{ marked, entries }] = contests;
  const beaten = entries.find(({ policy }) => policy === leader?.policy);
  const figure = style.text(marked[0].score);
  return beaten ? `${figure}, against ${style.text(beaten.score)} for ${words.value(beaten.policy)}` : figure;
}

/** With one policy there is no contest, but its settings differ. */
function spread(scores: Scores): string[] {
  const sorted = scores.contests.toSorted((a, b) => a.entries[0].score - b.entries[0].score);
  const ends = [sorted[0], sorted.at(-1)!];
  if (scores.printAlike(ends[0].entries[0], ends[1].entries[0])) return [];
  const [low, high] = ends.map(
    (end) => `${scores.style.text(end.entries[0].score)} ${placesOf(scores, [end], 1)[0].text}`,
  );
  return [`The settings range from ${low} to ${high}.`];
}

function someOf({ words }: Scores, policies: readonly string[]): string {
  const isLong = policies.length > MOST_NAMES + 1;
  const names = policies.slice(0, isLong ? MOST_NAMES : undefined).map((name) => words.value(name));
  return joined(isLong ? [...names, `${policies.length - MOST_NAMES} others`] : names);
}

function joined(phrases: readonly string[]): string {
  return phrases.length > 1 ? `${phrases.slice(0, -1).join(", ")} and ${phrases.at(-1)}` : phrases[0];
}
