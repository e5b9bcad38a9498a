/** The rule's constants. Without any one of them, a paired test on the wide scenarios shows longer schedules. */
export interface Style {
  /** Ready tasks go by their remaining path in the LP, plus this many times that path at the fastest times. */
  fastPathWeight: number;
  /** The most urgent task wants this many times its size in the LP. */
  width: number;
  /** Widens tasks by how far the longest path exceeds the work that is left. */
  pathWidening: number;
  /** The share of the unwanted processors that ready tasks take. */
  spareShare: number;
  /** Where too few are free, tasks want this share of their width. */
  scarceShare: number;
  /** A task takes all free processors if that adds less than this share to its work. */
  cheapWork: number;
  /** A task may pass a waiting one if it takes at most so many times the wait. */
  passingTime: number;
  /** All ready tasks start together, as a stage, once this share of their wants is free. */
  stageThreshold: number;
  /** In a stage a task may take this factor longer than in the LP. */
  stageStretch: number;
  /** A stage's spare processors go to the task whose time, plus this share of the path after it, is longest. */
  stagePathWeight: number;
}

// Tuned together on the two wide scenarios, with a seed of their own.
export const STYLES: readonly Style[] = [
  // For graphs that flow on steadily.
  {
    fastPathWeight: 7,
    width: 1.44,
    pathWidening: 0.64,
    spareShare: 0.4,
    scarceShare: 1,
    cheapWork: 0.16,
    passingTime: 5,
    stageThreshold: 6.4,
    stageStretch: 1.35,
    stagePathWeight: 0.17,
  },
  // For graphs that come in stages.
  {
    fastPathWeight: 1.7,
    width: 1.04,
    pathWidening: 0.7,
    spareShare: 0.1,
    scarceShare: 0.72,
    cheapWork: 0.21,
    passingTime: 2.8,
    stageThreshold: 0.53,
    stageStretch: 1.93,
    stagePathWeight: 0.87,
  },
];

/** The constants of the hedge against failures. */
export interface Wariness {
  /** A task overruns if its attempts outlast the other work. That counts this many times against the work / m that it adds. */
  overrunWeight: number;
  /** Where a task is likely to fail, so are others, and their overruns overlap. This lowers the weight to match. */
  overlap: number;
  /** The other work lasts this share of the ready and running tasks' work / m, */
  nearCover: number;
  /** and this share of all the work / m that does not come after the task. */
  farCover: number;
}

/** A style for tasks that fail. */
export interface WaryStyle {
  readonly style: Style;
  readonly wariness: Wariness;
}

// Tuned on workloads like those of the failure scenarios, with seeds of their own. They start from narrower sizes than
// the plain styles, since the hedge widens the tasks that need it.
const TUNED_FOR_FAILURES: readonly WaryStyle[] = [
  // For graphs that flow on steadily.
  {
    style: {
      fastPathWeight: 120,
      width: 1.01,
      pathWidening: 0.67,
      spareShare: 0.45,
      scarceShare: 0.67,
      cheapWork: 0.095,
      passingTime: 5.7,
      stageThreshold: 1.99,
      stageStretch: 2.4,
      stagePathWeight: 0.35,
    },
    wariness: { overrunWeight: 3.6, overlap: 10, nearCover: 0.79, farCover: 1.19 },
  },
  // For graphs that come in stages.
  {
    style: {
      fastPathWeight: 22,
      width: 1.2,
      pathWidening: 0.3,
      spareShare: 0.76,
      scarceShare: 0.61,
      cheapWork: 0.1,
      passingTime: 13,
      stageThreshold: 0.14,
      stageStretch: 2.7,
      stagePathWeight: 0.74,
    },
    wariness: { overrunWeight: 1.08, overlap: 3.9, nearCover: 0.72, farCover: 0.88 },
  },
  // For many independent jobs on a large machine.
  {
    style: {
      fastPathWeight: 3.2,
      width: 0.79,
      pathWidening: 0.51,
      spareShare: 0.23,
      scarceShare: 0.83,
      cheapWork: 0.069,
      passingTime: 4.2,
      stageThreshold: 0.52,
      stageStretch: 1.66,
      stagePathWeight: 0.68,
    },
    wariness: { overrunWeight: 2.7, overlap: 0.36, nearCover: 0.89, farCover: 1.43 },
  },
];

/** The plain styles take part, since they can be the better ones where failures are rare. Each borrows its twin's hedge. */
export const WARY_STYLES: readonly WaryStyle[] = [
  ...STYLES.map((style, index) => ({ style, wariness: TUNED_FOR_FAILURES[index].wariness })),
  ...TUNED_FOR_FAILURES,
];

/** What each unit of error in the estimates adds. A wide task that overruns holds up less than a narrow one. */
export const CAUTION: Partial<Style> = { width: 1, scarceShare: 0.54, stageThreshold: 10 };

/** The mean relative miss to expect of the estimates under noise σ, before any task has finished. */
export const expectedError = (noise: number): number => Math.min(1, noise / 2);
