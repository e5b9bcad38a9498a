// The speedup laws of a workload. An instance's own laws are `LawJson`, whose parameters are plain numbers.
import type { Amount, Axis, Count, Draw, Share, Word } from "./values.js";

/** How a task's time p(l) depends on its processor count l. Each parameter may be drawn for each task. */
export type SpeedupLaw = PowerLaw | AmdahlLaw | RooflineLaw | CommunicationLaw | GeneralLaw | FormulaLaw | MixedLaw;

/** p(l) = p(1)·l^(−d). */
export type PowerLaw = {
  /** p(l) = p(1)·l^(−d). */
  readonly type: "power";
  /** The exponent: 0 is no speedup, and 1 is perfect speedup. */
  readonly d: Axis<Draw<Share>>;
};

/** p(l) = p(1)·(s + (1 − s)/l). */
export type AmdahlLaw = {
  /** p(l) = p(1)·(s + (1 − s)/l). */
  readonly type: "amdahl";
  /** The sequential share of the task. */
  readonly s: Axis<Draw<Share>>;
};

/** p(l) = p(1) / min(l, limit). */
export type RooflineLaw = {
  /** p(l) = p(1) / min(l, limit). */
  readonly type: "roofline";
  /** The most processors that the task gains from. */
  readonly limit: Axis<Draw<Count>>;
};

/** p(l) = p(1)·(1/l + c·(l − 1)). */
export type CommunicationLaw = {
  /** p(l) = p(1)·(1/l + c·(l − 1)). */
  readonly type: "communication";
  /** What each further processor costs, as a share of p(1). */
  readonly c?: Axis<Draw<Amount>>;
  /** The same cost in units of time, in place of `c`. */
  readonly overhead?: Axis<Draw<Amount>>;
};

/** p(l) = p(1)·((1 − s)/min(l, limit) + s + c·(l − 1)). */
export type GeneralLaw = {
  /** p(l) = p(1)·((1 − s)/min(l, limit) + s + c·(l − 1)). */
  readonly type: "general";
  /** The sequential share of the task. */
  readonly s: Axis<Draw<Share>>;
  /** The most processors that the task gains from. */
  readonly limit: Axis<Draw<Count>>;
  /** What each further processor costs, as a share of p(1). */
  readonly c?: Axis<Draw<Amount>>;
  /** The same cost in units of time, in place of `c`. */
  readonly overhead?: Axis<Draw<Amount>>;
};

/** p(l) = p(1)·f(l)/f(1), for your own f. */
export type FormulaLaw = {
  /** p(l) = p(1)·f(l)/f(1), for your own f. */
  readonly type: "formula";
  /** f, such as "a + (1 - a)/l". */
  readonly expression: Axis<Word>;
  /** The values of the other names in the expression. */
  readonly parameters?: Axis<FormulaParameters>;
};

/** The value of each name in a formula, apart from l. */
export type FormulaParameters = { readonly [name: string]: Axis<Draw> };

/** One of several laws, drawn for each task. */
export type MixedLaw = {
  /** One of several laws, drawn for each task. */
  readonly type: "mix";
  /**
   * The laws to draw from.
   * @minItems 1
   */
  readonly of: readonly (SpeedupLaw | readonly SpeedupLaw[])[];
  /** A weight for each law. Default: all the same. */
  readonly weights?: readonly Amount[] | readonly (readonly Amount[])[];
};
