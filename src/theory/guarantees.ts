// Equation and table numbers are those of Jansen and Zhang, Scheduling Malleable Tasks with Precedence Constraints (2009).

export interface Parameters {
  /** No task gets more processors than this. */
  readonly mu: number;
  /** Where a fractional time is rounded. */
  readonly rho: number;
}

/** The proofs hold only for μ ≤ (m + 1)/2. */
export function largestProvenMu(m: number): number {
  return Math.floor((m + 1) / 2);
}

/** A rounding stretches a task's time by at most 1/`time`, and its work by at most 1/`work`. */
export interface Stretch {
  readonly time: number;
  readonly work: number;
}

/** Lemma 4.2. */
export function criticalPointStretch(rho: number): Stretch {
  return { time: (1 + rho) / 2, work: (2 - rho) / 2 };
}

export function skutellaStretch(rho: number): Stretch {
  return { time: rho, work: 1 - rho };
}

/** Program (17). */
function twoPhaseRatio(m: number, mu: number, { time, work }: Stretch): number {
  if (m === 1) return 1;
  const slots = Math.max((m - mu) / time, (m - 2 * mu + 1) / Math.min(mu / m, time));
  return (m / work + slots) / (m - mu + 1);
}

export function jansenZhangRatio(m: number, { mu, rho }: Parameters): number {
  return twoPhaseRatio(m, mu, criticalPointStretch(rho));
}

export function jansenZhang2006Ratio(m: number, { mu, rho }: Parameters): number {
  return twoPhaseRatio(m, mu, skutellaStretch(rho));
}

export function lepereRatio(m: number, { mu }: Parameters): number {
  return m === 1 ? 1 : Math.max((2 * m) / mu, (2 * (2 * m - mu)) / (m - mu + 1));
}

export type Ratio = (m: number, parameters: Parameters) => number;

/** Closer ratios than this are a tie, which goes to the smaller parameter. */
const TIE = 1e-12;

/** Each ratio is the greater of a term that falls with μ and one that rises, so bisection finds the best. */
export function leastMu(m: number, ratioAt: (mu: number) => number): number {
  let [low, high] = [1, largestProvenMu(m)];
  while (low < high) {
    const mu = (low + high) >> 1;
    if (ratioAt(mu + 1) < ratioAt(mu) - TIE) low = mu + 1;
    else high = mu;
  }
  return low;
}

function bestMu(m: number, rho: number, ratio: Ratio): Parameters {
  return { mu: leastMu(m, (mu) => ratio(m, { mu, rho })), rho };
}

export const PAPER_RHO = 0.26;

/** Table 2. From m = 5 on, the best μ is the floor or the ceiling of (24). */
export function jansenZhangParameters(m: number): Parameters {
  if (m === 3) return { mu: 2, rho: (3 * Math.sqrt(3) - 5) / 2 };
  return m < 5 ? { mu: Math.ceil(m / 2), rho: 0 } : bestMu(m, PAPER_RHO, jansenZhangRatio);
}

/** Table 3. */
export function lepereParameters(m: number): Parameters {
  return bestMu(m, 0.5, lepereRatio);
}

export function jansenZhang2006Parameters(m: number): Parameters {
  return bestMu(m, 0.43, jansenZhang2006Ratio);
}

const RHO_STEPS = 10_000;
const tuned = new Map<number, Parameters>();

/** Table 4: the least ratio over every μ and a grid of ρ. */
export function tunedParameters(m: number): Parameters {
  let best = tuned.get(m);
  if (best) return best;
  best = bestMu(m, 0, jansenZhangRatio);
  for (let step = 1; step <= RHO_STEPS; step++) {
    const candidate = bestMu(m, step / RHO_STEPS, jansenZhangRatio);
    if (jansenZhangRatio(m, candidate) < jansenZhangRatio(m, best) - TIE) best = candidate;
  }
  tuned.set(m, best);
  return best;
}
