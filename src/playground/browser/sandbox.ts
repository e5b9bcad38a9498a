// Where the page's jobs run: in a frame that can reach neither the page nor the network.
import type { Jobs } from "../protocol.js";
import type { Request } from "../worker/messages.js";
import { FrameLost } from "./frame.js";
import { Workers, type CallOptions } from "./workers.js";

export class Sandbox {
  private workers = new Workers();

  /** Rejects with an Error in plain words for a bad setup or file, and with the signal's reason if that stops it. */
  async call<Job extends keyof Jobs>(
    job: Job,
    input: Jobs[Job]["input"],
    options: CallOptions<Jobs[Job]["output"]> = {},
  ): Promise<Jobs[Job]["output"]> {
    const attempt = (): Promise<object> => this.run({ job, input }, options as CallOptions);
    // A policy that uses up the memory takes the frame with it. The jobs that it has interrupted get a new one.
    const output = await attempt().catch((error) => (error instanceof FrameLost ? attempt() : Promise.reject(error)));
    return output as Jobs[Job]["output"];
  }

  private run(request: Request, options: CallOptions): Promise<object> {
    if (this.workers.isLost) this.workers = new Workers();
    return this.workers.run(request, options);
  }
}
