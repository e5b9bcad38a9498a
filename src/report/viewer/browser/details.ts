// What is known of the picked attempt and its task, as text.
import { plural } from "../../../base/errors.js";
import type { ViewerData } from "./data.js";
import { element, type Child } from "./dom.js";
import { fillWith } from "./long-list.js";
import { timeText } from "./numbers.js";
import type { State } from "./state.js";
import { pieceTables, timesTable } from "./times.js";
import type { View } from "./view.js";

const INVITATION = "Point at a task, search for one, or press n.";
/** In pixels, between a clicked task and the details. */
const CLEARANCE = 48;

export class Details {
  private readonly text = element("div", { id: "details", tabIndex: -1, ariaLive: "polite" });
  private readonly close = element(
    "button",
    {
      type: "button",
      className: "viewer-close",
      title: "Close the details (Esc)",
      ariaLabel: "Close the details",
      onclick: () => this.view.change((state) => state.select(undefined)),
    },
    "×",
  );
  readonly root = element("div", { className: "viewer-details" }, this.close, this.text);
  /** The width that the table of times was last fitted to. */
  private fittedWidth?: number;
  private shown?: { readonly state: State; readonly attempt?: number };

  constructor(
    private readonly view: View,
    private readonly onClose: () => void,
  ) {}

  show(state: State, attempt: number | undefined): void {
    const { root, text, shown } = this;
    root.classList.toggle("viewer-picked", state.selected !== undefined);
    if (shown?.state === state && shown.attempt === attempt) return;
    this.shown = { state, attempt };
    this.fittedWidth = undefined;
    const hadFocus = root.contains(document.activeElement);
    const parts = attempt === undefined ? [INVITATION] : this.describe(state, attempt);
    text.replaceChildren(element("div", {}, ...parts));
    if (shown?.attempt !== attempt) text.scrollTop = 0;
    // The button that had the focus is gone, and the keys would be lost with it.
    if (!hadFocus) return;
    if (attempt === undefined) this.onClose();
    else text.focus({ preventScroll: true });
  }

  /** Where the table of times is too wide, each policy's name gets a line of its own. */
  fit(): void {
    const times = this.text.querySelector(".viewer-times");
    if (!times || times.clientWidth === this.fittedWidth) return;
    this.fittedWidth = times.clientWidth;
    times.classList.remove("viewer-stacked");
    times.classList.toggle("viewer-stacked", times.scrollWidth > times.clientWidth);
  }

  /** Where the details lie over the schedules, scrolls what is at height `y` of the window out from under them. */
  uncover(y: number): void {
    this.fit();
    const { top, height } = this.root.getBoundingClientRect();
    const isBeside = this.root.closest(".viewer-wide") !== null;
    if (height > 0 && !isBeside && y > top) scrollBy(0, y + CLEARANCE - top);
  }

  private describe(state: State, attempt: number): Child[] {
    const { data, successors, attempts } = state;
    const task = attempts.taskOf(attempt);
    const own = attempts.allOf(task);
    const isRetried = own.length > 1;
    const outcome = attempts.hasFailed(attempt) ? "failed" : "succeeded";
    const which = `attempt ${attempts.numberOf(attempt)} of ${own.length}, ${outcome}`;
    const before = data.predecessors[task].map((other) => attempts.lastOf(other));
    const after = successors[task].map((other) => attempts.firstOf(other));
    const nameOf = (other: number): string => data.ids[attempts.taskOf(other)];
    return [
      element("h2", {}, data.ids[task], isRetried && " ", isRetried && element("small", {}, which)),
      fact("Kind", data.kinds?.[task]),
      fact("Time", speedText(data.times[task])),
      fact(isRetried ? "LP duration of all attempts" : "LP duration", timeText(data.lpDurations[task], 5)),
      fact("Limits", data.limits?.[task]),
      fact("Demands", data.demands?.[task]),
      timesTable(state, attempt),
      isRetried && this.links("Attempts", own, (other) => String(attempts.numberOf(other))),
      this.links("Predecessors", before, nameOf),
      this.links("Successors", after, nameOf),
      ...pieceTables(state, attempt),
    ];
  }

  /** A button for each of some attempts. */
  private links(title: string, attempts: readonly number[], textOf: (attempt: number) => string): HTMLElement {
    const list = element("span", { className: "viewer-links" }, attempts.length === 0 && "none");
    const more = fillWith(list, attempts, (attempt) => {
      const onclick = (): void => this.view.change((state) => state.select(attempt));
      return element("button", { type: "button", onclick }, textOf(attempt));
    });
    return element("p", {}, term(title), list, more);
  }
}

/** Such as "100 on 1 processor, and at best 20 on 8 processors". */
function speedText(times: ViewerData["times"][number]): string {
  return times.map(([size, time]) => `${timeText(time, 5)} on ${plural(size, "processor")}`).join(", and at best ");
}

function term(title: string): HTMLElement {
  return element("span", { className: "viewer-term" }, `${title}: `);
}

function fact(title: string, text: string | undefined): Child {
  return text ? element("p", {}, term(title), text) : undefined;
}
