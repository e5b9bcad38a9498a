// Several schedules of one instance on one time axis, for `allot view` and for the playground.
import type { Declined, ViewerData } from "./data.js";
import { Details } from "./details.js";
import { element } from "./dom.js";
import { listenToPointers } from "./gestures.js";
import { Help } from "./help.js";
import { actionOf, isShortcut } from "./keys.js";
import { Panel } from "./panel.js";
import { State } from "./state.js";
import { Toolbar } from "./toolbar.js";
import type { View } from "./view.js";
import "./viewer.css";

export interface ViewerOptions {
  /** For a page that has more on it: low panels, and keys that act only while the viewer has the focus. */
  readonly isCompact?: boolean;
  /** Hears of each change of the picked task, except those made by pick(). */
  onPick?(task: number | undefined): void;
}

/** From this width on, the details have room beside the schedules. */
const WIDE = "(min-width: 60rem)";

export class Viewer {
  private readonly view: View;
  private readonly box: HTMLElement;
  private readonly clockNote = element("small", { className: "viewer-clock" });
  private readonly list = element("div", { className: "viewer-panels" });
  private readonly declined = element("div", { className: "viewer-declined" });
  private readonly toolbar: Toolbar;
  private readonly details: Details;
  private readonly help = new Help();
  private readonly wide = matchMedia(WIDE);
  private readonly panels: Panel[] = [];
  private state?: State;
  /** The picked task as the owner knows it. */
  private told?: number;
  private isFramePending = false;

  constructor(
    root: HTMLElement,
    private readonly options: ViewerOptions = {},
  ) {
    const isCompact = options.isCompact ?? false;
    this.view = { isCompact, change: (act) => this.change(act) };
    this.toolbar = new Toolbar(this.view, {
      onLeaveSearch: () => this.focusSchedule(),
      onHelp: () => this.help.toggle(),
    });
    this.details = new Details(this.view, () => this.focusSchedule());
    const schedules = element("div", { className: "viewer-schedules" }, this.clockNote, this.list, this.declined);
    const side = element("div", { className: "viewer-side" }, this.details.root, !isCompact && this.help.root);
    this.box = element(
      "div",
      { className: isCompact ? "viewer viewer-compact" : "viewer viewer-whole", hidden: true },
      this.toolbar.root,
      isCompact && this.help.root,
      element("div", { className: "viewer-body" }, schedules, side),
    );
    this.help.root.hidden = isCompact;
    root.append(this.box);

    const keyboard: GlobalEventHandlers = isCompact ? this.box : document;
    keyboard.addEventListener("keydown", (event) => this.onKey(event));
    this.wide.addEventListener("change", () => this.refresh());
    new ResizeObserver(() => this.requestFrame()).observe(this.list);
  }

  /** The zoom, the search and the picked task stay for as long as the instance does. */
  show(data: ViewerData): void {
    const state = new State(data, this.state);
    this.state = state;
    // Panels are used again, so that the focus stays and nothing flickers.
    for (const { root } of this.panels.splice(data.schedules.length)) root.remove();
    while (this.panels.length < data.schedules.length) this.addPanel();
    this.panels.forEach((panel, index) => panel.show(data.schedules[index], state));
    this.declined.replaceChildren(...(data.declined ?? []).map(declinedNote));
    this.clockNote.textContent = clockText(data);
    this.help.show(data);
    this.box.hidden = false;
    this.refresh();
  }

  pick(task?: number): void {
    this.change((state) => {
      if (task !== state.pickedTask) state.selectTask(task);
      this.told = state.pickedTask;
    });
  }

  /** Marks a time, which counts from the origin, and dims what lies after it. */
  setInstant(time?: number): void {
    this.change((state) => state.setInstant(time));
  }

  private addPanel(): void {
    const index = this.panels.length;
    const panel = new Panel(this.view.isCompact);
    panel.surface.addEventListener("focus", () => this.change((state) => (state.leader = index)));
    listenToPointers(panel, this.view, (y) => this.details.uncover(y));
    this.panels.push(panel);
    this.list.append(panel.root);
  }

  private focusSchedule(): void {
    this.panels[this.state?.leader ?? 0]?.surface.focus({ preventScroll: true });
  }

  private onKey(event: KeyboardEvent): void {
    if (event.target instanceof HTMLInputElement || !isShortcut(event)) return;
    const act = event.key === "/" ? (): void => this.toolbar.focusSearch() : actionOf(event.key);
    if (!act) return;
    event.preventDefault();
    this.change(act);
  }

  private change(act: (state: State) => void): void {
    if (!this.state) return;
    act(this.state);
    this.refresh();
  }

  /** Text follows the state at once, and the canvases with the next frame. */
  private refresh(): void {
    const { state } = this;
    if (!state) return;
    const isWide = !this.view.isCompact && this.wide.matches;
    this.box.classList.toggle("viewer-wide", isWide);
    this.toolbar.show(state);
    // Elsewhere the details lie over the schedules, and must not come and go under the pointer.
    this.details.show(state, isWide ? state.current : state.selected);
    this.requestFrame();
    if (this.told === state.pickedTask) return;
    this.told = state.pickedTask;
    this.options.onPick?.(this.told);
  }

  private requestFrame(): void {
    if (this.isFramePending) return;
    this.isFramePending = true;
    requestAnimationFrame(() => {
      this.isFramePending = false;
      this.details.fit();
      for (const panel of this.panels) panel.draw();
    });
  }
}

function clockText({ origin, tickAtOrigin }: ViewerData): string {
  if (tickAtOrigin === origin) return "";
  return `The axis and the details count time from ${origin}. The figures beside each policy count it from 0.`;
}

function declinedNote({ policy, reason }: Declined): HTMLElement {
  return element("p", {}, element("strong", {}, policy), ` gave no schedule: ${reason}`);
}
