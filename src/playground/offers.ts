// What the controls offer, as the page is told it.
import type { Range } from "../base/fields.js";

export interface Family {
  readonly name: string;
  /** Only if it cannot have any number of tasks: the numbers that it can have, and what gives each. */
  readonly sizes?: readonly { readonly tasks: number; readonly parameter: string; readonly value: number }[];
}

/** A speedup law with one parameter. */
export interface LawOffer {
  readonly name: string;
  /** Its formula, and what the parameter means. */
  readonly meaning: string;
  readonly parameter: string;
  readonly range: Range;
  /** The parameter is drawn between these, until the user says otherwise. */
  readonly usual: readonly [from: number, to: number];
}

export interface PolicyOffer {
  readonly name: string;
  readonly summary: string;
  readonly colour: string;
  readonly isSlow: boolean;
}

export interface Catalogue {
  readonly families: readonly Family[];
  readonly laws: readonly LawOffer[];
  readonly policies: readonly PolicyOffer[];
  readonly noise: Range;
}
