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
const COMMON = {
  fastPathWeight: 1.55,
  width: 1.27,
  pathWidening: 0.9,
  spareShare: 0.22,
  scarceShare: 0.88,
  cheapWork: 0.165,
  passingTime: 4,
};

/** For graphs that flow on steadily, and for those that come in stages. */
export const STYLES: readonly Style[] = [
  { ...COMMON, stageThreshold: 3.4, stageStretch: 1.09, stagePathWeight: 0.28 },
  { ...COMMON, stageThreshold: 0.365, stageStretch: 2.1, stagePathWeight: 0.67 },
];

/** What each unit of error in the estimates adds. A wide task that overruns holds up less than a narrow one. */
export const CAUTION: Partial<Style> = { width: 2.6, cheapWork: 0.25, stageThreshold: 7 };
