// Results go to standard output; everything else here goes to standard error.
import type { SolveOptions } from "../allotment/solve.js";
import { printable } from "../report/text/escape.js";

let hasStatusLine = false;

function showStatus(text: string): void {
  process.stderr.write(`\r${text.slice(0, (process.stderr.columns || 80) - 1)}\x1b[K`);
  hasStatusLine = true;
}

function clearStatus(): void {
  if (hasStatusLine) process.stderr.write("\r\x1b[K");
  hasStatusLine = false;
}

export function print(text: string): void {
  clearStatus();
  process.stdout.write(text);
}

export function printJson(value: unknown): void {
  print(
    `${JSON.stringify(value, (_, part) => (ArrayBuffer.isView(part) ? Array.from(part as Float64Array) : part), 2)}\n`,
  );
}

/** Aligned pairs of a name and a value. */
export function printFacts(facts: Record<string, string | number | undefined>): void {
  const given = Object.entries(facts).filter(([, value]) => value !== undefined);
  const width = Math.max(...given.map(([name]) => name.length)) + 2;
  print(given.map(([name, value]) => `${name.padEnd(width)}${printable(String(value))}\n`).join(""));
}

export function gapText(gap: number): string {
  return gap > 0 ? `gap ${(100 * gap).toPrecision(2)}%` : "exact";
}

export function tell(message: string): void {
  clearStatus();
  process.stderr.write(`${message.split("\n").map(printable).join("\n")}\n`);
}

export function warn(message: string): void {
  tell(`warning: ${message}`);
}

/** Redraws a status line on a terminal. In a log it adds a line now and then, once the work has proved long. */
function reporter(firstAfterMs = 10_000): (text: () => string) => void {
  const { isTTY } = process.stderr;
  let next = isTTY ? 0 : performance.now() + firstAfterMs;
  return (text) => {
    if (performance.now() < next) return;
    next = performance.now() + (isTTY ? 100 : 30_000);
    (isTTY ? showStatus : tell)(text());
  };
}

export function progressBar(noun: string): (done: number, total: number) => void {
  const report = reporter();
  let first: { done: number; at: number } | undefined;
  return (done, total) => {
    first ??= { done, at: performance.now() };
    const { done: before, at } = first;
    report(() => {
      const filled = Math.round((24 * done) / Math.max(1, total));
      const seconds = Math.ceil(((performance.now() - at) * (total - done)) / (done - before) / 1000);
      const left =
        done > before ? `, about ${seconds < 120 ? `${seconds} s` : `${Math.round(seconds / 60)} min`} left` : "";
      return `[${"#".repeat(filled).padEnd(24, "-")}] ${done}/${total} ${noun}${left}`;
    });
  };
}

const PATIENCE_MS = 2000;

/** Silent while a solve is quick. */
export function solveProgress(gap: number): SolveOptions["onProgress"] {
  const [began, report] = [performance.now(), reporter()];
  let hasSpoken = false;
  return (reached, steps) => {
    if (performance.now() - began < PATIENCE_MS) return;
    const status = (): string =>
      `solving the LP: ${steps} steps${reached > 0 && reached < Infinity ? `, ${gapText(reached)}` : ""}`;
    if (!hasSpoken) tell(`${status()}${gap === 0 ? "; --gap 0.01 stops at a certified 1%, and is much faster" : ""}`);
    hasSpoken = true;
    report(status);
  };
}

/** Silent while a policy plans quickly. */
export function planProgress(policy: string): (done: number, total: number) => void {
  const [began, report] = [performance.now(), reporter(PATIENCE_MS)];
  return (done, total) => {
    if (performance.now() - began > PATIENCE_MS) report(() => `${policy}: ${Math.floor((100 * done) / total)}% done`);
  };
}

/** Prints a long text without holding all of it. */
export async function printPieces(pieces: Iterable<string>): Promise<void> {
  let pending = "";
  for (const piece of pieces) {
    pending += piece;
    if (pending.length < 1 << 16) continue;
    await new Promise((resolve) => process.stdout.write(pending, resolve));
    pending = "";
  }
  print(pending);
}
