// Looks for an instance on which a policy does badly, by annealing from random starts.
import { SharedLp } from "../../allotment/bound.js";
import { createInstance, type InstanceJson } from "../../model/instance-json.js";
import { below, randomStream } from "../../model/random.js";
import type { Policy } from "../../policies/policy.js";
import { PolicyError, runPolicy } from "../../policies/run.js";
import { countTasks, toInstanceJson, type Candidate } from "./candidate.js";
import { Moves } from "./moves.js";
import { shrink, type Scored } from "./shrink.js";

export interface SearchOptions {
  readonly policy: Policy;
  /** Maximise the makespan against this policy's, not against the bound. */
  readonly against?: Policy;
  readonly processors: number;
  readonly seed: string;
  /** Instances tried in all. */
  readonly steps: number;
  readonly restarts: number;
  readonly maxTasks: number;
  readonly onProgress?: (done: number, total: number) => void;
}

export type Find = { readonly instance: InstanceJson } & (
  { readonly score: number } | { readonly failure: PolicyError }
);

const MOST_GROUPS = 10;

/** As fractions of the score. */
const [HOT, COLD] = [+(process.env.HOT ?? 0.02), +(process.env.COLD ?? 0.0005)];

/** The worst instance found, made small; or the first on which a policy fails or breaks its guarantee. */
export async function search(options: SearchOptions): Promise<Find> {
  const { policy, against, processors, restarts } = options;
  let last: InstanceJson | undefined;
  const scoreOf = async (candidate: Candidate): Promise<number> => {
    last = toInstanceJson(candidate, processors);
    const lp = new SharedLp(createInstance(last));
    const { ratio, schedule } = await runPolicy(policy, lp);
    return against ? schedule.makespan / (await runPolicy(against, lp)).schedule.makespan : ratio;
  };
  try {
    const finds: Scored[] = [];
    for (let restart = 0; restart < restarts; restart++) finds.push(await anneal(restart, scoreOf, options));
    const { candidate, score } = await shrink(
      finds.reduce((a, b) => (b.score > a.score ? b : a)),
      scoreOf,
    );
    return { instance: toInstanceJson(candidate, processors), score };
  } catch (error) {
    if (error instanceof PolicyError) return { instance: last!, failure: error };
    throw error;
  }
}

async function anneal(
  restart: number,
  scoreOf: (candidate: Candidate) => Promise<number>,
  options: SearchOptions,
): Promise<Scored> {
  const { processors, maxTasks, restarts, onProgress } = options;
  const random = randomStream(`${options.seed}/search/${restart}`);
  const steps = Math.ceil(options.steps / restarts);
  // Wide tasks give a quick, high score that is hard to leave, so every other start does without them.
  const widest = restart % 2 === 0 ? processors : 1 + below(random, Math.ceil(processors / 2));
  const moves = new Moves(random, processors, widest);
  const first = moves.start(Math.min(maxTasks, 3 + below(random, 4)));
  let current: Scored = { candidate: first, score: await scoreOf(first) };
  let best = current;
  for (let step = 0; step < steps; step++) {
    onProgress?.(restart * steps + step + 1, restarts * steps);
    const candidate = moves.change(current.candidate);
    if (candidate === current.candidate || candidate.length > MOST_GROUPS || countTasks(candidate) > maxTasks) continue;
    const score = await scoreOf(candidate);
    const temperature = HOT * (COLD / HOT) ** (step / steps);
    if (score >= current.score * (1 + temperature * Math.log(1 - random()))) current = { candidate, score };
    if (score > best.score) best = { candidate, score };
  }
  if (process.env.TR) console.error(widest, best.score, best.candidate.length, countTasks(best.candidate));
  return best;
}

/** Some seconds of search. A policy that searches too gets fewer and smaller instances. */
export function searchDefaults(
  processors: number,
  isSlow: boolean,
): Pick<SearchOptions, "steps" | "restarts" | "maxTasks"> {
  return isSlow
    ? { steps: 1500, restarts: 2, maxTasks: 6 }
    : { steps: 40_000, restarts: 8, maxTasks: Math.min(100, 8 + 2 * processors) };
}
