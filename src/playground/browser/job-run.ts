// Follows one job in one worker, from the request to the answer.
import type { Step } from "../pictures.js";
import { timeText } from "../policy/time-text.js";
import type { Stretch } from "../policy/watch.js";
import type { Fault, Progress } from "../protocol.js";
import type { Envelope, Reports, Request } from "../worker/messages.js";
import { isWellFormed } from "../worker/shapes.js";
import type { Line } from "./frame.js";

export interface Listeners<Output = object> {
  readonly onProgress?: Progress;
  /** Gets a search's best find so far, which is all that is left of one that is stopped. */
  readonly onInterim?: (output: Output) => void;
}

/** How long the user's code may take to get to the next event. Planning takes longer the more tasks there are. */
const PATIENCE = { ms: 2000, msPerTask: 10 };

/** Silence is counted in ticks, so that a page which was busy or asleep does not blame the code. */
const TICK_MS = 200;

const GARBLED: Fault = {
  kind: "exception",
  message: "Its result is garbled. Does it change one of JavaScript's built-in objects, which Allot uses too?",
};

export class JobRun {
  readonly outcome: Promise<object>;
  private resolve!: (output: object) => void;
  private reject!: (reason: unknown) => void;
  private readonly timer: number;
  /** While the user's code is running. */
  private stretch?: Stretch;
  private silentMs = 0;
  private readonly steps: Step[] = [];
  private readonly logs: string[] = [];

  constructor(
    private readonly line: Line,
    private readonly request: Request,
    private readonly listeners: Listeners = {},
  ) {
    const outcome = new Promise<object>((resolve, reject) => {
      this.resolve = resolve;
      this.reject = reject;
    });
    this.outcome = outcome.finally(() => clearInterval(this.timer));
    this.timer = setInterval(() => this.tick(), TICK_MS);
    line.port.onmessage = ({ data }: MessageEvent<Envelope>) => this.receive(data);
    line.port.postMessage(request);
  }

  /** The worker is left as it is. */
  abandon(reason: unknown): void {
    this.line.port.onmessage = null;
    this.reject(reason);
  }

  private end(output: object): void {
    this.line.port.onmessage = null;
    this.resolve(this.logs.length > 0 ? { ...output, logs: this.logs } : output);
  }

  private receive([kind, text]: Envelope): void {
    const content: unknown = JSON.parse(text);
    const { job, input } = this.request;
    if ("code" in input && !isWellFormed(job, kind, content)) return this.end(GARBLED);
    // An endless loop may well print.
    if (kind !== "log") this.silentMs = 0;
    (this.handlers[kind] as (content: unknown) => void)(content);
  }

  private readonly handlers: { [Kind in keyof Reports]: (content: Reports[Kind]) => void } = {
    progress: ({ done, total }) => this.listeners.onProgress?.(done, total),
    enter: (stretch) => (this.stretch = stretch),
    leave: () => (this.stretch = undefined),
    beat: () => {},
    steps: ({ from, steps }) => this.steps.splice(from, Infinity, ...steps),
    log: (line) => this.logs.push(line),
    interim: (output) => this.listeners.onInterim?.(output),
    answer: (output) => this.end(output),
    error: (message) => this.abandon(new Error(message)),
  };

  private tick(): void {
    const { lost } = this.line;
    if (lost.aborted) return this.stretch ? this.end(this.crashed(this.stretch)) : this.abandon(lost.reason);
    if (!this.stretch) return;
    this.silentMs += TICK_MS;
    if (this.silentMs > PATIENCE.ms + PATIENCE.msPerTask * this.stretch.tasks) this.end(this.stopped(this.stretch));
  }

  private stopped(stretch: Stretch): Fault {
    const seconds = Math.round(this.silentMs / 1000);
    // Only decide() cannot wait for a promise.
    const cause = this.steps.length > 0 ? "an endless loop" : "an endless loop, or a promise that never settles";
    return this.fault(`It was stopped after ${seconds} s ${this.placeIn(stretch)}. Is there ${cause}?`);
  }

  private crashed(stretch: Stretch): Fault {
    return this.fault(`It has crashed ${this.placeIn(stretch)}. Does it fill the memory, as an endless loop can?`);
  }

  private placeIn({ place = "before plan() was called" }: Stretch): string {
    const last = this.steps.at(-1);
    return last ? `in the decision at time ${timeText(last.time)}` : place;
  }

  private fault(message: string): Fault {
    return { kind: "stopped", message, ...(this.steps.length > 0 && { steps: this.steps }) };
  }
}
