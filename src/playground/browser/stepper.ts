// A bar that steps through a run, with what is known at each event below it.
import { plural } from "../../base/errors.js";
import { shorten } from "../../report/text/escape.js";
import type { ViewerData } from "../../report/viewer/browser/data.js";
import { element } from "../../report/viewer/browser/dom.js";
import { checkedSteps, finite } from "../checked-steps.js";
import type { TaskStatus } from "../pictures.js";
import { countEvents, countPlaces, tell, type SteppedRun } from "../step-words.js";
import { StepFacts } from "./step-facts.js";
import "./stepper.css";
import { shape } from "./svg.js";

export interface StepShown {
  readonly policy: string;
  /** Counted from the origin, as the viewer's times are. */
  readonly time: number;
  /** By task. Absent in a run that was too long to be kept whole. */
  readonly states?: readonly TaskStatus[];
}

export interface StepperOptions {
  /** Called without an argument when stepping ends. */
  onStep(at?: StepShown): void;
  onPick(task: number): void;
}

/** A place beyond every run's last, so that it stays the last through edits. */
const LAST = Infinity;
const POLICY_CHARACTERS = 40;

const ICONS = {
  first: "M3 3h2v10H3zM13 3v10L6 8z",
  previous: "M11.5 3v10L4 8z",
  next: "M4.5 3v10L12 8z",
  last: "M11 3h2v10h-2zM3 3v10l7-5z",
  leave: "M4.2 3 8 6.8 11.8 3 13 4.2 9.2 8l3.8 3.8-1.2 1.2L8 9.2 4.2 13 3 11.8 6.8 8 3 4.2z",
};

export class Stepper {
  private runs: readonly SteppedRun[] = [];
  private data?: ViewerData;
  /** The run that is shown, with its steps checked. */
  private run?: SteppedRun;
  /** These two are what the user has asked for. They outlast an edit that cannot give it. */
  private wantedPolicy?: string;
  private wantedPlace?: number;
  private isStepping = false;

  private readonly policies = element("select", { className: "stepper-policy", ariaLabel: "Run to step through" });
  private readonly slider = element("input", { className: "stepper-slider", type: "range", ariaLabel: "Event" });
  private readonly title = element("output", { className: "stepper-title" });
  private readonly buttons = {
    first: button("first", "First event", () => this.moveTo(0)),
    previous: button("previous", "Previous event", () => this.moveBy(-1)),
    next: button("next", "Next event", () => this.moveBy(1)),
    last: button("last", "End of the run", () => this.moveTo(LAST)),
    leave: button("leave", "Stop stepping", () => this.moveTo(undefined)),
  };
  private readonly facts = new StepFacts((task) => this.options.onPick(task));

  constructor(
    root: HTMLElement,
    private readonly options: StepperOptions,
  ) {
    const { first, previous, next, last, leave } = this.buttons;
    const controls = [this.policies, first, previous, next, last, this.slider, this.title, leave];
    const bar = element("div", { className: "stepper-bar" }, ...controls);
    const frame = element("div", { className: "stepper", role: "group", ariaLabel: "Step through a run" });
    frame.append(bar, this.facts.element);
    root.append(frame);
    frame.onkeydown = (event) => this.onKey(event);
    this.policies.onchange = () => this.choose(this.policies.selectedIndex);
    this.slider.oninput = () => this.moveTo(this.slider.valueAsNumber);
    // A click on the knob changes no value, and should still begin.
    this.slider.onclick = () => this.moveTo(this.wantedPlace ?? 0);
    this.render();
  }

  /** Each run needs a name of its own. It keeps the policy and the place as far as the new runs have them. */
  show(runs: readonly SteppedRun[], data: ViewerData): void {
    this.runs = runs;
    this.data = data;
    const names = runs.map(({ policy }) => shorten(String(policy), POLICY_CHARACTERS));
    const isSame = (name: string, index: number): boolean => this.policies.options[index]?.textContent === name;
    // To replace the options would close the list under a user who has it open.
    if (names.length !== this.policies.length || !names.every(isSame)) {
      this.policies.replaceChildren(...names.map((name) => element("option", {}, name)));
    }
    this.load();
  }

  /** `step` is an index into that run's steps. Nothing happens if there is no such policy. */
  goTo(policy: string, step: number): void {
    const index = this.runs.findIndex((run) => run.policy === policy);
    if (index < 0) return;
    this.wantedPlace = Math.max(0, Math.floor(step) || 0);
    this.choose(index);
  }

  /** Ends stepping. */
  leave(): void {
    this.moveTo(undefined);
  }

  private get lastPlace(): number {
    return this.run ? countPlaces(this.run) - 1 : -1;
  }

  /** Undefined unless it is stepping. */
  private get place(): number | undefined {
    if (this.wantedPlace === undefined || this.lastPlace < 0) return undefined;
    return Math.min(this.wantedPlace, this.lastPlace);
  }

  private choose(index: number): void {
    this.wantedPolicy = this.runs[index].policy;
    this.load();
  }

  private load(): void {
    const wanted = this.runs.findIndex(({ policy }) => policy === this.wantedPolicy);
    const index = Math.max(0, wanted);
    const sent = this.runs.at(index);
    this.policies.selectedIndex = index;
    this.run = sent && {
      policy: sent.policy,
      steps: checkedSteps(sent.steps, this.data!.ids.length),
      makespan: finite(sent.makespan),
    };
    this.render();
  }

  private moveBy(offset: number): void {
    const { place } = this;
    const next = place === undefined ? 0 : place + offset;
    if (next >= 0 && next <= this.lastPlace) this.moveTo(next);
  }

  private moveTo(place: number | undefined): void {
    if (place === this.wantedPlace) return;
    this.wantedPlace = place;
    this.render();
  }

  private onKey(event: KeyboardEvent): void {
    if (event.altKey || event.ctrlKey || event.metaKey || event.shiftKey) return;
    if (event.target === this.policies && event.key !== "Escape") return;
    if (event.key === "ArrowLeft") this.moveBy(-1);
    else if (event.key === "ArrowRight") this.moveBy(1);
    else if (event.key === "Home") this.moveTo(0);
    else if (event.key === "End") this.moveTo(LAST);
    else if (event.key === "Escape" && this.isStepping) this.leave();
    else return;
    event.preventDefault();
  }

  private render(): void {
    const { run, data, place } = this;
    const wasStepping = this.isStepping;
    this.isStepping = place !== undefined;
    const told = place === undefined ? undefined : tell(run!, place, { ...data!, tasks: data!.ids.length });
    this.renderBar(told?.title ?? this.invitation());
    // The name that has the focus is about to go, and the keys should go on working.
    if (this.facts.element.contains(document.activeElement)) this.slider.focus({ preventScroll: true });
    this.facts.show(told?.facts ?? [], data?.ids ?? []);
    if (told) {
      const time = Math.max(0, told.time - data!.origin);
      this.options.onStep({ policy: run!.policy, time, states: told.states });
    } else if (wasStepping) {
      this.options.onStep();
    }
  }

  private invitation(): string {
    return this.lastPlace < 0 ? "No run to step through" : `Step through ${plural(countEvents(this.run!), "event")}`;
  }

  private renderBar(title: string): void {
    const { place, lastPlace, buttons, slider } = this;
    const isEmpty = lastPlace < 0;
    this.title.textContent = title;
    this.title.title = title;
    this.policies.disabled = this.runs.length === 0;
    slider.disabled = isEmpty;
    slider.max = String(Math.max(0, lastPlace));
    slider.value = String(place ?? 0);
    slider.ariaValueText = title;
    // A disabled button would lose the focus, and with it the keys.
    buttons.first.ariaDisabled = String(isEmpty || place === 0);
    buttons.previous.ariaDisabled = String(!place);
    buttons.next.ariaDisabled = String(isEmpty || place === lastPlace);
    buttons.last.ariaDisabled = String(isEmpty || place === lastPlace);
    buttons.leave.ariaDisabled = String(place === undefined);
  }
}

function button(icon: keyof typeof ICONS, label: string, act: () => void): HTMLButtonElement {
  const picture = shape("svg", { viewBox: "0 0 16 16", "aria-hidden": "true" }, shape("path", { d: ICONS[icon] }));
  const className = `stepper-button stepper-${icon}`;
  const made = element("button", { type: "button", className, title: label, ariaLabel: label }, picture);
  made.onclick = () => {
    if (made.ariaDisabled !== "true") act();
  };
  return made;
}
