// Which jobs of one process wait for which jobs of a process before it. The graph does not say, but tags and times do.
import { groupBy, largest } from "../../base/arrays.js";
import type { Wildcards } from "../../model/workflow.js";
import type { Span } from "../measurements/measurement.js";

export interface Member {
  readonly id: string;
  readonly wildcards: Wildcards;
  readonly span?: Span;
}

/** Every job of `to` waits for every job of `from`. */
export interface Link<T extends Member = Member> {
  readonly from: readonly T[];
  readonly to: readonly T[];
}

interface Timed extends Member {
  readonly span: Span;
}

/** In seconds. Nextflow's clock counts milliseconds. */
const ROUNDING = 0.001;

/** `mayBeFalse` says that the graph's edge between the two processes may itself be false. */
export function linksBetween(earlier: readonly Member[], later: readonly Member[], mayBeFalse: boolean): Link[] {
  if (areTimed(earlier) && areTimed(later)) return linksByTimes(earlier, later, mayBeFalse);
  const { tagged, others } = matchTags(earlier, later);
  return others.length > 0 ? [...tagged, { from: earlier, to: others }] : tagged;
}

function areTimed(members: readonly Member[]): members is readonly Timed[] {
  return members.every(({ span }) => span !== undefined);
}

/** `others` are the later jobs whose wildcards no earlier one has. */
function matchTags<T extends Member>(earlier: readonly T[], later: readonly T[]): { tagged: Link<T>[]; others: T[] } {
  const keys = Object.keys(later[0].wildcards).filter((key) => Object.hasOwn(earlier[0].wildcards, key));
  if (keys.length === 0) return { tagged: [], others: [...later] };
  const tagOf = ({ wildcards }: T): string =>
    keys.length === 1 ? wildcards[keys[0]] : JSON.stringify(keys.map((key) => wildcards[key]));
  const earlierByTag = groupBy(earlier, tagOf);
  const tagged: Link<T>[] = [];
  const unmatched = new Set<T>();
  for (const [tag, to] of groupBy(later, tagOf)) {
    const from = earlierByTag.get(tag);
    if (from) tagged.push({ from, to });
    else for (const member of to) unmatched.add(member);
  }
  return { tagged, others: later.filter((member) => unmatched.has(member)) };
}

/** A job did not wait for one that ended after it was submitted. */
function linksByTimes(earlier: readonly Timed[], later: readonly Timed[], mayBeFalse: boolean): Link[] {
  const { tagged, others } = matchTags(earlier, later);
  // One such sample shows that no data flows here: the two processes only meet in a merged operator.
  if (mayBeFalse && tagged.some(isImpossible)) return [];
  const links = tagged.flatMap(asTimesAllow);
  if (others.length === 0) return links;
  const fromAll = { from: earlier, to: others };
  if (isPossible(fromAll)) return [...links, fromAll];
  // They gather jobs of other tags, as a sample does its lanes. If none is left, they took another branch.
  const taken = new Set(tagged.flatMap(({ from }) => from));
  return [...links, ...asTimesAllow({ from: earlier.filter((member) => !taken.has(member)), to: others })];
}

function asTimesAllow(link: Link<Timed>): Link[] {
  return isPossible(link) ? [link] : inOrderOfTime(link);
}

function couldWait(job: Timed, other: Timed): boolean {
  return other.span.ended <= job.span.submitted + ROUNDING;
}

/** All of its edges may be real. */
function isPossible({ from, to }: Link<Timed>): boolean {
  const lastEnd = largest(from.map(({ span }) => span.ended));
  return to.every(({ span }) => lastEnd <= span.submitted + ROUNDING);
}

/** None of its edges can be real. */
function isImpossible({ from, to }: Link<Timed>): boolean {
  const lastSubmission = largest(to.map(({ span }) => span.submitted));
  return from.every(({ span }) => span.ended > lastSubmission + ROUNDING);
}

/** A channel is a queue, so the first job to be submitted took the results of the first to end, in equal shares. */
function inOrderOfTime({ from, to }: Link<Timed>): Link[] {
  const byEnd = from.toSorted((a, b) => a.span.ended - b.span.ended);
  const bySubmission = to.toSorted((a, b) => a.span.submitted - b.span.submitted);
  const links: Link[] = [];
  let ended = 0;
  for (const [position, job] of bySubmission.entries()) {
    while (ended < byEnd.length && couldWait(job, byEnd[ended])) ended++;
    if (ended === 0) continue;
    const shareStart = Math.floor((position * from.length) / to.length);
    const shareEnd = Math.ceil(((position + 1) * from.length) / to.length);
    // If none of its share had ended, the last job that had stands in.
    links.push({ from: byEnd.slice(Math.min(shareStart, ended - 1), Math.min(shareEnd, ended)), to: [job] });
  }
  return links;
}
