// Looks for an instance on which a policy does badly, by annealing from random starts.
import { SharedLp } from "../../allotment/bound.js";
import { NotApplicable, type Warn } from "../../base/errors.js";
import { asChoice, asNumber, asProcessors } from "../../base/fields.js";
import { log } from "../../base/math/exp-log.js";
import { logTo, pow } from "../../base/math/pow.js";
import { below, randomStream, type Random } from "../../base/random.js";
import type { Instance } from "../../model/instance.js";
import { toPolicy } from "../../policies/registry.js";
import { KNOWLEDGE, type Knowledge } from "../../scheduling/knowledge.js";
import type { Policy } from "../../scheduling/policy.js";
import { PolicyError, runPolicy } from "../../scheduling/run.js";
import { DEFAULT_SEED } from "../../workloads/seeds.js";
import { countTasks, toInstance, type Candidate } from "./candidate.js";
import { Moves } from "./moves.js";
import { shrink, type Scored } from "./shrink.js";

/** The options of search(). */
export interface SearchOptions {
  /** A name, or an object. */
  readonly policy: string | Policy;
  /** Maximise the makespan against this policy's, not against the bound. */
  readonly against?: string | Policy;
  /** The machine's number of processors. */
  readonly processors: number;
  /** What both policies may know. Default "all". */
  readonly knowledge?: Knowledge;
  /** Default "0". */
  readonly seed?: string;
  /** Changes tried in all. The defaults of these three make some seconds of search. */
  readonly steps?: number;
  /** How many starting instances share those steps. */
  readonly restarts?: number;
  /** The most tasks in an instance. */
  readonly maxTasks?: number;
  /** Receives warnings. Default: Node's process warnings. */
  readonly onWarning?: Warn;
  /** Is called now and then with the steps taken, and their total. */
  readonly onProgress?: (done: number, total: number) => void;
}

type Effort = Required<Pick<SearchOptions, "steps" | "restarts" | "maxTasks">>;

/** How a search has ended: with a score, or with a policy that failed. */
export type Outcome =
  | {
      /** The ratio to the bound, or to the makespan of the policy `against`. */
      readonly score: number;
    }
  | {
      /** How a policy failed, or broke its guarantee, on the instance. */
      readonly failure: PolicyError;
    };

const MOST_GROUPS = 12;

/** Temperatures, as fractions of the score. */
const [HOT, COLD] = [0.01, 0.0003];

/** A policy that searches too gets fewer and smaller instances. */
function defaultEffort(processors: number, isSlow: boolean): Effort {
  return isSlow
    ? { steps: 1200, restarts: 4, maxTasks: 6 }
    : { steps: 40_000, restarts: 32, maxTasks: Math.min(100, 8 + 2 * processors) };
}

/**
 * The worst instance found, made small; or the first on which a policy fails or breaks its guarantee.
 * `onScore` hears of every instance that has been tried.
 */
export async function search(
  options: SearchOptions,
  onScore?: (instance: Instance, score: number) => void,
): Promise<{ readonly instance: Instance } & Outcome> {
  const [policy, against] = [
    toPolicy(options.policy),
    options.against === undefined ? undefined : toPolicy(options.against),
  ];
  const processors = asProcessors(options.processors, "processors");
  const knowledge = asChoice(options.knowledge ?? "all", "knowledge", "knowledge", KNOWLEDGE);
  const effort = defaultEffort(processors, Boolean(policy.isSlow || against?.isSlow));
  for (const key of ["steps", "restarts", "maxTasks"] as const) {
    Object.assign(effort, { [key]: asNumber(options[key] ?? effort[key], key, { min: 1, integer: true }) });
  }
  let last: Instance | undefined;
  let refusal: unknown;
  const measure = async (instance: Instance): Promise<number> => {
    const lp = new SharedLp(instance, { onWarning: options.onWarning });
    try {
      const { ratio, schedule } = await runPolicy(policy, lp, { knowledge });
      return against ? schedule.makespan / (await runPolicy(against, lp, { knowledge })).schedule.makespan : ratio;
    } catch (error) {
      if (!(error instanceof NotApplicable)) throw error;
      refusal = error;
      return 0;
    }
  };
  const scoreOf = async (candidate: Candidate): Promise<number> => {
    last = toInstance(candidate, processors);
    const score = await measure(last);
    onScore?.(last, score);
    return score;
  };
  try {
    const found = await race(scoreOf, { ...options, ...effort });
    if (found.score === 0) throw refusal;
    const { candidate, score } = await shrink(found, scoreOf);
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
async function race(scoreOf: Scorer, options: SearchOptions & Effort): Promise<Scored> {
  const { processors, maxTasks, restarts, onProgress } = options;
  const random = randomStream(`${options.seed ?? DEFAULT_SEED}/search`);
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
