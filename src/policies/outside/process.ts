// One running program: its lines, its end, and the certainty that it does not outlive us.
import { spawn, type ChildProcess, type ChildProcessWithoutNullStreams } from "node:child_process";
import type { Socket } from "node:net";
import { quote, systemCode } from "../../base/errors.js";

const HAS_GROUPS = process.platform !== "win32";
const TAIL = 600;
/** For a program to end by itself once its input is closed. */
const GRACE_MS = 1000;

type Fault = { readonly fault: string; readonly isCleanExit: boolean };
export type Reply = { readonly line: string } | Fault | { readonly isSilent: true };

export class ProgramProcess {
  /** Why it cannot be used any more. */
  broken?: Fault;
  /** Its answers carry serials, so none can be taken for another. */
  keepsStep = false;
  private readonly served = new Set<(() => void) | undefined>();
  private runs = 0;
  private readonly child: ChildProcessWithoutNullStreams;
  private readonly reaper?: ChildProcess;
  private readonly ended: Promise<void>;
  private pieces: string[] = [];
  private room = 0;
  private errors = "";
  private settle?: (reply: Reply) => void;

  constructor([program, ...args]: readonly string[], cwd: string, echo?: (text: string) => void) {
    const child = (this.child = spawn(program, args, { cwd, detached: HAS_GROUPS, windowsHide: true }));
    if (HAS_GROUPS && child.pid !== undefined) {
      // However we end, even by SIGKILL, this pipe closes. The shell then ends the program and all that it started.
      const script = 'read -r _; kill -s KILL -- "-$0"';
      this.reaper = spawn("/bin/sh", ["-c", script, String(child.pid)], {
        detached: true,
        stdio: ["pipe", "ignore", "ignore"],
      });
      this.reaper.on("error", () => {});
    }
    child.stdin.on("error", () => {});
    child.stdout.setEncoding("utf8").on("data", (text: string) => this.receive(text));
    child.stderr.setEncoding("utf8").on("data", (text: string) => {
      this.errors = (this.errors + text).slice(-TAIL);
      echo?.(text);
    });
    child.on("error", (error) => {
      const cause =
        { ENOENT: "no such program", EACCES: "it is not executable" }[systemCode(error) ?? ""] ?? error.message;
      this.fail(`cannot start ${quote(program)}: ${cause}`);
    });
    // What it started may still hold its pipes open.
    child.on("exit", () => this.reaper?.stdin!.destroy());
    this.ended = new Promise((resolve) =>
      child.on("close", (code, signal) => {
        this.fail(
          `it ${signal ? `was killed by ${signal}` : `exited with code ${code}`} before it answered`,
          code === 0,
        );
        resolve();
      }),
    );
    // An idle program must not keep Node alive. While we wait for one, a timer does.
    for (const handle of [child, child.stdin, child.stdout, child.stderr, this.reaper, this.reaper?.stdin]) {
      (handle as Socket | undefined)?.unref();
    }
  }

  /** Begins a run. `onAstray` is told if an answer too many shows, however much later. */
  serve(onAstray?: () => void): void {
    this.runs++;
    this.served.add(onAstray);
  }

  /** Whether an answer meant for an earlier run could be taken for this one's. */
  get isShared(): boolean {
    return this.runs > 1 && !this.keepsStep;
  }

  /** The end of its standard error. */
  get errorTail(): string {
    return (this.errors.length === TAIL ? "…" : "") + this.errors.trim();
  }

  /** Sends a line, and waits for one of at most `room` characters. Without a line, its input is closed. */
  exchange(line: string | undefined, room: number, milliseconds: number): Promise<Reply> {
    if (this.broken) return Promise.resolve(this.broken);
    this.room = room;
    return new Promise((resolve) => {
      const timer = setTimeout(() => this.settle?.({ isSilent: true }), Math.min(milliseconds, 2e9));
      this.settle = (reply) => {
        clearTimeout(timer);
        this.settle = undefined;
        resolve(reply);
      };
      if (line === undefined) this.child.stdin.end();
      else this.child.stdin.write(`${line}\n`);
    });
  }

  /** Closes its input, and gives it a moment to end by itself. */
  async close(graceMs = GRACE_MS): Promise<void> {
    this.child.stdin.end();
    await this.endWithin(graceMs);
    await this.kill();
  }

  async kill(): Promise<void> {
    this.child.kill("SIGKILL");
    this.reaper?.stdin!.destroy();
    await this.endWithin(GRACE_MS);
  }

  private async endWithin(milliseconds: number): Promise<void> {
    let timer: NodeJS.Timeout | undefined;
    await Promise.race([this.ended, new Promise((resolve) => (timer = setTimeout(resolve, milliseconds)))]);
    clearTimeout(timer);
  }

  private receive(text: string): void {
    if (this.broken) return;
    if ((this.room -= text.length) < 0) return this.fail("it floods its output");
    this.pieces.push(text);
    if (this.settle && !text.includes("\n")) return;
    const output = this.pieces.join("").trimStart();
    const end = output.indexOf("\n");
    this.pieces = end < 0 ? [output] : [];
    // An extra line would be taken for the answer to the next question.
    const extra = (this.settle ? (end < 0 ? "" : output.slice(end)) : output).trim();
    if (extra) {
      const stray = output.startsWith("{") ? extra : output;
      if (stray.startsWith("{") && this.isShared) for (const onAstray of this.served) onAstray?.();
      const what = stray.startsWith("{") ? "more than one line for one question" : "something that is not JSON";
      this.fail(`it printed ${what}: ${quote(stray.split("\n", 1)[0])}. Remarks belong on standard error`);
    } else if (end >= 0) this.settle?.({ line: output.slice(0, end) });
  }

  private fail(fault: string, isCleanExit = false): void {
    // A last answer needs no line end.
    const last = isCleanExit && !this.broken ? this.pieces.join("").trim() : "";
    this.broken ??= { fault, isCleanExit };
    this.settle?.(last ? { line: last } : this.broken);
  }
}
