// How a job tells the page when the user's code is running, so that only that can be taken for an endless loop.
import type { Step } from "../pictures.js";

export interface Stretch {
  /** The size of the instance. The more tasks, the longer the code may take. */
  readonly tasks: number;
  /** For the message, such as "in plan()" or "on replicate 3 with 8 processors". Absent while the module is loaded. */
  readonly place?: string;
}

export interface Watch {
  /** The user's code runs from now on. It is stopped unless the job soon says that it has got further. */
  enter(stretch: Stretch): void;
  leave(): void;
  /** The run has reached another event. It may be called as often as one likes. */
  beat(): void;
  /** For recordSteps(), so that the page knows the event at which the code hangs. */
  onAsk(steps: readonly Step[]): void;
  /** A line among the policy's output. */
  log(line: string): void;
  /** What the job would answer if it were stopped now. */
  interim(output: object): void;
}

/** For a job that runs outside the sandbox. */
export const UNWATCHED: Watch = { enter() {}, leave() {}, beat() {}, onAsk() {}, log() {}, interim() {} };
