// Looks for an instance on which a policy does badly, by annealing from random starts.
import { SharedLp } from "../../allotment/bound.js";
import type { Warn } from "../../model/errors.js";
import type { Instance } from "../../model/instance.js";
import { log } from "../../model/math/exp-log.js";
import { logTo, pow } from "../../model/math/pow.js";
import { below, randomStream, type Random } from "../../model/random.js";
import type { Policy } from "../../scheduling/policy.js";
import { PolicyError, runPolicy } from "../../scheduling/run.js";
import { countTasks, toInstance, type Candidate } from "./candidate.js";
import { Moves } from "./moves.js";
import { shrink, type Scored } from "./shrink.js";

export interface SearchOptions {
  readonly policy: Policy;
  /** Maximise the makespan against this policy's, not against the bound. */
  readonly against?: Policy;
  readonly processors: number;
  readonly seed: string;
  /** Changes tried in all. */
  readonly steps: number;
  readonly restarts: number;
  readonly maxTasks: number;
  readonly warn?: Warn;
  readonly onProgress?: (done: number, total: number) => void;
}

export type Find = { readonly instance: Instance } & ({ readonly score: number } | { readonly failure: PolicyError });

const MOST_GROUPS = 12;

/** Temperatures, as fractions of the score. */
const [HOT, COLD] = [0.01, 0.0003];

/** Some seconds of search. A policy that searches too gets fewer and smaller instances. */
export function searchDefaults(
  processors: number,
  isSlow: boolean,
): Pick<SearchOptions, "steps" | "restarts" | "maxTasks"> {
  return isSlow
    ? { steps: 1200, restarts: 4, maxTasks: 6 }
    : { steps: 40_000, restarts: 32, maxTasks: Math.min(100, 8 + 2 * processors) };
}

/** The worst instance found, made small; or the first on which a policy fails or breaks its guarantee. */
export async function search(options: SearchOptions): Promise<Find> {
  const { policy, against, processors, warn } = options;
  let last: Instance | undefined;
  const scoreOf = async (candidate: Candidate): Promise<number> => {
    const lp = new SharedLp((last = toInstance(candidate, processors)), { onWarning: warn });
    const { ratio, schedule } = await runPolicy(policy, lp);
    return against ? schedule.makespan / (await runPolicy(against, lp)).schedule.makespan : ratio;
  };
  try {
    const { candidate, score } = await shrink(await race(scoreOf, options), scoreOf);
    return { instance: toInstance(candidate, processors), score };
  } catch (error) {
    if (error instanceof PolicyError) return { instance: last!, failure: error };
    throw error;
  }
}

interface Runner extends Scored {
  readonly moves: Moves;
}

type Scorer = (candidate: Candidate) => Promise<number>;

/**
 * Anneals from every start, keeps the better half, and anneals those twice as long, until few are left.
 * Wide tasks give a quick, high score that is hard to leave, so half of the starts do without them,
 * in a league of their own.
 */
async function race(scoreOf: Scorer, options: SearchOptions): Promise<Scored> {
  const { processors, maxTasks, restarts, onProgress } = options;
  const random = randomStream(`${options.seed}/search`);
  let leagues: Runner[][] = [[], []];
  for (let start = 0; start < restarts; start++) {
    const moves = new Moves(
      random,
      processors,
      start % 2 === 0 ? processors : 1 + below(random, Math.ceil(processors / 2)),
    );
    const candidate = moves.start(Math.min(maxTasks, 2 + below(random, 5)));
    leagues[start % 2].push({ moves, candidate, score: await scoreOf(candidate) });
  }
  const rounds = 1 + Math.ceil(logTo(2, leagues[0].length));
  let done = 0;
  for (let round = 0; round < rounds; round++) {
    const steps = Math.ceil(options.steps / rounds / leagues.flat().length);
    for (const league of leagues) {
      for (const [index, runner] of league.entries()) {
        league[index] = await anneal(runner, steps, random, scoreOf, maxTasks);
        onProgress?.(Math.min(options.steps, (done += steps)), options.steps);
      }
    }
    leagues = leagues.map((league) => league.sort((a, b) => b.score - a.score).slice(0, Math.ceil(league.length / 2)));
  }
  return leagues.flat().reduce((a, b) => (b.score > a.score ? b : a));
}

async function anneal(
  first: Runner,
  steps: number,
  random: Random,
  scoreOf: Scorer,
  maxTasks: number,
): Promise<Runner> {
  let [current, best] = [first, first];
  for (let step = 0; step < steps; step++) {
    const candidate = first.moves.change(current.candidate);
    if (candidate === current.candidate || candidate.length > MOST_GROUPS || countTasks(candidate) > maxTasks) continue;
    const next = { ...first, candidate, score: await scoreOf(candidate) };
    const temperature = HOT * pow(COLD / HOT, step / steps);
    // A group has to pay its way, or useless ones would pile up and soak up the moves.
    const price = candidate.length - current.candidate.length;
    if (next.score >= current.score * (1 + temperature * (price + log(1 - random())))) current = next;
    if (next.score > best.score) best = next;
  }
  return best;
}
