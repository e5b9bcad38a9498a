// Snakemake's log, versions 5 to 9. A job's entry follows the time of its start, and "Finished job" that of its end.
import { checkLimit } from "../../base/limits.js";
import { filesInReason, pairsIn, pathsIn } from "./fields.js";
import { withGroupsSpread } from "./groups.js";
import { HeaderReader } from "./header.js";
import { nameOfJob, type LoggedJob, type SnakemakeLog } from "./log.js";

const MONTHS = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"];
const HOUR = 3600;

/** A clock that goes back by more than this was changed to winter time. */
const MOST_DRIFT = 60;

/** A tool whose output does not end its line may leave text before it. */
const STAMP = new RegExp(`\\[\\w{3} (${MONTHS.join("|")}) +(\\d+) (\\d\\d):(\\d\\d):(\\d\\d) (\\d{4})\\]( |$)`);
const RULE = /^( *)(local)?(rule|checkpoint) (\S+):$/;
const MESSAGE = /^( *)Job (\d+):(?: (.*)|$)/;
const FIELD = /^ +(input|output|log|jobid|benchmark|reason|wildcards|priority|threads|resources): (.*)/;
const FINISHED = /^Finished job(?:id:)? (\d+)(?:\.| \(Rule: (\S+)\))$/;
const GROUP = /(^|\] )[Gg]roup job (\S+) \(jobs in lexicogr\. order\):$/;
const PROGRESS = /^(\d+) of (\d+) steps \(/;
const COLOUR = new RegExp(`${String.fromCharCode(27)}\\[[\\d;]*m`, "g");

type Entry = Omit<LoggedJob, "span">;

interface Attempt {
  readonly entry: Entry;
  readonly started: number | undefined;
  ended?: number;
  /** Version 9 names it at the end, even if a message hid it. */
  rule?: string;
  state: "running" | "failed" | "finished";
}

export function parseSnakemakeLog(text: string): SnakemakeLog {
  return new LogParser(text.replace(COLOUR, "").split("\n")).parse();
}

class LogParser {
  private readonly headerReader = new HeaderReader();
  private readonly attempts: Attempt[] = [];
  private readonly running = new Map<number, Attempt>();
  private readonly runningNames = new Map<string, number>();
  private readonly lines: readonly string[];
  /** The index of the next line. */
  private at = 0;
  private stamp: number | undefined;
  private lastTime = -Infinity;
  private clockChange = 0;
  private group: string | undefined;
  private isComplete = false;

  constructor(lines: readonly string[]) {
    this.lines = lines.map((line) => line.trimEnd());
  }

  parse(): SnakemakeLog {
    while (this.at < this.lines.length) this.read(this.lines[this.at++]);
    const count = (state: Attempt["state"]): number => this.attempts.filter((each) => each.state === state).length;
    const jobs = this.attempts.flatMap((attempt) => this.jobOf(attempt) ?? []);
    return {
      jobs: withGroupsSpread(jobs),
      failures: count("failed"),
      unfinished: count("running"),
      untimed: count("finished") - jobs.length,
      header: this.headerReader.header,
      isComplete: this.isComplete,
    };
  }

  private read(line: string): void {
    if (line === "") return;
    this.stamp = secondsIn(line) ?? this.stamp;
    let match: RegExpExecArray | null;
    if ((match = RULE.exec(line))) this.readRule(match);
    else if ((match = MESSAGE.exec(line))) this.readMessage(match);
    else if ((match = FINISHED.exec(line))) this.end(Number(match[1]), "finished", match[2]);
    else if ((match = PROGRESS.exec(line))) this.isComplete = match[1] === match[2];
    else if ((match = GROUP.exec(line))) this.group = `${match[2]} on line ${this.at}`;
    else if (/^ *Error in rule \S+:$/.test(line)) this.readError();
    this.headerReader.read(line);
  }

  private readRule([, indent, local, keyword, rule]: RegExpExecArray): void {
    const line = this.at;
    const fields = this.readFields();
    const id = Number(fields.get("jobid"));
    if (!Number.isInteger(id)) return;
    // A group that failed lists its jobs in the same words, further to the right.
    if (indent.length > "    ".length) return this.end(id, "failed");
    const outputs = pathsIn(fields.get("output"));
    this.start({
      line,
      id,
      rule,
      wildcards: Object.fromEntries(pairsIn(fields.get("wildcards"))),
      inputs: pathsIn(fields.get("input")).paths,
      outputs: outputs.paths,
      streams: outputs.streams,
      threads: Math.max(1, Number.parseInt(fields.get("threads") ?? "") || 1),
      resources: pairsIn(fields.get("resources")),
      benchmark: fields.get("benchmark"),
      reason: fields.get("reason"),
      isCheckpoint: keyword === "checkpoint",
      isRemote: !local && this.headerReader.header.isOnCluster === true,
      group: indent ? this.group : undefined,
    });
  }

  private readMessage([, indent, id, opening = ""]: RegExpExecArray): void {
    const line = this.at;
    if (secondsIn(this.lines[line - 2] ?? "") === undefined) return;
    const rest = this.linesOfMessage();
    const reasonAt = rest.findIndex((each) => each.startsWith("Reason: "));
    const reason = rest[reasonAt]?.slice("Reason: ".length);
    // Without a reason to end it, only its first line is surely the message.
    const words = [opening, ...rest.slice(0, Math.max(0, reasonAt))];
    this.start({
      line,
      id: Number(id),
      message: words.join(" ").replace(/\s+/g, " ").trim() || (rest.find(Boolean) ?? ""),
      wildcards: {},
      ...filesInReason(reason),
      streams: [],
      resources: new Map(),
      reason,
      isCheckpoint: rest.some((each) => /^(DAG of jobs|Downstream jobs) will be updated/.test(each)),
      isRemote: this.headerReader.header.isOnCluster === true,
      group: indent ? this.group : undefined,
    });
  }

  /** All up to the next time. They are left to be read. */
  private linesOfMessage(): string[] {
    let end = this.at;
    while (end < this.lines.length && !STAMP.test(this.lines[end])) end++;
    return this.lines.slice(this.at, end).map((line) => line.trim());
  }

  private readError(): void {
    if (/^ +message: /.test(this.lines[this.at] ?? "")) {
      while (this.at < this.lines.length && !/^ +jobid: /.test(this.lines[this.at])) this.at++;
    }
    this.end(Number(this.readFields().get("jobid")), "failed");
  }

  private readFields(): Map<string, string> {
    const fields = new Map<string, string>();
    for (let field; (field = FIELD.exec(this.lines[this.at] ?? "")); this.at++) fields.set(field[1], field[2]);
    return fields;
  }

  private start(entry: Entry): void {
    // A job that is started again has failed, even if no error was logged.
    this.end(entry.id, "failed");
    // A job that runs in a process of its own may announce itself again, under another number.
    const name = entry.message === undefined ? nameOfJob(entry) : undefined;
    if (name !== undefined && this.runningNames.has(name)) return;
    checkLimit("tasks", this.attempts.length + 1);
    const attempt: Attempt = { entry, started: this.takeTime(), state: "running" };
    this.attempts.push(attempt);
    this.running.set(entry.id, attempt);
    if (name !== undefined) this.runningNames.set(name, entry.id);
    this.isComplete = false;
  }

  private end(id: number, state: Attempt["state"], rule?: string): void {
    const attempt = this.running.get(id);
    if (!attempt) return;
    this.running.delete(id);
    this.runningNames.delete(nameOfJob(attempt.entry));
    attempt.state = state;
    attempt.rule = rule;
    if (state === "finished") attempt.ended = this.takeTime();
  }

  /** The time before this line. It never goes back, though the log is in local time. */
  private takeTime(): number | undefined {
    if (this.stamp === undefined) return undefined;
    const back = this.lastTime - (this.stamp + this.clockChange);
    if (back > MOST_DRIFT) this.clockChange += Math.ceil(back / HOUR) * HOUR;
    this.lastTime = Math.max(this.lastTime, this.stamp + this.clockChange);
    this.stamp = undefined;
    return this.lastTime;
  }

  private jobOf({ entry, started, ended, rule: named }: Attempt): LoggedJob | undefined {
    if (started === undefined || ended === undefined) return undefined;
    const rule = entry.rule ?? named;
    const threads = entry.threads ?? this.headerReader.header.planned.get(rule ?? "")?.threads;
    return { ...entry, rule, threads, span: { submitted: started, started, ended } };
  }
}

function secondsIn(line: string): number | undefined {
  const stamp = STAMP.exec(line);
  if (!stamp) return undefined;
  const [day, hour, minute, second, year] = stamp.slice(2, 7).map(Number);
  return Date.UTC(year, MONTHS.indexOf(stamp[1]), day, hour, minute, second) / 1000;
}
