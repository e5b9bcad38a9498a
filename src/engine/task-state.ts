/** A task goes through these in order. It may skip some, and goes back to Running after a pause, or to Ready after a failure. */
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
