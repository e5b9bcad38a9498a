// What passes between the page and a worker, over a channel of their own.
import type { Step } from "../pictures.js";
import type { Stretch } from "../policy/watch.js";
import type { Jobs } from "../protocol.js";
import type { Setup } from "../setup.js";

/** The page's jobs, and one that gets a spare worker ready for the user's code. */
export interface WorkerJobs extends Jobs {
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
