// One run's questions to a program. A process that has behaved is kept for the next run.
import { CheckError, messageOf, NotApplicable, quote, type Warn } from "../../base/errors.js";
import { Timeout } from "../timeout.js";
import { asObject, fail, type Fields } from "../../base/fields.js";
import type { Spelling } from "./describe.js";
import { ProgramProcess, type Reply } from "./process.js";

export interface ProgramSetup extends Spelling {
  readonly command: readonly string[];
  readonly cwd: string;
  /** Seconds for one run. */
  readonly timeLimit?: number;
  readonly warn?: Warn;
  /** Receives the program's standard error as it comes. */
  readonly echo?: (text: string) => void;
  /** Each run gets a process of its own. */
  readonly isIsolated?: boolean;
  /** Told when a process that has served several runs turns out to have answered too often. */
  readonly onAstray?: () => void;
}

/** Seconds that one answer may take where no time limit is set. */
const PATIENCE = 30;
const HINT_AFTER_MS = 5000;
const FLUSH = "Did it forget to flush? Write print(…, flush=True) in Python, and << std::endl in C++";

interface Known {
  readonly idle: ProgramProcess[];
  readonly closing: Promise<void>[];
  serials: number;
  hasAnswered?: boolean;
  hasHinted?: boolean;
  /** It has shown that it never flushes, so no other run need wait to learn that. */
  mute?: Timeout;
}

const programs = new Map<string, Known>();

export async function closePrograms(): Promise<void> {
  await Promise.all(
    [...programs.values()].flatMap(({ idle, closing }) => [
      ...closing.splice(0),
      ...idle.splice(0).map((each) => each.close()),
    ]),
  );
}

export class Conversation {
  private readonly known: Known;
  private process: ProgramProcess;
  private isReused: boolean;
  private hasEnded = false;
  private readonly deadline?: number;

  /** `room` is the longest answer that could make sense. */
  constructor(
    private readonly setup: ProgramSetup,
    private readonly room: number,
  ) {
    const key = JSON.stringify([setup.cwd, setup.command, setup.isIsolated]);
    if (programs.size === 0) process.once("beforeExit", closePrograms);
    this.known = programs.get(key) ?? programs.set(key, { idle: [], closing: [], serials: 0 }).get(key)!;
    if (this.known.mute) throw this.known.mute;
    const idle = this.known.idle.pop();
    if (idle?.broken && !idle.broken.isCleanExit) {
      setup.warn?.(`${quote(setup.command.join(" "))} is started afresh, since between two runs ${idle.broken.fault}`);
      void idle.kill();
    }
    this.isReused = idle !== undefined && !idle.broken;
    this.process = this.isReused ? idle! : this.start();
    this.process.serve(setup.onAstray);
    this.deadline = setup.timeLimit && performance.now() + 1000 * setup.timeLimit;
  }

  /** Sends a JSON object with a serial added, and reads the answer with `parse`. Any fault ends the process. */
  async ask<T>(fields: string, parse: (answer: Fields) => T): Promise<T> {
    const serial = ++this.known.serials;
    const message = `${fields.slice(0, -1)},"serial":${serial}}`;
    let reply = await this.exchange(message);
    // A program may serve one run and exit.
    if (this.isReused && "fault" in reply && reply.isCleanExit) {
      this.process = this.start();
      reply = await this.exchange(message);
    }
    this.isReused = false;
    if ("isSilent" in reply) throw await this.explainSilence();
    if ("fault" in reply) throw new CheckError(await this.lastWords(reply.fault));
    this.known.hasAnswered = true;
    try {
      const { serial: echoed, ...answer } = asObject(JSON.parse(reply.line), "");
      this.process.keepsStep = echoed !== undefined;
      if (echoed !== undefined && echoed !== serial) {
        const slip = `it answers message ${JSON.stringify(echoed)}, and this is message ${serial}`;
        fail("serial", `${slip}. That key is only for a copy of the message's own`);
      }
      return parse(answer);
    } catch (error) {
      if (error instanceof NotApplicable) {
        this.end(true);
        throw error;
      }

      const odd = /[\s:,[](-?Infinity|NaN)\b/.exec(reply.line)?.[1];
      const notJson = `it printed something that is not JSON: ${quote(reply.line)}. ${odd ? `JSON has no ${odd}; send a finite number` : "Remarks belong on standard error"}`;
      throw new CheckError(
        await this.lastWords(error instanceof SyntaxError ? notJson : `its answer is wrong: ${messageOf(error)}`),
      );
    }
  }

  end(isInOrder: boolean): void {
    if (this.hasEnded) return;
    this.hasEnded = true;
    if (!isInOrder) void this.process.kill();
    else if (this.setup.isIsolated) this.known.closing.push(this.process.close());
    else this.known.idle.push(this.process);
  }

  private start(): ProgramProcess {
    return new ProgramProcess(this.setup.command, this.setup.cwd, this.setup.echo);
  }

  private async exchange(message: string): Promise<Reply> {
    const { known, setup, deadline } = this;
    const hint = (): void => {
      known.hasHinted = true;
      setup.warn?.(`${quote(setup.command.join(" "))} has been silent for ${HINT_AFTER_MS / 1000} s. ${FLUSH}`);
    };
    const timer = known.hasHinted || known.hasAnswered ? undefined : setTimeout(hint, HINT_AFTER_MS);
    const reply = await this.process.exchange(
      message,
      this.room,
      deadline ? deadline - performance.now() : 1000 * PATIENCE,
    );
    clearTimeout(timer);
    return reply;
  }

  /** A program that holds its answer in a buffer lets go of it when its input ends. */
  private async explainSilence(): Promise<Timeout> {
    const { timeLimit } = this.setup;
    const isHeld = "line" in (await this.process.exchange(undefined, this.room, 300));
    const limit = timeLimit
      ? `it ran past the time limit of ${timeLimit} s`
      : `it was silent for ${PATIENCE} s (a time limit can allow more)`;
    const error = new Timeout(
      await this.lastWords(`${limit}${isHeld ? ", and answered only once its input was closed" : ""}. ${FLUSH}`),
    );
    if (isHeld && !this.known.hasAnswered && (timeLimit ?? PATIENCE) * 1000 >= HINT_AFTER_MS) this.known.mute = error;
    return error;
  }

  private async lastWords(cause: string): Promise<string> {
    // An answer that fits no question may be a late one, in which case the right one is still to come.
    await this.process.close(this.process.isShared ? undefined : 0);
    const tail = this.process.errorTail;
    return tail ? `${cause}. Its standard error ends:\n${tail}` : cause;
  }
}
