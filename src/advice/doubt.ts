// Why a replay is far from the real time, as far as the run's own times show.
import { largest, sum } from "../base/arrays.js";
import type { Span } from "../formats/measurements/measurement.js";

export interface Comparison {
  readonly measured: number;
  readonly replayed: number;
  readonly spans: readonly Span[];
  /** The times that the jobs had in the replay, added up. */
  readonly busy: number;
  readonly isOnCluster?: boolean;
}

/** A replay is far off if it misses by both this share of the real time and so many seconds. */
const FAR = { share: 0.2, seconds: 5 };
/** A cause is named if it accounts for this share of the miss. */
const EXPLAINS = 1 / 3;
/** Beside jobs of fewer seconds, the engine's own delays count. */
const SHORT_JOB = 10;

/** Undefined if the replay is near enough. */
export function doubtAbout(comparison: Comparison): string | undefined {
  const { measured, replayed } = comparison;
  const miss = Math.abs(replayed - measured);
  if (miss <= Math.max(FAR.share * measured, FAR.seconds)) return undefined;
  const isShort = replayed < measured;
  const far = measured > 0 ? percent(miss / measured) : "far";
  const cause = isShort ? whyShorter(comparison) : whyLonger(comparison);
  return `The replay is ${far} ${isShort ? "shorter" : "longer"} than the real run, so the model lacks something. ${cause}`;
}

function whyShorter({ measured, replayed, spans, busy, isOnCluster }: Comparison): string {
  const enough = EXPLAINS * (measured - replayed);
  const share = (time: number): string => `${percent(time / measured)} of the real time`;
  const gaps = gapsBetween(spans, "submitted");
  const onlyQueued = sum(gapsBetween(spans, "started")) - sum(gaps);
  const queued = sum(spans.map(({ submitted, started }) => started - submitted));
  const where = isOnCluster ? "in the cluster's queue" : "to start";

  if (onlyQueued >= Math.max(enough, largest(gaps))) {
    return `For ${share(onlyQueued)} no job ran, while some waited ${where}.`;
  }
  if (largest(gaps) >= enough) {
    return `No job that succeeded ran during one stretch of ${share(largest(gaps))}, as after a failed attempt, a download or a pause.`;
  }
  // Were the waits spread as the work is, they would stretch the replay by this much.
  if (queued * replayed >= enough * busy) {
    return `Its jobs waited ${where} for ${percent(queued / (queued + busy))} of their time.`;
  }
  if (sum(gaps) >= enough) {
    return `For ${share(sum(gaps))} no job ran, in many short gaps: most likely the engine's own delay between jobs.`;
  }
  if (busy / spans.length < SHORT_JOB) return "Its jobs are short, so the engine's own delay between them counts.";
  return "Its jobs started later than the model allows, as behind failed attempts, or a limit or a dependency that the files do not show.";
}

function whyLonger({ measured, replayed, spans, busy }: Comparison): string {
  const held = sum(spans.map(({ submitted, ended }) => ended - submitted));
  if ((busy - held) * replayed >= EXPLAINS * (replayed - measured) * busy) {
    return "The jobs' measured times are longer than this run's, and may come from another.";
  }
  return "The real run started its jobs in a better order, or did not wait for all that the graph and the limits demand.";
}

/** The stretches of the run in which no job was between that stamp and its end. */
function gapsBetween(spans: readonly Span[], from: "submitted" | "started"): number[] {
  const gaps: number[] = [];
  let reached = spans.reduce((first, { submitted }) => Math.min(first, submitted), Infinity);
  for (const span of spans.toSorted((a, b) => a[from] - b[from])) {
    if (span[from] > reached) gaps.push(span[from] - reached);
    reached = Math.max(reached, span.ended);
  }
  return gaps;
}

export function percent(share: number): string {
  return `${Math.round(100 * share)}%`;
}
