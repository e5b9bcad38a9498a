// The frame of a job that takes a while: its button, its progress, and the way to stop it.
import { countText, messageOf } from "../../../base/errors.js";
import { element, type Child } from "../../../report/viewer/browser/dom.js";
import type { Fault, Progress } from "../../protocol.js";
import { asSentence, button } from "../ui.js";

export interface JobWords {
  readonly id: string;
  readonly start: string;
  /** What the progress counts. */
  readonly unit: string;
}

export type Work = (options: { signal: AbortSignal; onProgress: Progress }) => Promise<void>;

export class LongJob {
  /** One button starts and stops, so the focus is never lost. */
  readonly button: HTMLButtonElement;
  readonly progress: HTMLElement;
  private readonly bar: HTMLProgressElement;
  private readonly count = element("span", { className: "soft" });
  readonly message: HTMLElement;
  private running?: AbortController;
  /** The policy or the settings have changed since the last start. */
  private isOutdated = false;

  constructor(
    private readonly words: JobWords,
    private readonly work: Work,
    /** Called after the user has pressed Stop. */
    onStop?: () => void,
  ) {
    const press = (): void => {
      if (!this.running) return void this.start();
      this.stop("Stopped.");
      onStop?.();
    };
    this.button = button(words.start, press, "primary");
    this.button.id = `${words.id}-button`;
    this.bar = element("progress", { ariaLabel: `Progress of the ${words.id}` });
    this.progress = element("div", { className: "progress", hidden: true }, this.bar, this.count);
    this.message = element("p", { id: `${words.id}-message`, role: "status" });
  }

  stop(why: string): void {
    if (!this.running) return;
    this.running.abort();
    this.setRunning(undefined);
    this.say("soft", why);
  }

  /** The policy or the settings have changed. A failure, with its line, was of the old ones. */
  outdate(): void {
    this.isOutdated = true;
    if (this.message.className === "bad") this.message.replaceChildren();
  }

  sayFault({ message, line }: Fault): void {
    const place = line === undefined ? "" : ` at line ${line}`;
    this.sayFailure(element("strong", {}, `Your policy failed${place}.`), ` ${asSentence(message)}`);
  }

  private sayFailure(...content: Child[]): void {
    this.say("bad", ...content, this.isOutdated && " That was before your last change.");
  }

  private say(className: string, ...content: Child[]): void {
    this.message.className = className;
    this.message.replaceChildren(element("span", {}, ...content));
  }

  private async start(): Promise<void> {
    const controller = new AbortController();
    const { signal } = controller;
    this.setRunning(controller);
    this.isOutdated = false;
    this.message.replaceChildren();
    const onProgress: Progress = (done, total) => {
      if (signal.aborted) return;
      this.bar.max = total;
      this.bar.value = done;
      this.count.textContent = `${countText(done)} of ${countText(total)} ${this.words.unit}`;
    };
    try {
      await this.work({ signal, onProgress });
    } catch (error) {
      if (!signal.aborted) this.sayFailure(asSentence(messageOf(error)));
    }
    if (this.running === controller) this.setRunning(undefined);
  }

  private setRunning(controller: AbortController | undefined): void {
    this.running = controller;
    this.button.textContent = controller ? "Stop" : this.words.start;
    this.button.className = controller ? "" : "primary";
    this.progress.hidden = !controller;
    this.bar.removeAttribute("value");
    this.count.textContent = "";
  }
}
