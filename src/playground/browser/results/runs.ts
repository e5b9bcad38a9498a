// Keeps the runs of the shown case up to date, and repeats only those that a change has outdated.
import { messageOf } from "../../../base/errors.js";
import { isFault, type Fault, type OpenedCase, type Result } from "../../protocol.js";
import type { Setup } from "../../setup.js";
import type { Sandbox } from "../sandbox.js";

export type Outcome = Result | Fault;

/** One case, and what has been run on it so far. */
export class CaseRuns {
  opened?: OpenedCase;
  /** Why the settings give no case. */
  refusal?: string;
  /** A rival that is still running has an entry without a value. */
  readonly rivals = new Map<string, Outcome | undefined>();
  /** Of the present code. */
  own?: Outcome;
  /** Of the last code that gave a schedule. */
  lastGood?: Result;
}

/** Two setups with the same key have the same case. */
export function caseKey(setup: Setup): string {
  return JSON.stringify({ ...setup, rivals: undefined, replicates: undefined });
}

export class Runs {
  current = new CaseRuns();
  private key?: string;
  private code?: string;
  private opening?: AbortController;
  private ownRun?: AbortController;
  private readonly rivalRuns = new Map<string, AbortController>();

  constructor(
    private readonly sandbox: Sandbox,
    private readonly onChange: () => void,
  ) {}

  get isRunningOwn(): boolean {
    return this.code !== undefined && this.current.own === undefined;
  }

  get isBusy(): boolean {
    const { opened, refusal, rivals } = this.current;
    if (refusal !== undefined) return false;
    return !opened || this.isRunningOwn || [...rivals.values()].includes(undefined);
  }

  /** Without `code`, only the rivals run. */
  update(setup: Setup, code: string | undefined): void {
    const key = caseKey(setup);
    const isNewCase = key !== this.key;
    this.key = key;
    if (isNewCase) this.openCase(setup);
    if (isNewCase || code !== this.code) this.runOwn(setup, code);
    this.runRivals(setup);
    this.onChange();
  }

  private openCase(setup: Setup): void {
    for (const run of [this.opening, ...this.rivalRuns.values()]) run?.abort();
    this.rivalRuns.clear();
    const runs = new CaseRuns();
    this.current = runs;
    this.opening = this.start(
      (signal) => this.sandbox.call("open", { setup }, { signal }),
      (opened) => (runs.opened = opened),
      (message) => (runs.refusal = message),
    );
  }

  private runOwn(setup: Setup, code: string | undefined): void {
    const runs = this.current;
    this.ownRun?.abort();
    this.code = code;
    runs.own = undefined;
    if (code === undefined) {
      runs.lastGood = undefined;
      return;
    }
    this.ownRun = this.start(
      (signal) => this.sandbox.call("own", { setup, code }, { signal }),
      (outcome) => {
        runs.own = outcome;
        if (!isFault(outcome)) runs.lastGood = outcome;
      },
      (message) => (runs.own = { kind: "exception", message }),
    );
  }

  private runRivals(setup: Setup): void {
    const { rivals } = this.current;
    for (const [policy, run] of this.rivalRuns) {
      if (setup.rivals.includes(policy)) continue;
      run.abort();
      this.rivalRuns.delete(policy);
      rivals.delete(policy);
    }
    for (const policy of setup.rivals) {
      if (rivals.has(policy)) continue;
      rivals.set(policy, undefined);
      const run = this.start(
        (signal) => this.sandbox.call("rival", { setup, policy }, { signal }),
        (outcome) => rivals.set(policy, outcome),
        (message) => rivals.set(policy, { kind: "exception", message }),
      );
      this.rivalRuns.set(policy, run);
    }
  }

  /** An answer that comes after its job was aborted is dropped. */
  private start<Output>(
    job: (signal: AbortSignal) => Promise<Output>,
    onOutput: (output: Output) => void,
    onError: (message: string) => void,
  ): AbortController {
    const controller = new AbortController();
    const settle = (store: () => void): void => {
      if (controller.signal.aborted) return;
      store();
      this.onChange();
    };
    job(controller.signal).then(
      (output) => settle(() => onOutput(output)),
      (error) => settle(() => onError(messageOf(error))),
    );
    return controller;
  }
}
