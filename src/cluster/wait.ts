import { setTimeout as sleep } from "node:timers/promises";
import { InputError, messageOf, systemCode, type Warn } from "../base/errors.js";
import { countRuns } from "../scenario/plan.js";
import type { Study } from "../scenario/prepare.js";
import type { Jobs } from "../store/jobs.js";
import { JournalIndex } from "../store/journal-index.js";
import { isLocked } from "../store/lock.js";
import { isOpen, stageOf } from "../store/state.js";
import { queued } from "./client.js";

/** The controller is shared, and its manual asks for few calls. The folder is ours, and shows when all went well. */
export const PACE = { folderMs: 1000, firstMs: 30_000, laterMs: 60_000 };

/** A controller that restarts or fails over is back well within this many calls. */
const MOST_FAILURES = 30;

/** Returns once the study is merged, or none of the jobs is in the queue. Progress is in runs. */
export async function waitForJobs(
  { plan }: Study,
  dir: string,
  { arrays, merge }: Jobs,
  {
    onProgress,
    warn,
    pace = PACE,
  }: { onProgress: (done: number, total: number) => void; warn: Warn; pace?: typeof PACE },
): Promise<void> {
  const journal = new JournalIndex(dir, plan);
  for (let untilCall = pace.firstMs, failures = 0; ; untilCall -= pace.folderMs) {
    try {
      if (!isOpen(stageOf(dir)) && !isLocked(dir)) return;
      journal.refresh();
    } catch (error) {
      // The merge job replaces and removes what we are reading.
      if (!(error instanceof InputError) && !systemCode(error)) throw error;
    }
    onProgress(countRuns(plan) - journal.missing().runs, countRuns(plan));
    if (untilCall <= 0) {
      untilCall = pace.laterMs;
      try {
        if (queued([...arrays, merge!]).length === 0) return;
        failures = 0;
      } catch (error) {
        if (++failures === MOST_FAILURES) {
          throw new InputError(`${messageOf(error)}. The jobs go on; the same command waits again`);
        }
        if (failures === 1) warn(`${messageOf(error)}; still waiting`);
      }
    }
    await sleep(pace.folderMs);
  }
}
