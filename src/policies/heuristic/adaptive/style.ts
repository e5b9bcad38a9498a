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

/** A style for tasks that fail. It starts from narrower sizes, since the hedge widens the tasks that need it. */
export interface WaryStyle {
  readonly style: Style;
  readonly wariness: Wariness;
}

// Tuned on the graphs and the independent jobs of the failure scenarios, with seeds of their own.
export const WARY_STYLES: readonly WaryStyle[] = [
  // For graphs that flow on steadily.
  {
    style: {
      fastPathWeight: 85.9,
      width: 0.974,
      pathWidening: 0.75,
      spareShare: 0.544,
      scarceShare: 0.763,
      cheapWork: 0.0662,
      passingTime: 4.45,
      stageThreshold: 2.2,
      stageStretch: 1.67,
      stagePathWeight: 0.355,
    },
    wariness: { overrunWeight: 2.3399039999999998, overlap: 12.7, nearCover: 0.735, farCover: 0.7135999999999999 },
  },
  // For graphs that come in stages.
  {
    style: {
      fastPathWeight: 12.1,
      width: 1.04,
      pathWidening: 0.228,
      spareShare: 1.61,
      scarceShare: 0.636,
      cheapWork: 0.0986,
      passingTime: 8.38,
      stageThreshold: 0.213,
      stageStretch: 1.67,
      stagePathWeight: 0.59,
    },
    wariness: { overrunWeight: 1.1527698, overlap: 2.52, nearCover: 1.03, farCover: 0.29489 },
  },
  // For many independent jobs on a large machine.
  {
    style: {
      fastPathWeight: 2.01,
      width: 0.633,
      pathWidening: 0.344,
      spareShare: 0.123,
      scarceShare: 0.705,
      cheapWork: 0.0624,
      passingTime: 4.47,
      stageThreshold: 0.521,
      stageStretch: 1.9,
      stagePathWeight: 0.736,
    },
    wariness: { overrunWeight: 1.595343, overlap: 0.214, nearCover: 0.506, farCover: 1.1760000000000002 },
  },
];

/** What each unit of error in the estimates adds. A wide task that overruns holds up less than a narrow one. */
export const CAUTION: Partial<Style> = { width: 1, scarceShare: 0.54, stageThreshold: 10 };

/** The mean relative miss to expect of the estimates under noise σ, before any task has finished. */
export const expectedError = (noise: number): number => Math.min(1, noise / 2);
