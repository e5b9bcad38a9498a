import type { Watch } from "../policy/watch.js";
import type { Progress } from "../protocol.js";
import type { Request, WorkerJobs } from "./messages.js";

type Runner<Job extends keyof WorkerJobs> = (
  input: WorkerJobs[Job]["input"],
  onProgress: Progress,
  watch: Watch,
) => Promise<WorkerJobs[Job]["output"]>;

/** A worker sets up only the modules of the jobs that it gets, so that a fresh one starts quickly. */
const JOBS: { readonly [Job in keyof WorkerJobs]: () => Promise<Runner<Job>> } = {
  read: async () => (await import("../jobs/read.js")).read,
  open: async () => (await import("../jobs/open.js")).open,
  rival: async () => (await import("../jobs/rival.js")).rival,
  own: async () => (await import("../jobs/own.js")).own,
  ownRuns: async () => (await import("../jobs/study.js")).ownRuns,
  allRows: async () => (await import("../jobs/study.js")).allRows as Runner<"allRows">,
  judge: async () => (await import("../jobs/judge.js")).judge,
  search: async () => (await import("../jobs/search.js")).search,
  warm: async () => (await import("../jobs/warm.js")).warm,
};

export async function runJob<Job extends keyof WorkerJobs>(
  { job, input }: Request<Job>,
  onProgress: Progress,
  watch: Watch,
): Promise<WorkerJobs[Job]["output"]> {
  const run: Runner<Job> = await JOBS[job]();
  return run(input, onProgress, watch);
}
