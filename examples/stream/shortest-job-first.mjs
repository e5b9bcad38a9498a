// A policy: the job with the least work is served first. A job states its work when it arrives.
import { jobQueue } from "./job-queue.mjs";

export default jobQueue("shortest-job-first", (job) => job.work);
