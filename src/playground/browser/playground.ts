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
import { Sandbox } from "./sandbox.js";
import { watchDrops } from "./sharing/drop.js";
import { openLinkDialog } from "./sharing/link-dialog.js";
import { readFiles } from "./sharing/opened-files.js";
import { openSaveDialog } from "./sharing/save-dialog.js";
import { PageStorage, type Kept } from "./sharing/storage.js";
import { asSentence } from "./ui.js";

const FIRST_CODE = EXAMPLES[0].code;

const FROM_A_LINK = "This code came with a link. Read it, then run it. It can reach neither this page nor the network.";
const AFTER_A_CRASH = "The page ended while this code was running, so it has not been started again.";
const NOT_KEPT = "This browser cannot keep all your work over a reload. Use Save or Share before you leave.";

export class Playground {
  private state: Kept;
  private holdReason = FROM_A_LINK;
  private readonly sandbox = new Sandbox();
  private readonly notices = new Notices();
  private readonly storage: PageStorage;
  private readonly controls: Controls;
  private readonly pane: PolicyPane;
  private readonly live: LiveResults;
  private readonly study: StudyPanel;
  private readonly search: SearchPanel;

  constructor(private readonly page: PageData) {
    this.storage = new PageStorage(page, () => this.notices.warn(NOT_KEPT));
    this.state = this.storage.load(FIRST_CODE);
    if (this.storage.hasCrashed && !this.state.isHeld) {
      this.state = { ...this.state, isHeld: true };
      this.holdReason = AFTER_A_CRASH;
    }
    this.controls = new Controls(page.catalogue, (change) => this.choose(change));
    this.pane = new PolicyPane({
      onEdit: (code) => this.change({ code }),
      onStartFrom: (code) => this.change(this.withCode(code)),
      onAllow: () => this.change({ isHeld: false }),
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
      onSave: () => openSaveDialog(this.setup, this.state.code, this.state.isHeld),
      onShare: () =>
        openLinkDialog({ choices: this.state.choices, code: this.state.code }, (link) => this.openLink(link)),
      onReset: () => this.reset(),
    });
    const { answer, schedules } = this.live.results;
    const work = element("div", { className: "column" }, this.pane.root, this.search.root, this.study.root);
    const outcome = element("div", { className: "column" }, answer, schedules);
    document.body.prepend(head, this.notices.root, element("main", {}, this.controls.root, work, outcome));
    watchDrops((files) => this.openFiles(files));
    addEventListener("hashchange", () => holdsState(location.hash) && this.openLink(location.hash));

    this.pane.editor.reset(this.state.code);
    if (holdsState(location.hash)) await this.openLink(location.hash);
    this.show();
  }

  private get setup(): Setup {
    return setupOf(this.state.choices, this.page.catalogue);
  }

  private choose(change: Partial<Choices>): void {
    this.change({ choices: { ...this.state.choices, ...change } });
  }

  private change(change: Partial<Kept>): void {
    this.state = { ...this.state, ...change };
    this.storage.save(this.state);
    // The link is outdated now, and a reload must not bring it back.
    if (holdsState(location.hash)) history.replaceState(null, "", location.href.replace(/#.*/, ""));
    this.show();
  }

  private show(): void {
    const { choices, code, isHeld } = this.state;
    const { setup } = this;
    this.controls.show(choices);
    this.pane.hold(isHeld ? this.holdReason : undefined);
    this.study.update(setup, code, isHeld);
    this.search.update(setup, code, isHeld);
    this.live.update(setup, isHeld ? undefined : code);
  }

  /** Puts other code into the editor. The user's own becomes a draft, so that nothing is lost. */
  private withCode(code: string, isHeld = false): Pick<Kept, "code" | "isHeld"> {
    const old = this.state;
    const isOwn = !old.isHeld || this.holdReason === AFTER_A_CRASH;
    const isExample = EXAMPLES.some((example) => example.code === old.code);
    if (isOwn && !isExample && old.code !== code) this.storage.addDraft(old.code);
    this.holdReason = FROM_A_LINK;
    this.pane.editor.reset(code);
    return { code: this.pane.editor.code, isHeld };
  }

  /** Makes a large change, and offers the way back. */
  private changeWithNotice(message: string, change: () => Partial<Kept>): void {
    const before = this.state;
    this.change(change());
    const hasNewCode = this.state.code !== before.code;
    this.notices.tell(message, "Go back", () => {
      this.change({ choices: before.choices, ...(hasNewCode && this.withCode(before.code, before.isHeld)) });
    });
  }

  private reset(): void {
    const first = (): Kept => ({ choices: this.page.opening, ...this.withCode(FIRST_CODE) });
    this.changeWithNotice("The page is as it first opened.", first);
  }

  private openFind(file: InstanceFile, summary: string): void {
    // The search ran without noise.
    this.changeWithNotice(summary, () => ({ choices: { ...this.state.choices, file, noise: 0 } }));
    scrollTo({ top: 0 });
  }

  private async openLink(link: string): Promise<void> {
    try {
      const { choices, code } = await stateOfLink(link, this.page.catalogue);
      this.notices.clear();
      this.change({ choices, ...this.withCode(code, true) });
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
      const names = files.map(({ name }) => name).join(" and ");
      this.changeWithNotice(`Opened ${names}.${warnings.join("")}`, () => ({
        choices: { ...choices, ...(instance && withFile(instance.file, instance.processors, choices.processors)) },
        ...(code !== undefined && this.withCode(code)),
      }));
    } catch (error) {
      this.notices.warn(asSentence(`Nothing was opened. ${messageOf(error)}`));
    }
  }
}
