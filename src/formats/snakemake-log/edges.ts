// Which jobs of a log waited for which.
import { firstWhere, groupBy } from "../../base/arrays.js";
import { isInHiddenPipe, type LoggedJob, type LogHeader } from "./log.js";
import { Makers } from "./makers.js";

/** Two jobs, by their places in the list. */
export type Pair = readonly [from: number, to: number];

export interface Links {
  readonly edges: Pair[];
  /** From the job that writes a pipe or a service to one that reads it. The two run together, so it is no edge. */
  readonly streams: Pair[];
  /** How many jobs were taken to wait for the last one that ended before them, since a message hides some files. */
  readonly guessed: number;
}

/** `jobs` are in the order of their starts. An edge that their times contradict is left out. */
export function linksAmong(jobs: readonly LoggedJob[], { planned }: LogHeader): Links {
  const makers = new Makers(jobs);
  const lastOfAll = lastEndedAmong(jobs, () => true);
  const lastHidden = lastEndedAmong(jobs, ({ outputs }) => outputs === undefined);
  const lastCheckpoint = lastEndedAmong(jobs, ({ isCheckpoint }) => isCheckpoint);
  const edges: Pair[] = [];
  const streams = hiddenStreamsAmong(jobs);
  let guessed = 0;
  for (const [to, { inputs, rule }] of jobs.entries()) {
    const { sources, areAllKnown } = makers.sourcesOf(inputs ?? []);
    for (const { maker, isStream } of sources) {
      if (isStream && maker !== to) streams.push([maker, to]);
      else if (precedes(jobs, maker, to)) edges.push([maker, to]);
    }
    const guess = inputs === undefined ? lastOfAll(to) : areAllKnown ? undefined : lastHidden(to);
    if (guess !== undefined) {
      edges.push([guess, to]);
      guessed++;
    }
    // A rule that the run did not set out with came from a checkpoint, whether or not it reads that one's files.
    const isUnplanned = rule !== undefined && planned.size > 0 && !planned.has(rule);
    const checkpoint = isUnplanned && sources.length === 0 ? lastCheckpoint(to) : undefined;
    if (checkpoint !== undefined) edges.push([checkpoint, to]);
  }
  return { edges, streams, guessed };
}

/** Which of such a group's jobs writes to which is not known, so each is joined to the first. */
function hiddenStreamsAmong(jobs: readonly LoggedJob[]): Pair[] {
  const grouped = [...jobs.keys()].filter((job) => jobs[job].group !== undefined);
  const groups = groupBy(grouped, (job) => jobs[job].group!);
  const piped = [...groups.values()].filter((members) => members.some((job) => isInHiddenPipe(jobs[job])));
  return piped.flatMap(([first, ...others]) => others.map((other): Pair => [first, other]));
}

function precedes(jobs: readonly LoggedJob[], from: number, to: number): boolean {
  return from < to && jobs[from].span.ended <= jobs[to].span.submitted;
}

/** Returns what finds, of the jobs that pass the test, the last to end before a given job started. */
function lastEndedAmong(
  jobs: readonly LoggedJob[],
  test: (job: LoggedJob) => boolean,
): (job: number) => number | undefined {
  const byEnd = [...jobs.keys()]
    .filter((job) => test(jobs[job]))
    .sort((a, b) => jobs[a].span.ended - jobs[b].span.ended);
  return (job) => {
    const firstLater = firstWhere(byEnd.length, 0, (at) => at === byEnd.length || !precedes(jobs, byEnd[at], job));
    return byEnd[firstLater - 1];
  };
}

/** For each job that a stream joins to others, a number that they all share. */
export function pipesOf(count: number, streams: readonly Pair[]): (number | undefined)[] {
  const leaders = new Array<number | undefined>(count).fill(undefined);
  const leaderOf = (job: number): number => {
    let leader = job;
    while ((leaders[leader] ?? leader) !== leader) leader = leaders[leader]!;
    return leader;
  };
  for (const [from, to] of streams) {
    const leader = leaderOf(from);
    leaders[leader] = leader;
    leaders[leaderOf(to)] = leader;
  }
  return leaders.map((leader, job) => (leader === undefined ? undefined : leaderOf(job)));
}
