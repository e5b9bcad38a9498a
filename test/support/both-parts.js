import * as jobs from "#dist/playground/jobs/study";
import { isFault } from "#dist/playground/protocol";

/** The two parts of the playground's study in one thread, by the given build of its jobs. */
export async function study(input, onProgress, watch, { ownRuns, allRows } = jobs) {
  const own = await ownRuns(input, onProgress, watch);
  return isFault(own) ? own : allRows({ setup: input.setup, own }, onProgress);
}
