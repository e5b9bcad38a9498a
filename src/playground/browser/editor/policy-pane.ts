// The user's policy: its editor, the code to start from, and how its last run went.
import { element, type Child } from "../../../report/viewer/browser/dom.js";
import { EXAMPLES } from "../../examples.js";
import type { Fault } from "../../protocol.js";
import type { Draft, Hold, Source } from "../sharing/storage.js";
import { asSentence, button } from "../ui.js";
import { Editor } from "./editor.js";
import { reference } from "./reference.js";

export interface PolicyEvents {
  onEdit(code: string): void;
  /** The user wants this code in place of the present one. */
  onStartFrom(source: Source): void;
  onAllow(): void;
  onShowEvent(): void;
  drafts(): readonly Draft[];
}

const FAULT_TITLES: Record<Fault["kind"], string> = {
  syntax: "Syntax error",
  exception: "Error",
  illegal: "Illegal decision",
  declined: "Declined",
  stopped: "Stopped",
};

const HOLD_REASONS: Record<Hold, string> = {
  link: "This code came with a link. Read it, then run it. It can reach neither this page nor the network.",
  crash: "The page ended while this code was running, or another tab is running it. So it waits for your click.",
};

export class PolicyPane {
  readonly root: HTMLElement;
  readonly editor: Editor;
  private shownHold?: Hold;
  private readonly gate = element("div", { id: "gate", role: "status" });
  private readonly status = element("div", { id: "status", role: "status" });
  private readonly log = element("pre", {
    id: "log",
    tabIndex: 0,
    ariaLabel: "What the policy has logged",
    hidden: true,
  });

  constructor(private readonly events: PolicyEvents) {
    const frame = element("div", { className: "editor" });
    this.editor = new Editor(frame, (code) => events.onEdit(code));
    const heading = element("header", {}, element("h2", {}, "Your policy"), this.startMenu());
    this.root = element(
      "section",
      { id: "policy", className: "card", ariaLabel: "Your policy" },
      heading,
      this.gate,
      frame,
      this.status,
      this.log,
      reference(),
    );
  }

  /** Asks for a click before the code runs, and says why. */
  hold(hold: Hold | undefined): void {
    // A screen reader would read the gate again at each edit.
    if (hold === this.shownHold) return;
    this.shownHold = hold;
    if (hold === undefined) return this.gate.replaceChildren();
    const allow = button("Run this code", () => this.events.onAllow(), "primary");
    this.gate.replaceChildren(element("p", {}, HOLD_REASONS[hold]), allow);
  }

  showRatio(ratio: string, before: string | undefined): void {
    const change = before !== undefined && before !== ratio ? ` Before your edit it was ${before}.` : "";
    this.setStatus("good", element("strong", {}, `Ratio ${ratio}.`), ` The schedule is valid.${change}`);
    this.editor.mark(undefined);
  }

  showFault(fault: Fault): void {
    const { kind, message, line, column, steps } = fault;
    const atLine = line === undefined ? "" : ` at line ${line}`;
    const atEvent = steps?.length ? `${atLine ? "," : " at"} event ${steps.length}` : "";
    this.setStatus(
      "bad",
      element("strong", {}, `${FAULT_TITLES[kind]}${atLine}${atEvent}.`),
      ` ${asSentence(message)} `,
      line !== undefined && button("Go to the line", () => this.editor.goTo(line, column), "link"),
      atEvent !== "" && button("Show the event", () => this.events.onShowEvent(), "link"),
    );
    this.editor.mark(fault);
  }

  showWaiting(text: string): void {
    this.setStatus("waiting", text);
    this.editor.mark(undefined);
  }

  showLog(lines: readonly string[] = []): void {
    this.log.hidden = lines.length === 0;
    this.log.textContent = lines.join("\n");
  }

  private setStatus(className: string, ...content: Child[]): void {
    this.status.className = className;
    this.status.replaceChildren(element("p", {}, ...content));
  }

  private startMenu(): HTMLElement {
    const list = element("div", { id: "starts", className: "menu" });
    const menu = element("details", { className: "dropdown" }, element("summary", {}, "Start from…"), list);
    const entry = (title: string, source: Source): HTMLElement =>
      button(title, () => {
        menu.open = false;
        menu.querySelector("summary")!.focus();
        this.events.onStartFrom(source);
      });
    const fill = (): void => {
      const drafts = this.events.drafts();
      list.replaceChildren(...EXAMPLES.map(({ title, code }) => entry(title, { code })));
      if (drafts.length > 0) list.append(element("h3", {}, "Your earlier edits"));
      list.append(...drafts.map((draft) => entry(draftTitle(draft), draft)));
    };
    menu.querySelector("summary")!.onclick = fill;
    return menu;
  }
}

function draftTitle({ code, hold, replacedAt }: Draft): string {
  const name = /\bname:\s*["'`](.{1,40}?)["'`]/.exec(code)?.[1] ?? "A policy";
  const date = new Date(replacedAt).toLocaleString([], { dateStyle: "medium", timeStyle: "short" });
  return `${name}${hold === "link" ? " (from a link)" : ""}, ${date}`;
}
