// What passes between the page and a worker, over a channel of their own.
import type { Step } from "../pictures.js";
import type { Stretch } from "../policy/watch.js";
import type { Fault, Jobs, StudyRows } from "../protocol.js";
import type { Setup } from "../setup.js";

/** The page only passes them on. Their full type, in jobs/study.ts, would bring Node's types into the page. */
type OwnRuns = { readonly policy: string; readonly runs: readonly object[]; readonly warnings: readonly string[] };

/** The page's jobs, with the study in its two parts, and one that gets a spare worker ready for the user's code. */
export interface WorkerJobs extends Omit<Jobs, "study"> {
  ownRuns: { input: Jobs["study"]["input"]; output: OwnRuns | Fault };
  allRows: { input: { setup: Setup; own: OwnRuns }; output: StudyRows };
  warm: { input: { setup?: Setup }; output: object };
}

/** A worker has one at a time. */
export interface Request<Job extends keyof WorkerJobs = keyof WorkerJobs> {
  readonly job: Job;
  readonly input: WorkerJobs[Job]["input"];
}

/** What a worker says of its job, by kind. It ends with an answer or an error. */
export interface Reports {
  progress: { done: number; total: number };
  enter: Stretch;
  leave: null;
  /** The job has got further, and has nothing else to say. */
  beat: null;
  /** They replace the steps from the index `from` on. */
  steps: { from: number; steps: readonly Step[] };
  log: string;
  /** What the job would answer if it ended now. */
  interim: object;
  answer: object;
  error: string;
}

/** The content is JSON text, since the length of a text can be limited before the page has to read it. */
export type Envelope = [kind: keyof Reports, content: string];

/** What the page says to the frame. With "script" comes a port that it answers on, and with "start" the worker's. */
export type Order = { script: string } | { start: number } | { stop: number };

/** The ids of the two elements that hold the sandbox in the page. */
export const ELEMENTS = { frame: "sandbox-frame", script: "sandbox-script" };
