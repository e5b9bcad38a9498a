// Runs the small study, and shows its figure and its verdicts.
import { plural } from "../../../base/errors.js";
import { element } from "../../../report/viewer/browser/dom.js";
import { RANGES } from "../../choices.js";
import { isFault, type StudyAnswer, type StudyRows, type TextTable } from "../../protocol.js";
import { machinesOf, type Setup } from "../../setup.js";
import { NumberInput } from "../controls/number-input.js";
import type { Sandbox } from "../sandbox.js";
import { asSentence, button, download, field, textList } from "../ui.js";
import { LongJob, type Work } from "./long-job.js";

const OUTDATED = "The policy or the settings have changed since this study. Run it again to bring it up to date.";

export class StudyPanel {
  readonly root: HTMLElement;
  private readonly job = new LongJob({ id: "study", start: "Run a study", unit: "runs" }, (options) =>
    this.run(options),
  );
  private readonly replicates: NumberInput;
  private readonly complaint = element("p", { id: "study-complaint", className: "bad", role: "alert" });
  private readonly plan = element("p", { className: "soft" });
  private readonly outdated = element("p", { id: "outdated", className: "caution", hidden: true }, OUTDATED);
  private readonly answer = element("div", { id: "study-answer" });
  private input!: { setup: Setup; code: string };
  /** The present input, and that of the study that is shown, as text. */
  private key?: string;
  private shownFor?: string;

  constructor(
    private readonly sandbox: Sandbox,
    onReplicates: (count: number) => void,
  ) {
    this.replicates = new NumberInput("replicates", "The number of replicates", {
      onValue: onReplicates,
      onComplaint: (complaint) => (this.complaint.textContent = complaint),
    });
    const actions = [field("Replicates", this.replicates.input, "short inline"), this.job.button];
    this.root = element(
      "section",
      { id: "study", className: "card", ariaLabel: "Study" },
      element("header", {}, element("h2", {}, "Is it better?"), element("div", { className: "row" }, ...actions)),
      this.complaint,
      this.plan,
      this.job.progress,
      this.job.message,
      this.outdated,
      this.answer,
    );
  }

  update(setup: Setup, code: string, isHeld: boolean): void {
    this.input = { setup, code };
    const key = JSON.stringify(this.input);
    if (key !== this.key) this.job.outdate();
    this.key = key;
    this.job.button.disabled = isHeld;
    if (isHeld) this.job.stop("Stopped.");
    this.replicates.show(setup.replicates, RANGES.replicates);
    this.plan.textContent = planOf(setup);
    this.markIfOutdated();
  }

  private async run({ signal, onProgress }: Parameters<Work>[0]): Promise<void> {
    const { input, key } = this;
    const rows = await this.sandbox.call("study", input, { signal, onProgress });
    if (isFault(rows)) {
      // Older verdicts would stand right below the fault, and ask for the study to be run again.
      this.showAnswer(undefined, []);
      return this.job.sayFault(rows);
    }
    const answer = await this.sandbox.call("judge", { setup: input.setup, rows }, { signal });
    this.showAnswer(key, studyContent(rows, answer));
    this.root.scrollIntoView({ block: "nearest", behavior: "smooth" });
  }

  private showAnswer(key: string | undefined, content: readonly HTMLElement[]): void {
    this.shownFor = key;
    this.answer.replaceChildren(...content);
    this.markIfOutdated();
  }

  private markIfOutdated(): void {
    const isOutdated = this.shownFor !== undefined && this.shownFor !== this.key;
    this.outdated.hidden = !isOutdated;
    this.answer.classList.toggle("is-outdated", isOutdated);
  }
}

function planOf(setup: Setup): string {
  const machines = new Intl.ListFormat("en-GB").format(machinesOf(setup).map(String));
  const instances = setup.file ? setup.file.name : `${plural(setup.replicates, "graph")} like this one`;
  const cases = `on ${instances}, on ${machines} processors`;
  if (setup.rivals.length === 0) return `A study runs your policy ${cases}. For a verdict, choose a rival.`;
  return `One run proves little. A study runs your policy and its rivals ${cases}, and compares them in pairs.`;
}

function studyContent(rows: StudyRows, { svg, caption, verdicts, comparison, notes }: StudyAnswer): HTMLElement[] {
  // As an image, the figure can run no script, whatever the names in it.
  const image = element("img", { src: `data:image/svg+xml,${encodeURIComponent(svg)}`, alt: caption });
  const figure = element("figure", {}, image, element("figcaption", {}, caption));
  const items = verdicts.map(({ verdict, sentence }) =>
    element(
      "li",
      { attributes: { "data-verdict": verdict } },
      element("strong", {}, verdict),
      element("span", {}, sentence),
    ),
  );
  const files = [
    button("Download runs.csv", () => download("runs.csv", rows.csv)),
    button("Download the figure", () => download("figure.svg", svg)),
  ];
  const numbers = element("details", {}, element("summary", {}, "The numbers of the comparison"), tableOf(comparison));
  numbers.hidden = comparison.rows.length === 0;
  return [
    element("div", { className: "beside" }, element("ul", { id: "verdicts" }, ...items), figure),
    textList("notes", [...rows.warnings, ...notes].map(asSentence)),
    numbers,
    element("div", { className: "row" }, ...files),
  ];
}

/** Each rival gets a column, since the panel is too narrow for the lines of `allot compare`. */
function tableOf({ header, rows }: TextTable): HTMLElement {
  const line = (title: string, index: number): HTMLElement =>
    element("tr", {}, element("th", { scope: "row" }, title), ...rows.map((row) => element("td", {}, row[index])));
  const table = element("table", { id: "comparison" }, element("tbody", {}, ...header.map(line)));
  return element("div", { className: "scrolls", tabIndex: 0, role: "group", ariaLabel: "The comparison" }, table);
}
