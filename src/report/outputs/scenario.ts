// Keeps a scenario's figures and tables up to date.
import { existsSync, readFileSync } from "node:fs";
import { extname, join, relative, resolve } from "node:path";
import { InputError, within, withinAsync, type Warn } from "../../base/errors.js";
import { asChoice, asList, asObject, asText, fail } from "../../base/fields.js";
import { sha256 } from "../../base/hash.js";
import { hashBuild } from "../../scenario/code.js";
import type { Study } from "../../scenario/prepare.js";
import { blankStudy } from "../../store/blank-study.js";
import { RUNS, TIMINGS } from "../../store/layout.js";
import { readManifest } from "../../store/manifest.js";
import { writeAtomically } from "../../system/atomic.js";
import { hashFile, identityOf, onFile } from "../../system/files.js";
import { printable } from "../text/escape.js";
import { checkDestination } from "./destination.js";
import { Ledger } from "./ledger.js";
import type { Output } from "./output.js";

export interface PlannedOutput extends Output {
  /** In the scenario, for messages. */
  readonly place: string;
  readonly path: string;
}

export interface Listeners {
  /** Told of each file that is written, and of each figure's caption. */
  readonly tell: (message: string) => void;
  readonly warn: Warn;
}

/** Call it before the study runs, so that a slip costs no time. */
export async function planOutputs(study: Study): Promise<PlannedOutput[]> {
  const { outputs = [], label, baseDir } = study;
  const planned: PlannedOutput[] = [];
  for (const [index, json] of within(label, () => asList(outputs, "outputs")).entries()) {
    const place = `${label}: outputs[${index}]`;
    const output = await withinAsync(place, () => parseOutput(json, baseDir));
    if (planned.some(({ path }) => path === output.path)) fail(place, "an earlier output has the same file");
    planned.push({ ...output, place });
  }
  if (planned.length === 0) return [];
  const blank = blankStudy(study);
  for (const { place, check } of planned) within(place, () => check(blank));
  return planned;
}

async function parseOutput(json: unknown, baseDir: string): Promise<Output & { path: string }> {
  const fields = asObject(json, "");
  const path = resolve(baseDir, asText(fields.out, "out"));
  const usualType = /\.(txt|csv|md)$/i.test(path) ? "table" : "plot";
  const type = asChoice(fields.type ?? usualType, "type", "type", ["plot", "table"]);
  // They are slow to load, and most studies have no outputs.
  const parse = type === "table" ? (await import("./table.js")).tableOutput : (await import("./plot.js")).plotOutput;
  return { ...parse(fields, path), path };
}

/** Makes those that are missing or out of date, from the results in `dir`. One that fails does not stop the others. */
export async function makeOutputs(
  study: Study,
  outputs: readonly PlannedOutput[],
  dir: string,
  listeners: Listeners,
): Promise<void> {
  if (outputs.length === 0) return;
  const maker = new OutputMaker(study, dir, listeners);
  const faults: string[] = [];
  for (const output of outputs) {
    try {
      await maker.update(output);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      faults.push(error.message);
    }
  }
  if (faults.length === 0) return;
  // Failed runs may be why an output has no numbers. They are the error then, and have an exit code of their own.
  if (!readManifest(dir).failed) throw new InputError(faults.join("\n"));
  for (const fault of faults) listeners.warn(`${fault}. It is not made`);
}

class OutputMaker {
  private readonly ledger: Ledger;
  private readonly inputs: Set<string | undefined>;
  private readonly rowsHash: string | undefined;
  private readonly timingsHash: string | undefined;
  /** They say which way a metric counts, which no row shows. */
  private readonly metrics: unknown;

  constructor(
    study: Study,
    private readonly dir: string,
    private readonly listeners: Listeners,
  ) {
    this.ledger = new Ledger(study.baseDir);
    this.inputs = new Set(study.inputPaths.map(identityOf));
    this.rowsHash = hashOfResult(join(dir, RUNS));
    this.timingsHash = hashOfResult(join(dir, TIMINGS));
    this.metrics = study.plan.scenario.metrics;
  }

  /** A file that is not as we wrote it is the user's, and ours goes beside it. */
  async update(output: PlannedOutput): Promise<void> {
    const from = this.sourceOf(output);
    let content: string | Uint8Array | undefined;
    for (const target of namesFor(output.path)) {
      const known = this.ledger.entryOf(target);
      const found = hashOfBytes(target);
      if (found && known?.from === from) return;
      content ??= await this.render(output);
      const hash = sha256(content);
      const isUsers = found !== undefined && found !== known?.hash && found !== hash;
      if (isUsers) continue;
      if (found !== hash) this.write(target, content);
      if (target !== output.path) {
        this.listeners.warn(`${output.path} is not as Allot wrote it, so it stays, and the new one is ${target}`);
      } else if (found !== hash) this.listeners.tell(`wrote ${relative(".", target)}`);
      this.ledger.record(target, { from, hash });
      return;
    }
  }

  /** Run times differ from one run to the next, so they count only where they may be shown. */
  private sourceOf({ options }: Output): string {
    const showsTimes = /seconds|tradeoff/.test(JSON.stringify(options));
    return sha256(JSON.stringify([hashBuild(), this.rowsHash, this.metrics, options, showsTimes && this.timingsHash]));
  }

  private async render({ place, path, render }: PlannedOutput): Promise<string | Uint8Array> {
    const { content, caption } = await withinAsync(place, async () => render(this.dir, this.listeners.warn));
    if (caption !== undefined) this.listeners.tell(printable(`${path}: ${caption}`));
    return content;
  }

  private write(path: string, content: string | Uint8Array): void {
    checkDestination(path, this.inputs);
    writeAtomically(path, content);
  }
}

/** fig.pdf, fig-2.pdf, fig-3.pdf, and so on. */
function* namesFor(path: string): Generator<string> {
  yield path;
  const extension = extname(path);
  for (let number = 2; ; number++) yield `${path.slice(0, path.length - extension.length)}-${number}${extension}`;
}

function hashOfResult(path: string): string | undefined {
  return existsSync(path) ? hashFile(path) : undefined;
}

function hashOfBytes(path: string): string | undefined {
  return existsSync(path) ? sha256(onFile(path, () => readFileSync(path))) : undefined;
}
