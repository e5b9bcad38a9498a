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

/** What each unit of error in the estimates adds. A wide task that overruns holds up less than a narrow one. */
export const CAUTION: Partial<Style> = { width: 1, scarceShare: 0.54, stageThreshold: 10 };

/** The mean relative miss to expect of the estimates under noise σ, before any task has finished. */
export const expectedError = (noise: number): number => Math.min(1, noise / 2);
