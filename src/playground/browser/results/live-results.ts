// Decides when to run and when to draw, so that results follow the typing and nothing flickers.
import { isFault } from "../../protocol.js";
import type { Setup } from "../../setup.js";
import type { PolicyPane } from "../editor/policy-pane.js";
import type { Sandbox } from "../sandbox.js";
import { Results } from "./results.js";
import { Runs, type Outcome } from "./runs.js";
import { ratioText } from "./scoreboard.js";

/** A change waits so long for another, with which it makes one run. */
const PAUSE_MS = 10;
/** Each run uses up a worker, and a new one takes about this long. So changes that come faster wait for the last. */
const BURST_MS = 115;
/** The old picture stays for so long while runs are missing. After that, the page shows those that it has. */
const PATIENCE_MS = 400;

export class LiveResults {
  readonly results = new Results();
  private readonly runs: Runs;
  private isHeld = false;
  private changedAt = -Infinity;
  private pause?: number;
  private patience?: number;
  private isOverdue = false;
  private shownOwn?: Outcome;
  /** The last ratio of the user's policy, and the case that it was of. */
  private previous?: { runs: object; ratio: string };

  constructor(
    sandbox: Sandbox,
    private readonly pane: PolicyPane,
    private readonly onRunning: (isRunning: boolean) => void,
  ) {
    this.runs = new Runs(sandbox, () => this.onRunsChange());
  }

  /** Without `code`, only the rivals run. */
  update(setup: Setup, code: string | undefined): void {
    document.body.dataset.state = "busy";
    const now = performance.now();
    const wait = now - this.changedAt < BURST_MS ? BURST_MS : PAUSE_MS;
    this.changedAt = now;
    clearTimeout(this.pause);
    this.pause = setTimeout(() => {
      this.pause = undefined;
      this.isHeld = code === undefined;
      this.runs.update(setup, code);
    }, wait);
  }

  private onRunsChange(): void {
    const { isBusy, isRunningOwn } = this.runs;
    this.onRunning(isRunningOwn);
    // A newer change is about to run, and a fault's line would be that of older code.
    if (this.pause !== undefined) return;
    if (isBusy && !this.isOverdue) {
      this.patience ??= setTimeout(() => {
        this.isOverdue = true;
        this.draw();
      }, PATIENCE_MS);
      return;
    }
    this.draw();
    if (isBusy) return;
    clearTimeout(this.patience);
    this.patience = undefined;
    this.isOverdue = false;
    document.body.dataset.state = "ready";
  }

  private draw(): void {
    const runs = this.runs.current;
    const { opened, refusal } = runs;
    if (refusal !== undefined) this.results.showRefusal(refusal);
    else if (opened) this.results.show(runs, opened, this.isHeld);
    else this.results.showOpening();
    this.drawStatus();
  }

  private drawStatus(): void {
    const runs = this.runs.current;
    const own = runs.opened && runs.own;
    if (own && own === this.shownOwn) return;
    this.shownOwn = own;
    this.pane.showLog(own?.logs);
    if (!own) return this.pane.showWaiting(this.whyNoOutcome());
    if (isFault(own)) return this.pane.showFault(own);
    const ratio = ratioText(own.ratio);
    this.pane.showRatio(ratio, this.previous?.runs === runs ? this.previous.ratio : undefined);
    this.previous = { runs, ratio };
  }

  private whyNoOutcome(): string {
    if (this.isHeld) return "Not run yet.";
    return this.runs.current.refusal === undefined ? "Running…" : "Not run, because the settings give no instance.";
  }
}
