// Gets a spare worker ready: its modules are set up, its case is made, and the code of a run has been compiled.
import { EXAMPLES } from "../examples.js";
import type { WorkerJobs } from "../worker/messages.js";
import { own } from "./own.js";

export async function warm({ setup }: WorkerJobs["warm"]["input"]): Promise<object> {
  if (setup) await own({ setup, code: EXAMPLES[0].code });
  return {};
}
