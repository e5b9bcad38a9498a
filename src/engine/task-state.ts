/** A task goes through these in order. It may skip some, and may go back from Paused to Running. */
export const TaskState = {
  /** A predecessor has not finished. */
  Blocked: 0,
  /** It waits only for its release. */
  Unreleased: 1,
  Ready: 2,
  Running: 3,
  /** It holds no processor, and keeps its other resources. */
  Paused: 4,
  Finished: 5,
} as const;
