/** The rule's constants. A task's urgency is its tail over the time that all the rest will take, from 0 to 1. */
export interface Style {
  // The order of ready tasks is by tail + fastTail·(the fastest tail) + ownTime·(the task's own time).
  fastTail: number;
  ownTime: number;
  /** Scales every want. */
  base: number;
  /** Widens tasks by how far the longest path exceeds the work that is left. */
  pressure: number;
  /** Narrows a task by its lack of urgency. */
  patience: number;
  /** How wants follow the free processors when those are more than wanted, and when fewer, down to `least`. */
  plenty: number;
  scarcity: number;
  least: number;
  /** A task takes all free processors if that adds less than this share to its work. */
  bargain: number;
  // What waiting for more processors costs, against ending sooner: the idle time, and the extra work.
  idleCost: number;
  workCost: number;
  /** A task may pass a waiting one if it takes at most so many times the wait. */
  backfill: number;
  /** All ready tasks start together, as a shelf, once this share of their wants is free. */
  shelf: number;
  /** On a shelf a task may take this factor longer than in the LP, and this share of its slack. */
  shelfStretch: number;
  shelfSlack: number;
  /** Spare processors go to the task whose time, plus this share of the path after it, is longest. */
  shelfTail: number;
  /** Up to this many times its want. */
  shelfWidth: number;
}

// Tuned together on the two wide scenarios, with a seed of their own.
export const STYLES: readonly Style[] = [
  // For graphs that flow on steadily.
  {
    fastTail: 1.73,
    ownTime: 0.23,
    base: 1.31,
    pressure: 1.27,
    patience: 0.99,
    plenty: 0.317,
    scarcity: 2.93,
    least: 0.923,
    bargain: 0.103,
    idleCost: 1.41,
    workCost: 0.53,
    backfill: 3.83,
    shelf: 2.71,
    shelfStretch: 0.97,
    shelfSlack: 0.13,
    shelfTail: 0.37,
    shelfWidth: 0.93,
  },
  // For graphs that come in stages.
  {
    fastTail: 0.683,
    ownTime: 0.367,
    base: 1.183,
    pressure: 0.503,
    patience: 0.961,
    plenty: 0.119,
    scarcity: 1.319,
    least: 0.839,
    bargain: 0.187,
    idleCost: 1.857,
    workCost: 0.293,
    backfill: 2.587,
    shelf: 0.483,
    shelfStretch: 1.691,
    shelfSlack: 0.131,
    shelfTail: 0.779,
    shelfWidth: 1.403,
  },
];

/** What each unit of error in the estimates adds. A wide task that overruns holds up less than a narrow one. */
export const CAUTION: Partial<Style> = {
  base: 1.146,
  patience: -0.438,
  least: 0.655,
  bargain: 0.311,
  idleCost: -0.7,
  shelf: 5.544,
  shelfStretch: -0.532,
};
