// The guarantee of `stretch`. docs/stretch.md has the proof, and the letters are its own.
import { sum } from "../base/arrays.js";
import { jansenZhangParameters, jansenZhangRatio, leastMu } from "./guarantees.js";

/** By what the tasks are known to be. */
const STRETCH_LEVELS = {
  convex: [1.01, 1.043, 1.086, 1.137, 1.195, 1.261, 1.337, 1.422],
  monotone: [1.108, 1.239, 1.401, 1.605, 1.869, 2.221, 2.713, 3.439],
};

export type TaskClass = keyof typeof STRETCH_LEVELS;

export interface Level {
  readonly A: number;
  readonly mu: number;
  readonly K: number;
  readonly alpha: number;
}

function levelWith(m: number, A: number, mu: number): Level {
  const K = m - mu + 1;
  return { A, mu, K, alpha: Math.max(A * (1 - 1 / K), (m / mu) * (1 - mu / K)) };
}

export function stretchLevels(m: number, tasks: TaskClass): Level[] {
  return STRETCH_LEVELS[tasks].map((A) => {
    const cost = ({ alpha, K }: Level): number => alpha + m / K;
    return levelWith(
      m,
      A,
      leastMu(m, (mu) => cost(levelWith(m, A, mu))),
    );
  });
}

export function stretchBeta(levels: readonly Level[], tasks: TaskClass): number {
  let S = 0;
  const sums = levels.map(({ K }) => (S += 1 / (levels.length * K)));
  return Math.max(
    ...levels.map(({ A }, i) => (tasks === "monotone" ? sums[i] / (1 - 1 / A) : convexPeak(S, sums[i], A))),
  );
}

/** The greatest (S + U·t)(1 − t)/(1 − b·t) for t = 2q − 1 from 0 to b = 2/A − 1. Its derivative's root is exact. */
function convexPeak(S: number, U: number, A: number): number {
  const b = 2 / A - 1;
  const slope = U - S + b * S;
  const t = Math.max(0, Math.min(b, slope / (U + Math.sqrt(Math.max(0, U * U - U * b * slope)))));
  return ((S + U * t) * (1 - t)) / (1 - b * t);
}

/** Of the eight levels alone. */
export function levelsRatio(m: number, tasks: TaskClass): number {
  const levels = stretchLevels(m, tasks);
  return sum(levels.map(({ alpha }) => alpha)) / levels.length + m * stretchBeta(levels, tasks);
}

/** With `jansen-zhang` among the schedules. On two processors every monotone task is convex. */
export function stretchRatio(m: number, tasks: TaskClass): number {
  if (tasks === "monotone" && m > 2) return levelsRatio(m, tasks);
  return Math.min(levelsRatio(m, "convex"), jansenZhangRatio(m, jansenZhangParameters(m)));
}
