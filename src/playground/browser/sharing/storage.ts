// What survives a reload. Each copy of the page keeps its own. A tab gets its own work back, and a new tab the latest.
import { asList, asObject } from "../../../base/fields.js";
import { parseState, type Choices } from "../../choices.js";
import type { PageData } from "../../page-data.js";

/** Why code waits for a click: it came with a link, or the tab crashed while it ran. */
export type Hold = "link" | "crash";

export interface Source {
  readonly code: string;
  readonly hold?: Hold;
}

export interface Kept {
  readonly choices: Choices;
  readonly source: Source;
}

/** Code that was replaced as a whole: by an example, a file, a link or another tab. */
export interface Draft extends Source {
  readonly replacedAt: number;
}

const MOST_DRAFTS = 10;

const THIS_TAB = "sessionStorage";
const ALL_TABS = "localStorage";
type Shelf = typeof THIS_TAB | typeof ALL_TABS;

export class PageStorage {
  /** What this tab has last loaded or stored. A part that the browser has refused is absent. */
  private stored: Partial<Kept> = {};
  /** Drafts that the browser has refused to keep still last until the tab is closed. */
  private unsavedDrafts?: Draft[];

  /** The kept code was of an earlier page at this address, and has become a draft. */
  hasSetCodeAside = false;

  constructor(private readonly page: PageData) {
    // A tab that crashes gets no such event, and so leaves its mark.
    addEventListener("pagehide", () => this.markRunning(false));
  }

  /** False while a reload could lose something. */
  get isWhole(): boolean {
    return this.stored.source !== undefined && this.stored.choices !== undefined && !this.unsavedDrafts;
  }

  load(): Kept {
    const { catalogue, opening, openingId, code } = this.page;
    const choices = this.recall("choices", (json) => {
      const kept = asObject(json, "");
      return kept.openingId === openingId ? parseState({ ...kept, code: "" }, catalogue).choices : undefined;
    });
    const loaded = { choices: choices ?? opening, source: this.loadSource() ?? { code } };
    this.stored = loaded;
    // Or each reload would set the same code aside again.
    if (this.hasSetCodeAside) this.keep("policy", { code, codeId: this.page.codeId });
    if (!read(ALL_TABS, "running", Boolean) || loaded.source.hold) return loaded;
    const held: Kept = { ...loaded, source: { ...loaded.source, hold: "crash" } };
    this.save(held);
    return held;
  }

  /** The code and the choices are kept apart, so that a large file cannot cost the user their code. */
  save({ choices, source }: Kept): void {
    const { openingId } = this.page;
    const hasSource = source === this.stored.source || this.saveSource(source);
    const hasChoices = choices === this.stored.choices || this.keep("choices", { choices, openingId });
    this.stored = { source: hasSource ? source : undefined, choices: hasChoices ? choices : undefined };
  }

  /** The newest first. */
  drafts(): Draft[] {
    return this.unsavedDrafts ?? read(ALL_TABS, "drafts", (json) => asList(json, "").map(parseDraft)) ?? [];
  }

  addDraft(source: Source): void {
    const others = this.drafts().filter((draft) => draft.code !== source.code);
    const drafts = [{ ...source, replacedAt: Date.now() }, ...others].slice(0, MOST_DRAFTS);
    this.unsavedDrafts = write(ALL_TABS, "drafts", drafts) ? undefined : drafts;
  }

  /** A policy that uses up the memory can take the tab with it. It must not do so again at each reload. */
  markRunning(isRunning: boolean): void {
    write(ALL_TABS, "running", isRunning || undefined);
  }

  /** A page that was written anew with another policy opens on that, and what was kept becomes a draft. */
  private loadSource(): Source | undefined {
    const kept = this.recall("policy", (json) => asObject(json, ""));
    if (!kept) return undefined;
    if (kept.codeId === this.page.codeId) return parseSource(kept);
    this.addDraft(parseSource(kept));
    this.hasSetCodeAside = true;
    return undefined;
  }

  private saveSource(source: Source): boolean {
    const latest = read(ALL_TABS, "policy", parseSource);
    const isOfAnotherTab = latest && latest.code !== this.stored.source?.code && latest.code !== source.code;
    if (isOfAnotherTab) this.addDraft(latest);
    return this.keep("policy", { ...source, codeId: this.page.codeId });
  }

  private keep(name: string, value: unknown): boolean {
    // An older value of this tab would hide the newer one.
    if (!write(THIS_TAB, name, value)) write(THIS_TAB, name, undefined);
    return write(ALL_TABS, name, value);
  }

  private recall<Value>(name: string, parse: (json: unknown) => Value): Value | undefined {
    return read(THIS_TAB, name, parse) ?? read(ALL_TABS, name, parse);
  }
}

function parseSource(json: unknown): Source {
  const { code, hold } = asObject(json, "");
  if (hold === undefined || hold === "crash") return { code: String(code), hold };
  return { code: String(code), hold: "link" };
}

function parseDraft(json: unknown): Draft {
  return { ...parseSource(json), replacedAt: Number(asObject(json, "").replacedAt) };
}

function keyOf(name: string): string {
  return `allot-play ${location.pathname} ${name}`;
}

function read<Value>(shelf: Shelf, name: string, parse: (json: unknown) => Value): Value | undefined {
  try {
    const text = window[shelf].getItem(keyOf(name));
    return text === null ? undefined : parse(JSON.parse(text));
  } catch {
    // Storage that is blocked or damaged counts as empty.
    return undefined;
  }
}

function write(shelf: Shelf, name: string, value: unknown): boolean {
  try {
    if (value === undefined) window[shelf].removeItem(keyOf(name));
    else window[shelf].setItem(keyOf(name), JSON.stringify(value));
    return true;
  } catch {
    return false;
  }
}
