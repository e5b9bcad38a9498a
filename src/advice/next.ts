// The measurement that is most worth taking.
import { largest } from "../base/arrays.js";
import { firstLeast } from "../base/tolerance.js";
import type { Advice, Knowledge } from "./answer.js";
import type { Bounds, Counts } from "./choices.js";
import type { PipelineModel } from "./model.js";
import type { Found } from "./search.js";

/** How much of a rule's time a measurement may yet save, by how well its speedup is known. */
const PROMISE: Record<Knowledge, number> = { unknown: 1, estimated: 0.6, measured: 0.3 };
/** A measurement that could save a smaller share of the time is not worth a run. */
const WORTH_A_RUN = 0.01;
const WORTH_SEVERAL_RUNS = 0.1;
/** Only so many of the heaviest rules are considered. Each takes a simulation, so a large pipeline has fewer. */
const MOST_RULES = { small: 24, large: 6 };
/** A second run on two threads would show too little. */
const LEAST_TO_MEASURE = 4;
/** Nor would a count that is within this factor of a measured one. */
const APART = 1.2;
/** A rule is idle if its load is below this share of its threads. */
const IDLE = 1 / 3;

/** The measurement that could prove counts that are much faster: that of the heaviest rule whose time they guess. */
export function unprovenMeasurement(model: PipelineModel, { counts, unproven }: Found, bounds: Bounds): Advice["next"] {
  if (!unproven) return undefined;
  const isOpen = (rule: number): boolean =>
    unproven[rule] !== counts[rule] &&
    !model.on(rule, unproven[rule]).isExact &&
    canMeasure(model, counts, rule, unproven[rule], bounds);
  const open = [...counts.keys()].filter(isOpen);
  if (open.length === 0) return undefined;
  const heaviest = firstLeast(open, (rule) => 1 / model.coreSeconds(rule, counts[rule]));
  return { rule: model.rules[heaviest].name, threads: unproven[heaviest] };
}

export function nextMeasurement(model: PipelineModel, counts: Counts, bounds: Bounds): Advice["next"] {
  const open = model.rules.flatMap(({ name, curve }, rule) => {
    const threads = countToMeasure(model, counts, rule, bounds);
    const promise = PROMISE[curve];
    const weight = promise * model.coreSeconds(rule, counts[rule]);
    return threads === undefined ? [] : [{ rule, next: { rule: name, threads }, promise, weight }];
  });
  if (open.length === 0) return undefined;
  const heaviest = open.sort((a, b) => b.weight - a.weight).slice(0, MOST_RULES[model.scale]);
  const time = model.time(counts);
  const savedByHalving = (rules: readonly number[]): number => time - model.timeWithHalf(counts, rules);

  const worths = heaviest.map(({ rule, promise }) => promise * savedByHalving([rule]));
  const bestWorth = Math.max(...worths);
  if (bestWorth > WORTH_A_RUN * time) return heaviest[worths.indexOf(bestWorth)].next;
  // The rules of a pipe, or of branches that are as long, save time only together.
  const jointWorth = heaviest[0].promise * savedByHalving(heaviest.map(({ rule }) => rule));
  return jointWorth > WORTH_SEVERAL_RUNS * time ? heaviest[0].next : undefined;
}

/** The advised count if that is a guess. Otherwise more threads for a busy rule, and fewer for an idle one. */
function countToMeasure(model: PipelineModel, counts: Counts, rule: number, bounds: Bounds): number | undefined {
  const { choices } = model;
  const own = model.rules[rule];
  const { curve, measuredOn, present } = own;
  if (own.facts.fixedBecause || !own.statesThreads || measuredOn.length === 0) return undefined;
  const advised = choices.widest(rule, counts[rule]);
  const widest = largest(measuredOn);
  const isSettled = curve === "measured" && advised < widest && measuredOn.includes(advised);
  if (isSettled || own.jobs[0].profile.law) return undefined;

  const canRun = (threads: number): boolean => canMeasure(model, counts, rule, threads, bounds);
  const firstOf = (wanted: readonly number[]): number | undefined =>
    wanted.find((threads) => measuredOn.every((known) => isApart(threads, known)) && canRun(threads));
  const goal = Math.max(2 * widest, LEAST_TO_MEASURE, Math.round(own.load ?? 0));
  const wider = countsDown(goal, widest + 1);
  // Fewer threads can help only jobs that wait for each other's cores, and would take from a retried job.
  const isCrowded = own.jobs.length * advised > bounds.cores && present.length <= 1;
  const narrower = isCrowded ? countsDown(Math.floor(measuredOn[0] / 2), 1) : [];
  const isIdle = own.load !== undefined && own.load < IDLE * widest;
  if (!isIdle) return firstOf([advised, ...wider, ...narrower]);
  return firstOf([advised, ...narrower, ...(curve === "estimated" ? [] : wider)]);
}

function canMeasure(model: PipelineModel, counts: Counts, rule: number, threads: number, bounds: Bounds): boolean {
  const { choices, rules } = model;
  if (threads > Math.min(bounds.cores, bounds.maxThreads ?? Infinity)) return false;
  // The other rules of a pipe may have their advised counts in that run, or still their present ones.
  const fitsPipes = [counts, choices.start].every((others) => !choices.crowdedPipe(others.with(rule, threads)));
  return fitsPipes && bounds.mayHave(rules[rule], threads);
}

function isApart(threads: number, known: number): boolean {
  return Math.max(threads / known, known / threads) >= APART;
}

function countsDown(from: number, to: number): number[] {
  return Array.from({ length: from - to + 1 }, (_, index) => from - index);
}
