// Shows one case: its ratios, its graph, the stepper and the schedules. A task that is picked in one is picked in all.
import { sum } from "../../../base/arrays.js";
import { plural } from "../../../base/errors.js";
import { printable } from "../../../report/text/escape.js";
import { element } from "../../../report/viewer/browser/dom.js";
import { stylesOf } from "../../../report/figures/style.js";
import { Viewer } from "../../../report/viewer/browser/viewer.js";
import { isFault, type OpenedCase, type Result } from "../../protocol.js";
import { GraphView } from "../graph-view.js";
import { Stepper } from "../stepper.js";
import { asSentence, textList } from "../ui.js";
import type { CaseRuns } from "./runs.js";
import { resultOf, scoreboard, type Entry } from "./scoreboard.js";

const FAILED_RUN = "failed run";
const EXPLANATION = "A ratio is the makespan over the bound, which no schedule can beat. The best is bold.";
export const NAMESAKE = "Your policy has the name of a rival. A study, and the saved scenario, need another.";

export class Results {
  readonly answer: HTMLElement;
  readonly schedules: HTMLElement;
  private readonly title = element("h2", { id: "case" }, "Running the first simulations…");
  private readonly wait = element("p", { id: "wait", className: "caution", role: "status" });
  private readonly refusal = element("p", { id: "refusal", className: "bad", role: "alert" });
  private readonly table = element("div");
  private readonly warnings = element("div");
  private readonly stepperRoot = element("div", { id: "stepper" });
  private readonly graph: GraphView;
  private readonly stepper: Stepper;
  private readonly viewer: Viewer;
  private opened?: OpenedCase;
  /** The user's policy has the name of a rival. */
  isNamesake = false;
  private failedAt?: number;

  constructor() {
    const graphRoot = element("div", { id: "graph" });
    const viewerRoot = element("div", { id: "viewer" });
    const numbers = element("div", {}, this.table, element("p", { className: "soft small" }, EXPLANATION));
    this.answer = element(
      "section",
      { id: "answer", className: "card", ariaLabel: "Ratios and graph" },
      element("header", {}, this.title),
      this.wait,
      this.refusal,
      element("div", { className: "beside" }, numbers, graphRoot),
      this.warnings,
    );
    this.schedules = element("section", { id: "schedules", className: "card", ariaLabel: "Schedules" });
    this.schedules.append(this.stepperRoot, viewerRoot);

    const onPick = (task: number | undefined): void => {
      this.graph.pick(task);
      this.viewer.pick(task);
    };
    this.graph = new GraphView(graphRoot, { onPick });
    this.viewer = new Viewer(viewerRoot, { isCompact: true, onPick: (task) => this.graph.pick(task) });
    this.stepper = new Stepper(this.stepperRoot, {
      onPick,
      onStep: (at) => {
        // A failed run has no schedule, and a line across the last good one would contradict its events.
        this.viewer.setInstant(at?.policy === FAILED_RUN ? undefined : at?.time);
        this.graph.setStates(at?.states);
      },
    });
  }

  show(runs: CaseRuns, opened: OpenedCase, isHeld: boolean): void {
    this.explain("", "");
    if (opened !== this.opened) this.showCase(opened);
    const own = ownEntry(runs, isHeld);
    this.isNamesake = runs.rivals.has(own.policy);
    // The stepper and the schedules must tell the user's run from a rival's of the same name.
    const ownName = this.isNamesake ? `${own.policy} (yours)` : own.policy;
    const names = [ownName, ...runs.rivals.keys()];
    // As in the study's figure.
    const colours = stylesOf(names).map(({ colour }) => colour);
    const entries = [own, ...rivalEntries(runs)].map((entry, index) => ({ ...entry, colour: colours[index] }));
    const clash = this.isNamesake ? [element("p", { id: "namesake", className: "caution small" }, NAMESAKE)] : [];
    this.table.replaceChildren(scoreboard(opened, entries), ...clash);

    const results = entries.flatMap((entry, index) => drawn(entry, names[index]) ?? []);
    this.viewer.show({ ...opened.viewer, schedules: results.map(({ schedule }) => schedule) });

    const failedSteps = runs.own && isFault(runs.own) ? (runs.own.steps ?? []) : [];
    const failed = failedSteps.length > 0 ? [{ policy: FAILED_RUN, steps: failedSteps }] : [];
    this.failedAt = failedSteps.length - 1;
    this.stepper.show([...failed, ...results], opened.viewer);
  }

  showOpening(): void {
    this.explain(this.opened ? "Preparing the new instance…" : "", "");
  }

  showRefusal(message: string): void {
    const rest = this.opened ? " What you see is of the last settings that worked." : "";
    this.explain("", asSentence(message) + rest);
    if (!this.opened) this.title.textContent = "These settings give no instance";
  }

  showFailedEvent(): void {
    this.stepper.goTo(FAILED_RUN, this.failedAt ?? 0);
    // No further than it takes, so that the code stays in view beside it.
    this.stepperRoot.scrollIntoView({ block: "nearest" });
  }

  /** The pictures stay while there are no others, so they fade, and one of these messages says why. */
  private explain(wait: string, refusal: string): void {
    this.wait.textContent = wait;
    this.refusal.textContent = refusal;
    for (const part of [this.answer, this.schedules]) part.classList.toggle("is-of-old-case", wait + refusal !== "");
  }

  private showCase(opened: OpenedCase): void {
    const { instance, tasks, edges, viewer, graph, warnings } = opened;
    this.opened = opened;
    const facts = `${plural(tasks, "task")} and ${plural(edges, "edge")} on ${plural(viewer.processors, "processor")}`;
    const failures = viewer.failures ? `, with ${plural(sum(viewer.failures), "failed attempt")}` : "";
    this.title.replaceChildren(facts, failures, " ", element("small", {}, instance));
    // An event of the old case means nothing in this one, and stepping fades the schedules after it.
    this.stepper.leave();
    this.graph.show(graph, viewer);
    this.warnings.replaceChildren(textList("notes", warnings.map(asSentence)));
  }
}

function drawn(entry: Entry, policy: string): Result | undefined {
  const result = resultOf(entry);
  const remark = entry.isStale ? "last good run" : undefined;
  return result && { ...result, policy, schedule: { ...result.schedule, policy: printable(policy), colour: entry.colour!, remark } };
}

function rivalEntries({ rivals }: CaseRuns): Entry[] {
  return [...rivals].map(([policy, outcome]) => ({ policy, isOwn: false, outcome: outcome ?? "running…" }));
}

function ownEntry({ own, lastGood }: CaseRuns, isHeld: boolean): Entry {
  if (lastGood) return { policy: lastGood.policy, isOwn: true, outcome: lastGood, isStale: own !== lastGood };
  return { policy: "policy", isOwn: true, outcome: own ?? (isHeld ? "not run yet" : "running…") };
}
