// A policy: the job that arrived first is served first.
import { jobQueue } from "./job-queue.mjs";

export default jobQueue("first-come", (job) => job.arrival);
