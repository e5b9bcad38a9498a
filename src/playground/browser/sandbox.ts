// Where the page's jobs run: in a frame that can reach neither the page nor the network.
import { isFault, type Jobs } from "../protocol.js";
import type { Request, WorkerJobs } from "../worker/messages.js";
import { FrameLost } from "./frame.js";
import { Workers, type CallOptions } from "./workers.js";

export class Sandbox {
  private workers = new Workers();

  /** Rejects with an Error in plain words for a bad setup or file, and with the signal's reason if that stops it. */
  call<Job extends keyof Jobs>(
    job: Job,
    input: Jobs[Job]["input"],
    options: CallOptions<Jobs[Job]["output"]> = {},
  ): Promise<Jobs[Job]["output"]> {
    const given = options as CallOptions;
    const outcome =
      job === "study" ? this.study(input as Jobs["study"]["input"], given) : this.run({ job, input }, given);
    return outcome as Promise<Jobs[Job]["output"]>;
  }

  /** The rivals run in another worker than the user's code, which could otherwise change their rows. */
  private async study(input: Jobs["study"]["input"], options: CallOptions): Promise<object> {
    const outcome = (await this.run({ job: "ownRuns", input }, options)) as WorkerJobs["ownRuns"]["output"];
    if (isFault(outcome)) return outcome;
    return this.run({ job: "allRows", input: { setup: input.setup, own: outcome } }, options);
  }

  /** A policy that uses up the memory takes the frame with it. The jobs that it has interrupted get a new one. */
  private async run(request: Request, options: CallOptions): Promise<object> {
    const attempt = (): Promise<object> => {
      if (this.workers.isLost) this.workers = new Workers();
      return this.workers.run(request, options);
    };
    return attempt().catch((error) => (error instanceof FrameLost ? attempt() : Promise.reject(error)));
  }
}
