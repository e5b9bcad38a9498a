// Which counts to advise: what the baseline is, which counts are tried, and when a gain is worth taking.
import { sum } from "../base/arrays.js";
import { standsOut, type Counts } from "./choices.js";
import { Descent } from "./descent.js";
import type { PipelineModel } from "./model.js";
import { Safety, type Guards } from "./safety.js";
import type { Options } from "./starts.js";

/** The effort of a search, in simulated jobs. In a large pipeline each costs more, and so do reading and the bound. */
const BUDGET = { small: 3_000_000, large: 800_000 };
/** The shares of it for the main descent, and for finding a baseline where none is present. */
const SHARES = { main: 1, baseline: 0.4 };
/** More threads than the baseline's must shorten the rule's own jobs by this share, and not only reorder the run. */
const WORTH_MORE_THREADS = 0.03;
/** A smaller share of the time is within the noise of real runs. */
const NOISE_OF_RUNS = 0.02;
/** A gain of this share is worth a word to the user, even if it is not safe. */
const LARGE_GAIN = 0.1;
/** Up to here every count is tried. */
const FINE_UP_TO = 16;

export interface Found {
  readonly counts: Counts;
  /** Counts that are much faster by the estimate, but that might lose. A measurement would tell. */
  readonly unproven?: Counts;
}

/** `realShare` is the share of its time in the model that the baseline is known to take in truth. */
export function searchCounts(model: PipelineModel, guards: Guards, realShare: number): Found {
  const budget = BUDGET[model.scale];
  const effort = (): number => model.effort + (guards.roomy?.effort ?? 0);
  function descent(options: Options, safety: Safety, share: number): Descent {
    const before = effort();
    return new Descent(model, options, safety, () => (effort() - before) / (share * budget));
  }
  const isMuchFaster = (counts: Counts, than: Counts): boolean =>
    model.time(counts) < (1 - LARGE_GAIN) * model.time(than);

  let baseline = model.choices.start;
  if (!model.choices.present) {
    const measured = model.rules.map((_, rule) => measuredCounts(model, rule));
    baseline = descent(measured, new Safety(model, guards), SHARES.baseline).from(baseline);
  }

  const options = model.rules.map((_, rule) => worthTrying(model, rule, baseline[rule]));
  const safety = new Safety(model, guards, baseline);
  const main = descent(options, safety, SHARES.main);
  const safe = main.from(baseline);
  const gains = (counts: Counts): boolean => isGain(model.time(counts), realShare * model.time(baseline));
  const counts = gains(safe) ? safe : baseline;
  const fastest = main.fastestTried();
  if (!fastest || !gains(fastest) || !isMuchFaster(fastest, counts)) return { counts };
  return { counts, unproven: safety.lacksOnlyProof(fastest) ? fastest : undefined };
}

export function isGain(time: number, before: number): boolean {
  return time < (1 - NOISE_OF_RUNS) * before;
}

/** The counts that a rule's baseline may be: its present one, or else any on which its time is no guess. */
function measuredCounts(model: PipelineModel, rule: number): number[] {
  const { start } = model.choices;
  if (model.rules[rule].present.length > 0) return [start[rule]];
  const { measuredOn } = model.rules[rule];
  const known = (count: number): boolean => measuredOn.includes(count) || model.on(rule, count).isExact;
  return distinctCounts(model, rule, start[rule]).filter((count) => count === start[rule] || known(count));
}

function worthTrying(model: PipelineModel, rule: number, baseline: number): number[] {
  const timeOn = (count: number): number => sum(model.on(rule, count).estimate);
  const toBeat = (1 - WORTH_MORE_THREADS) * timeOn(baseline);
  return distinctCounts(model, rule, baseline).filter((count) => count <= baseline || timeOn(count) < toBeat);
}

function distinctCounts(model: PipelineModel, rule: number, baseline: number): number[] {
  const allowed = model.choices.allowed[rule];
  const stands = (count: number): boolean => standsOut(model.rules[rule], count, model.setting.cores, FINE_UP_TO);
  return allowed.filter((count) => count === baseline || count === allowed.at(-1) || stands(count));
}
