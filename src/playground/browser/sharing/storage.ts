// What survives a reload. Each copy of the page keeps its own.
import { asList, asObject } from "../../../base/fields.js";
import { parseState, type State } from "../../choices.js";
import type { PageData } from "../../page-data.js";

export interface Kept extends State {
  /** The code came from a link, and has not been allowed to run. */
  readonly isHeld: boolean;
}

/** Code that was replaced as a whole, by an example, a file or a link. */
export interface Draft {
  readonly code: string;
  readonly replacedAt: number;
}

const MOST_DRAFTS = 10;

export class PageStorage {
  private hasFailed = false;
  /** Drafts that the browser has refused to keep still last until the tab is closed. */
  private unsavedDrafts?: Draft[];

  constructor(
    private readonly page: PageData,
    private readonly onFailure: () => void,
  ) {
    // A tab that crashes gets no such event, and so leaves its mark.
    addEventListener("pagehide", () => this.markRunning(false));
  }

  /** The code and the choices are kept apart, so that a large file cannot cost the user their code. */
  save({ choices, code, isHeld }: Kept): void {
    this.write("policy", { code, isHeld });
    if (this.write("choices", { choices, openingId: this.page.openingId })) return;
    this.write("choices", undefined);
  }

  load(firstCode: string): Kept {
    const { catalogue, opening, openingId } = this.page;
    const policy = this.read("policy", (json) => asObject(json, ""));
    const choices = this.read("choices", (json) => {
      const kept = asObject(json, "");
      return kept.openingId === openingId ? parseState({ ...kept, code: "" }, catalogue).choices : undefined;
    });
    const code = typeof policy?.code === "string" ? policy.code : undefined;
    const isHeld = code !== undefined && policy?.isHeld !== false;
    return { choices: choices ?? opening, code: code ?? firstCode, isHeld };
  }

  /** The newest first. */
  drafts(): Draft[] {
    if (this.unsavedDrafts) return this.unsavedDrafts;
    const drafts = this.read("drafts", (json) => asList(json, "").map((draft) => asObject(draft, ""))) ?? [];
    return drafts.map(({ code, replacedAt }) => ({ code: String(code), replacedAt: Number(replacedAt) }));
  }

  addDraft(code: string): void {
    const others = this.drafts().filter((draft) => draft.code !== code);
    const drafts = [{ code, replacedAt: Date.now() }, ...others].slice(0, MOST_DRAFTS);
    this.unsavedDrafts = this.write("drafts", drafts) ? undefined : drafts;
  }

  /** A policy that uses up the memory can take the tab with it. It must not do so again at each reload. */
  markRunning(isRunning: boolean): void {
    this.write("running", isRunning || undefined);
  }

  get hasCrashed(): boolean {
    return this.read("running", Boolean) ?? false;
  }

  private key(name: string): string {
    return `allot-play ${location.pathname} ${name}`;
  }

  private read<Value>(name: string, parse: (json: unknown) => Value): Value | undefined {
    try {
      const text = localStorage.getItem(this.key(name));
      return text === null ? undefined : parse(JSON.parse(text));
    } catch {
      // Storage that is blocked or damaged counts as empty.
      return undefined;
    }
  }

  private write(name: string, value: unknown): boolean {
    try {
      if (value === undefined) localStorage.removeItem(this.key(name));
      else localStorage.setItem(this.key(name), JSON.stringify(value));
      return true;
    } catch {
      if (!this.hasFailed) this.onFailure();
      this.hasFailed = true;
      return false;
    }
  }
}
