// The page's state, and what each of the user's actions does to it.
import { messageOf } from "../../base/errors.js";
import { element } from "../../report/viewer/browser/dom.js";
import { setupOf, withFile, type Choices } from "../choices.js";
import { EXAMPLES } from "../examples.js";
import { holdsState, stateOfLink } from "../link.js";
import type { PageData } from "../page-data.js";
import type { InstanceFile, Setup } from "../setup.js";
import { Controls } from "./controls/controls.js";
import { PolicyPane } from "./editor/policy-pane.js";
import { SearchPanel } from "./long-jobs/search-panel.js";
import { StudyPanel } from "./long-jobs/study-panel.js";
import { masthead } from "./masthead.js";
import { Notices } from "./notices.js";
import { LiveResults } from "./results/live-results.js";
import { NAMESAKE } from "./results/results.js";
import { Sandbox } from "./sandbox.js";
import { watchDrops } from "./sharing/drop.js";
import { openLinkDialog } from "./sharing/link-dialog.js";
import { readFiles } from "./sharing/opened-files.js";
import { openSaveDialog } from "./sharing/save-dialog.js";
import { PageStorage, type Kept } from "./sharing/storage.js";
import { asSentence } from "./ui.js";

const WRITTEN_ANEW = "This page has been written anew, with another policy. Your earlier code is under Start from.";
const NOT_KEPT = "This browser cannot keep all your work over a reload. Use Save or Share before you leave.";

export class Playground {
  private state: Kept;
  /** The latest find, and the choices from before the first of the searches that led to it. */
  private lastFind?: { readonly file: InstanceFile; readonly before: Choices };
  private readonly sandbox = new Sandbox();
  private readonly notices = new Notices();
  private readonly notKept = element(
    "p",
    { id: "not-kept", className: "caution", role: "alert", hidden: true },
    NOT_KEPT,
  );
  private readonly storage: PageStorage;
  private readonly controls: Controls;
  private readonly pane: PolicyPane;
  private readonly live: LiveResults;
  private readonly study: StudyPanel;
  private readonly search: SearchPanel;

  constructor(private readonly page: PageData) {
    this.storage = new PageStorage(page);
    this.state = this.storage.load();
    this.controls = new Controls(page, (change) => this.choose(change));
    this.pane = new PolicyPane({
      onEdit: (code) => this.change({ source: { ...this.state.source, code } }),
      onStartFrom: (source) => this.replace({ source }),
      onAllow: () => this.change({ source: { code: this.state.source.code } }),
      onShowEvent: () => this.live.results.showFailedEvent(),
      drafts: () => this.storage.drafts(),
    });
    this.live = new LiveResults(this.sandbox, this.pane, (isRunning) => this.storage.markRunning(isRunning));
    this.study = new StudyPanel(this.sandbox, (replicates) => this.choose({ replicates }));
    this.search = new SearchPanel(this.sandbox, (file, summary) => this.openFind(file, summary));
  }

  async start(): Promise<void> {
    const head = masthead({
      onFiles: (files) => this.openFiles(files),
      onSave: () => openSaveDialog(this.setup, this.state.source, this.live.results.isNamesake ? NAMESAKE : undefined),
      onShare: () =>
        openLinkDialog({ choices: this.state.choices, code: this.state.source.code }, (link) => this.openLink(link)),
      onReset: () =>
        this.open("The policy and the settings were reset.", {
          choices: this.page.opening,
          source: { code: this.page.code },
        }),
    });
    const { answer, schedules } = this.live.results;
    const work = element("div", { className: "column" }, this.pane.root, this.search.root, this.study.root);
    const outcome = element("div", { className: "column" }, answer, schedules);
    document.body.prepend(
      head,
      this.notices.root,
      element("main", {}, this.notKept, this.controls.root, work, outcome),
    );
    watchDrops((files) => this.openFiles(files));
    addEventListener("hashchange", () => holdsState(location.hash) && this.openLink(location.hash));

    this.pane.editor.reset(this.state.source.code);
    if (this.storage.hasSetCodeAside) this.notices.inform(WRITTEN_ANEW);
    if (holdsState(location.hash)) await this.openLink(location.hash);
    this.show();
  }

  private get setup(): Setup {
    return setupOf(this.state.choices, this.page.catalogue);
  }

  private choose(change: Partial<Choices>): void {
    const choices = { ...this.state.choices, ...change };
    // A notice may speak of "this instance".
    if (choices.file !== this.state.choices.file) this.notices.clear();
    this.change({ choices });
  }

  private change(change: Partial<Kept>): void {
    this.state = { ...this.state, ...change };
    this.storage.save(this.state);
    // The link is outdated now, and a reload must not bring it back.
    if (holdsState(location.hash)) history.replaceState(null, "", location.href.replace(/#.*/, ""));
    this.show();
  }

  private show(): void {
    const { setup } = this;
    const { code, hold } = this.state.source;
    const isHeld = hold !== undefined;
    this.notKept.hidden = this.storage.isWhole;
    this.controls.show(this.state.choices);
    this.pane.hold(hold);
    this.study.update(setup, code, isHeld);
    this.search.update(setup, code, isHeld);
    this.live.update(setup, isHeld ? undefined : code);
  }

  /** A change that may put other code into the editor. The old code becomes a draft, so that nothing is lost. */
  private replace(parts: Partial<Kept>): void {
    const { source } = parts;
    if (!source) return this.change(parts);
    const old = this.state.source;
    const isExample = EXAMPLES.some((example) => example.code === old.code);
    if (!isExample && old.code !== source.code) this.storage.addDraft(old);
    this.pane.editor.reset(source.code);
    // The editor has its own line endings.
    this.change({ ...parts, source: { code: this.pane.editor.code, hold: source.hold } });
  }

  /** Replaces some parts, says so, and offers to bring those parts back. */
  private open(message: string, parts: Partial<Kept>, choices = this.state.choices): void {
    const { source } = this.state;
    const before = { ...(parts.choices && { choices }), ...(parts.source && { source }) };
    this.replace(parts);
    this.notices.tell(message, "Go back", () => this.replace(before));
  }

  private openFind(found: InstanceFile, summary: string): void {
    const file = { ...found, name: this.controls.freeName(found.name) };
    const { choices } = this.state;
    const before = this.lastFind && this.lastFind.file === choices.file ? this.lastFind.before : choices;
    this.lastFind = { file, before };
    // The search ran without noise.
    this.open(summary, { choices: { ...choices, file, noise: 0 } }, before);
    scrollTo({ top: 0 });
  }

  private async openLink(link: string): Promise<void> {
    try {
      const { choices, code } = await stateOfLink(link, this.page.catalogue);
      this.open("Opened the link.", { choices, source: { code, hold: "link" } });
    } catch (error) {
      this.notices.warn(`The link cannot be opened: ${messageOf(error)}.`);
    }
  }

  private async openFiles(files: readonly File[]): Promise<void> {
    if (files.length === 0) return;
    const warnings: string[] = [];
    try {
      const { code, instance } = await readFiles(files, this.sandbox, (warning) => warnings.push(` ${warning}.`));
      const { choices } = this.state;
      const ofFile = instance && withFile(instance.file, instance.processors, choices.processors);
      const names = files.map(({ name }) => name).join(" and ");
      this.open(`Opened ${names}.${warnings.join("")}`, {
        ...(ofFile && { choices: { ...choices, ...ofFile } }),
        ...(code !== undefined && { source: { code } }),
      });
    } catch (error) {
      this.notices.warn(asSentence(`Nothing was opened. ${messageOf(error)}`));
    }
  }
}
