import { changed, without, type Candidate } from "./candidate.js";

/** What a find may lose of its score in all, to become easier to read. */
const SACRIFICE = 1e-4;

export interface Scored {
  readonly candidate: Candidate;
  readonly score: number;
}

/** Drops tasks and edges, and rounds numbers, for as long as the score holds. */
export async function shrink(found: Scored, scoreOf: (candidate: Candidate) => Promise<number>): Promise<Scored> {
  for (let best = found, isSmaller = true; ;) {
    if (!isSmaller) return best;
    isSmaller = false;
    for (const candidate of simplifications(best.candidate)) {
      const score = await scoreOf(candidate);
      isSmaller = score >= found.score * (1 - SACRIFICE);
      if (!isSmaller) continue;
      best = { candidate, score };
      break;
    }
  }
}

function* simplifications(candidate: Candidate): Generator<Candidate> {
  if (candidate.length > 1) for (const index of candidate.keys()) yield without(candidate, index);
  for (const [index, { copies, after, time, d }] of candidate.entries()) {
    if (copies > 1) for (const fewer of new Set([1, copies - 1])) yield changed(candidate, index, { copies: fewer });
    for (const key of after) yield changed(candidate, index, { after: after.filter((other) => other !== key) });
    for (const rounded of roundings(time)) yield changed(candidate, index, { time: rounded });
    for (const rounded of roundings(d)) yield changed(candidate, index, { d: rounded });
  }
}

function* roundings(value: number): Generator<number> {
  for (let digits = 1; digits <= 6 && Number(value.toPrecision(digits)) !== value; digits++) {
    yield Number(value.toPrecision(digits));
  }
}
