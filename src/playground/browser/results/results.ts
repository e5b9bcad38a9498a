// Shows one case: its ratios, its graph, the stepper and the schedules. A task that is picked in one is picked in all.
import { plural } from "../../../base/errors.js";
import { element } from "../../../report/viewer/browser/dom.js";
import { Viewer } from "../../../report/viewer/browser/viewer.js";
import { isFault, type OpenedCase, type Result } from "../../protocol.js";
import { GraphView } from "../graph-view.js";
import { Stepper } from "../stepper.js";
import { asSentence, textList } from "../ui.js";
import type { CaseRuns } from "./runs.js";
import { scoreboard, type Entry } from "./scoreboard.js";

const FAILED_RUN = "failed run";
const EXPLANATION = "A ratio is the makespan over the bound, which no schedule can beat. The best is bold.";
const NAMESAKE = "Your policy has the name of a rival. A study, and the saved scenario, need another.";

export class Results {
  readonly answer: HTMLElement;
  readonly schedules: HTMLElement;
  private readonly title = element("h2", { id: "case" }, "Running the first simulations…");
  private readonly wait = element("p", { id: "wait", className: "caution", role: "status" });
  private readonly refusal = element("p", { id: "refusal", className: "bad", role: "alert" });
  private readonly table = element("div");
  private readonly warnings = element("div");
  private readonly graph: GraphView;
  private readonly stepper: Stepper;
  private readonly viewer: Viewer;
  private opened?: OpenedCase;
  private failedAt?: number;

  constructor() {
    const graphRoot = element("div", { id: "graph" });
    const stepperRoot = element("div", { id: "stepper" });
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
    this.schedules.append(stepperRoot, viewerRoot);

    const onPick = (task: number | undefined): void => {
      this.graph.pick(task);
      this.viewer.pick(task);
    };
    this.graph = new GraphView(graphRoot, { onPick });
    this.viewer = new Viewer(viewerRoot, { isCompact: true, onPick: (task) => this.graph.pick(task) });
    this.stepper = new Stepper(stepperRoot, {
      onPick,
      onStep: (at) => {
        this.viewer.setInstant(at?.time);
        this.graph.setStates(at?.states);
      },
    });
  }

  show(runs: CaseRuns, opened: OpenedCase, isHeld: boolean): void {
    this.explain("", "");
    if (opened !== this.opened) this.showCase(opened);
    const rivals = [...runs.rivals].map(([policy, outcome]) => ({ policy, isOwn: false, outcome: outcome ?? "running…" }));
    const own = ownEntry(runs, isHeld);
    const isNamesake = runs.rivals.has(own.policy);
    const clash = isNamesake ? [element("p", { id: "namesake", className: "caution small" }, NAMESAKE)] : [];
    this.table.replaceChildren(scoreboard(opened, [own, ...rivals]), ...clash);

    const ofRivals = [...runs.rivals.values()].filter((run): run is Result => !!run && !isFault(run));
    const ofOwn = runs.lastGood ? [drawnOwn(runs.lastGood, isNamesake, own.isStale)] : [];
    const results = [...ofOwn, ...ofRivals];
    const schedules = results.map(({ schedule }) => schedule);
    this.viewer.show({ ...opened.viewer, schedules });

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
    this.schedules.scrollIntoView({ block: "start" });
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
    this.title.replaceChildren(facts, " ", element("small", {}, instance));
    // An event of the old case means nothing in this one, and stepping fades the schedules after it.
    this.stepper.leave();
    this.graph.show(graph, viewer);
    this.warnings.replaceChildren(textList("notes", warnings.map(asSentence)));
  }
}

/** The stepper and the schedules must tell the user's run from a rival's of the same name. */
function drawnOwn(result: Result, isNamesake: boolean, isStale = false): Result {
  if (!isNamesake && !isStale) return result;
  const policy = isNamesake ? `${result.policy} (yours)` : result.policy;
  return { ...result, policy, schedule: { ...result.schedule, policy, ...(isStale && { remark: "last good run" }) } };
}

function ownEntry({ own, lastGood }: CaseRuns, isHeld: boolean): Entry {
  if (lastGood) return { policy: lastGood.policy, isOwn: true, outcome: lastGood, isStale: own !== lastGood };
  return { policy: "policy", isOwn: true, outcome: own ?? (isHeld ? "not run yet" : "running…") };
}
