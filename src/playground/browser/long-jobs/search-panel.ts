// Searches for an instance on which the user's policy does badly, and has the page open it.
import { element } from "../../../report/viewer/browser/dom.js";
import { isFault, type Fault, type Find } from "../../protocol.js";
import type { InstanceFile, Setup } from "../../setup.js";
import { caseKey } from "../results/runs.js";
import { ratioText } from "../results/scoreboard.js";
import type { Sandbox } from "../sandbox.js";
import { LongJob, type Work } from "./long-job.js";

const PLAN =
  "A search changes a small instance step by step, to raise your policy's ratio. Then the page opens what it has found.";

export class SearchPanel {
  readonly root: HTMLElement;
  private readonly job = new LongJob(
    { id: "search", start: "Find its worst case", unit: "steps" },
    (options) => this.run(options),
    () => this.bestSoFar && this.open(this.bestSoFar),
  );
  private bestSoFar?: Find;
  private input!: { setup: Setup; code: string };
  private key?: string;

  constructor(
    private readonly sandbox: Sandbox,
    private readonly onFind: (file: InstanceFile, summary: string) => void,
  ) {
    this.root = element(
      "section",
      { id: "worst-case", className: "card", ariaLabel: "Worst case" },
      element("header", {}, element("h2", {}, "How bad can it get?"), this.job.button),
      element("p", { className: "soft" }, PLAN),
      this.job.progress,
      this.job.message,
    );
  }

  update(setup: Setup, code: string, isHeld: boolean): void {
    // A search has no rivals and no replicates, so those may change while it runs.
    const key = JSON.stringify([caseKey(setup), code, isHeld]);
    if (key !== this.key) {
      this.job.stop("Stopped, because the policy or the settings have changed.");
      this.job.outdate();
    }
    this.key = key;
    this.input = { setup, code };
    this.job.button.disabled = isHeld;
  }

  private async run(options: Parameters<Work>[0]): Promise<void> {
    this.bestSoFar = undefined;
    const onInterim = (find: Find | Fault): void => {
      if (!isFault(find)) this.bestSoFar = find;
    };
    const find = await this.sandbox.call("search", this.input, { ...options, onInterim });
    if (isFault(find)) this.job.sayFault(find);
    else this.open(find);
  }

  private open(find: Find): void {
    // Opening the find changes the settings, which must not count as a reason to stop.
    this.job.stop("");
    this.onFind(find.file, summaryOf(find));
  }
}

function summaryOf({ ratio }: Find): string {
  if (ratio === undefined) return "The search has found this instance, on which your policy failed.";
  return `The search has found this instance, on which your policy had a ratio of ${ratioText(ratio)}. Worse ones may exist.`;
}
