// A worker's line to the page. The user's code cannot reach it, and cannot make it say much or say it often.
import type { Step } from "../pictures.js";
import type { Stretch, Watch } from "../policy/watch.js";
import { logText } from "./log-text.js";
import type { Envelope, Reports } from "./messages.js";

// Taken now, since the user's code may replace them.
const { stringify } = JSON;
const now = performance.now.bind(performance);

/** Of all the reports of one job. */
const MOST_CHARACTERS = 50_000_000;
/** What a report counts for besides its text, so that short ones cannot go on for ever either. */
const CHARACTERS_PER_REPORT = 200;

const MOST_LOGS = 200;
const LONGEST_LOG = 2000;

/** Beyond so many, the events of a run are no longer sent one by one. */
const MOST_STEP_REPORTS = 10_000;

/** The least time between two reports of a kind that the page can do without. */
const PAUSE_MS = 50;

/** It serves one job. */
export class Reporter implements Watch {
  private characters = 0;
  private logs = 0;
  private stepReports = 0;
  private readonly dueAt = { beat: 0, progress: 0 };

  constructor(private readonly post: (envelope: Envelope) => void) {}

  send<Kind extends keyof Reports>(kind: Kind, content: Reports[Kind]): void {
    if (this.characters > MOST_CHARACTERS) return;
    const text = stringify(content) ?? "null";
    this.characters += text.length + CHARACTERS_PER_REPORT;
    if (this.characters <= MOST_CHARACTERS) this.post([kind, text]);
    else this.post(["error", '"The result is too large to be shown here. Use allot run or allot solve."']);
  }

  progress(done: number, total: number): void {
    if (this.isDue("progress") || done === total) this.send("progress", { done, total });
  }

  enter(stretch: Stretch): void {
    this.send("enter", stretch);
  }

  leave(): void {
    this.send("leave", null);
  }

  beat(): void {
    if (this.isDue("beat")) this.send("beat", null);
  }

  onAsk(steps: readonly Step[]): void {
    this.stepReports++;
    const from = steps.length > 2 ? steps.length - 2 : 0;
    if (this.stepReports <= MOST_STEP_REPORTS) this.send("steps", { from, steps: steps.slice(from) });
    // The steps that the page has would now name the wrong event.
    else if (this.stepReports === MOST_STEP_REPORTS + 1) this.forgetSteps();
    else this.beat();
  }

  private forgetSteps(): void {
    this.send("steps", { from: 0, steps: [] });
    this.enter({ tasks: 0, place: `at some event after the first ${MOST_STEP_REPORTS}` });
  }

  interim(output: object): void {
    this.send("interim", output);
  }

  log(...values: unknown[]): void {
    this.logs++;
    if (this.logs === MOST_LOGS + 1) this.send("log", `(Only the first ${MOST_LOGS} lines are shown.)`);
    if (this.logs > MOST_LOGS) return;
    const line = logText(values);
    this.send("log", line.length > LONGEST_LOG ? `${line.slice(0, LONGEST_LOG)}…` : line);
  }

  private isDue(kind: "beat" | "progress"): boolean {
    const time = now();
    if (time < this.dueAt[kind]) return false;
    this.dueAt[kind] = time + PAUSE_MS;
    return true;
  }
}
