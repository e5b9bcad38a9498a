// A comparison in plain words, and how far it reaches. Every number is spelt as `allot compare` prints it.
import type { Comparison } from "../../analysis/compare.js";
import type { Estimate } from "../../analysis/inference.js";
import { countText, plural } from "../../base/errors.js";
import { changeText, pText } from "../../report/tables/comparison-table.js";
import type { Plan } from "../../scenario/plan.js";
import type { RunRow } from "../../store/study-rows.js";

/** Of the user's policy against one rival. */
export function verdictSentence(comparison: Comparison, runs: readonly RunRow[]): string {
  const { labels, estimate, pairs, ties, leftOut } = comparison;
  const [, rival] = labels;
  const caveats = [...(leftOut > 0 ? gapSentences(comparison, runs) : []), ...unprovenSentences(rival, runs)];
  if (!estimate) return [`Your policy cannot be compared with ${rival}.`, ...caveats].join(" ");
  if (ties === pairs.length) {
    const where = ties === 1 ? "the one case" : `all ${plural(ties, "case")}`;
    return [`Your policy has the same makespan as ${rival} in ${where}.`, ...caveats].join(" ");
  }
  return [findingSentence(comparison, estimate), ...scoreSentences(comparison), ...caveats].join(" ");
}

function findingSentence(comparison: Comparison, { mean, low, high, isSampled }: Estimate): string {
  const { labels, verdict, terms, p } = comparison;
  const [, rival] = labels;
  const change = `its makespans are ${changeWords(mean, terms)} on average`;
  const isClear = verdict !== "not significant";
  if (p === null) {
    if (isSampled) return `One sample cannot tell your policy from ${rival}: ${change}, which may be chance.`;
    return `On this one instance, your policy is ${isClear ? `${verdict} than` : "level with"} ${rival}: ${change}.`;
  }
  const pWords = `p ${pText(comparison).replace(/^<?/, (sign) => `${sign || "="} `)}`;
  const evidence =
    low === null || high === null
      ? pWords
      : `95% interval from ${changeWords(low, terms)} to ${changeWords(high, terms)}, ${pWords}`;
  if (isClear) return `Your policy is ${verdict} than ${rival}: ${change} (${evidence}).`;
  return `The study cannot tell your policy from ${rival}: ${change}, which may be chance (${evidence}).`;
}

/** With a word in place of its sign. */
function changeWords(change: number, terms: Comparison["terms"]): string {
  return `${changeText(change, terms).replace(/^[+-]/, "")} ${change < 0 ? "shorter" : "longer"}`;
}

/** The verdict goes by the sizes of the changes, so the counts can seem to contradict it. */
function scoreSentences({ wins, ties, losses, pairs, verdict }: Comparison): string[] {
  const [won, tied, lost] = [wins, ties, losses].map(countText);
  const score = `Of ${plural(pairs.length, "case")} it wins ${won}, ties ${tied} and loses ${lost}.`;
  if (verdict === "worse" && wins > losses) return [score, "It wins more often, but its losses are larger."];
  if (verdict === "better" && losses > wins) return [score, "It loses more often, but its wins are larger."];
  return [score];
}

function unprovenSentences(rival: string, runs: readonly RunRow[]): string[] {
  const { length } = runs.filter(({ policy, status }) => policy === rival && status === "not proven");
  return length > 0 ? [`In ${plural(length, "case")} the rival's schedule is not proven to be the shortest.`] : [];
}

/** Why some cases have no pair. */
function gapSentences({ labels: [own, rival] }: Comparison, runs: readonly RunRow[]): string[] {
  const sentenceOf = (subject: string, lacking: readonly RunRow[]): string[] => {
    if (lacking.length === 0) return [];
    const reason = lacking[0].note.replace(/\.$/, "");
    return [`${subject} in ${plural(lacking.length, "case")}${reason && ` (${reason})`}.`];
  };
  const unscheduled = (name: string): RunRow[] => runs.filter((run) => run.policy === name && run.makespan === null);
  // A case has no bound where a task does not fit the machine, which is no policy's doing.
  const hasRoom = (run: RunRow): boolean => run.lowerBound !== null;
  const tooSmall = unscheduled(own).filter((run) => !hasRoom(run));
  return [
    ...sentenceOf("The machine is too small", tooSmall),
    ...sentenceOf("Your policy gave no schedule", unscheduled(own).filter(hasRoom)),
    ...sentenceOf("The rival gave no schedule", unscheduled(rival).filter(hasRoom)),
  ];
}

/** What the study's samples are, and so what can be concluded from it. */
export function scopeNotes({ settings: [setting] }: Plan, runs: readonly RunRow[]): string[] {
  const { source, fixedSeed, noise, drawsFailures, replicates, processors } = setting;
  const largest = plural(processors.at(-1)!, "processor");
  const machines = processors.length > 1 ? `${processors.slice(0, -1).join(", ")} and ${largest}` : largest;
  if (!("file" in source)) {
    return [
      `The study has ${plural(replicates, "instance")}, each on ${machines}.`,
      "A verdict holds for instances drawn in this way. Another family, size or law may give another.",
    ];
  }
  if (fixedSeed) {
    const reach = runs.some(({ drawn }) => drawn.policy)
      ? "Your policy draws random numbers, so one run of it tells little, even of this instance."
      : "The numbers are exact for this instance, and say nothing of others.";
    return [
      `Nothing in this file is drawn at random, so it is a single sample. It ran on ${machines}.`,
      `${reach} With noise, each replicate is a new sample.`,
    ];
  }
  const drawn = [...(noise > 0 ? ["noise"] : []), ...(drawsFailures ? ["failures"] : [])].join(" and ");
  return [
    `The study has ${plural(replicates, "draw")} of this file's ${drawn}, each on ${machines}.`,
    "A verdict holds for this one graph, and says nothing of others.",
  ];
}
