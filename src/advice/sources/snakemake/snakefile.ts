// What a Snakefile plainly says of its rules. Whatever it computes stays unknown.
import { dirname, join, resolve } from "node:path";
import { InputError, type Warn } from "../../../base/errors.js";
import { withText } from "../../../formats/read-file.js";
import { isFile } from "../../../system/files.js";
import { argumentsOf, bodyOf, literalOf, statementsOf, STRING, valueOf, type Code, type Statement } from "./python.js";

/** In the order in which Snakemake looks for them. */
const USUAL_PLACES = ["Snakefile", "snakefile", "workflow/Snakefile", "workflow/snakefile"];

const COMMANDS = ["shell", "run", "script", "wrapper", "notebook", "cwl", "template_engine"];

const FLAGS = "temp|temporary|protected|directory|touch|pipe|service|ancient|report|ensure|repeat";

/** One string, perhaps with a name, and within flags such as `temp(…)` or `repeat(…, 3)`. */
const PLAIN_PATH = new RegExp(String.raw`^(\w+\s*=\s*)?((${FLAGS})\s*\(\s*)*${STRING}[\s)]*(,.*)?$`);

export interface Snakefile {
  /** A rule that is defined twice, or taken from another, is undefined here. */
  readonly rules: ReadonlyMap<string, ScannedRule | undefined>;
  /** It has no other rules than these: every include was followed, and no name is computed. */
  readonly isWhole: boolean;
  /** Its `workdir:`, if that is spelt out. The paths in its logs start there. */
  readonly workdir?: string;
}

export interface ScannedRule {
  readonly isCheckpoint: boolean;
  /** It has no command. */
  readonly isTarget: boolean;
  readonly threads: number | "computed" | "absent";
  /** A computed amount is "". */
  readonly resources: ReadonlyMap<string, string>;
  readonly message?: string;
  readonly paths: Readonly<Record<"input" | "output" | "log" | "benchmark", StatedPaths>>;
  /** The strings in its input, which may be only parts of paths. */
  readonly inputs: readonly string[];
  /** Those of its outputs that are pipes or services. A computed path is "". */
  readonly streams: readonly string[];
  readonly hasOtherOutputs: boolean;
  /** Its shell command, if that is plain text which cannot come by its count of threads. */
  readonly commandWithoutThreads?: string;
}

export interface StatedPaths {
  /** Those that are spelt out, with their wildcards in braces. */
  readonly plain: readonly string[];
  readonly areAllPlain: boolean;
}

export const NO_SNAKEFILE: Snakefile = { rules: new Map(), isWhole: false };

export function snakefileIn(folder: string): string | undefined {
  return USUAL_PLACES.map((place) => join(folder, place)).find(isFile);
}

export function scanSnakefile(path: string | undefined, warn: Warn): Snakefile {
  if (path === undefined) return NO_SNAKEFILE;
  const scanner = new Scanner(warn);
  scanner.include(path);
  return scanner;
}

class Scanner implements Snakefile {
  readonly rules = new Map<string, ScannedRule | undefined>();
  isWhole = true;
  workdir?: string;
  private readonly seen = new Set<string>();

  constructor(private readonly warn: Warn) {}

  include(path: string | undefined): void {
    if (path === undefined || !isFile(path)) {
      this.isWhole = false;
    } else if (!this.seen.has(resolve(path))) {
      this.seen.add(resolve(path));
      const statements = statementsOf(this.textOf(path));
      for (const at of statements.keys()) this.read(statements, at, dirname(path));
    }
  }

  private textOf(path: string): string {
    try {
      return withText(path, undefined, () => {}, String);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.warn(`${error.message}; its rules are not looked at`);
      this.isWhole = false;
      return "";
    }
  }

  private read(statements: readonly Statement[], at: number, folder: string): void {
    const { text } = statements[at];
    const rule = /^(rule|checkpoint)(?:\s+([^\s:=]+))?\s*:$/.exec(text);
    if (rule) {
      this.addRule(rule[2], rule[1] === "checkpoint", directivesIn(bodyOf(statements, at)));
    } else if (/^workdir\s*:/.test(text)) {
      this.workdir = literalOf(valueOf(statements, at));
    } else if (/^include\s*:/.test(text)) {
      const included = literalOf(valueOf(statements, at));
      this.include(included && resolve(folder, included));
    } else if (/^(use\s+rule\s|(module|subworkflow)\s+\w+\s*:)|\bworkflow\.include\(/.test(text)) {
      // It may change a rule of the same name.
      const name = /^use\s+rule\s.*?(\w+)\s+with\s*:/.exec(text)?.[1];
      if (name !== undefined) this.rules.set(name, undefined);
      this.isWhole = false;
    }
  }

  private addRule(name: string | undefined, isCheckpoint: boolean, directives: Map<string, Code>): void {
    if (name === undefined || directives.has("name")) this.isWhole = false;
    else this.rules.set(name, this.rules.has(name) ? undefined : ruleOf(isCheckpoint, directives));
  }
}

function directivesIn(body: readonly Statement[]): Map<string, Code> {
  const directives = new Map<string, Code>();
  for (const [at, { indent, text }] of body.entries()) {
    const keyword = indent === body[0].indent ? /^(\w+)\s*:/.exec(text)?.[1] : undefined;
    if (keyword !== undefined) directives.set(keyword, valueOf(body, at));
  }
  return directives;
}

function ruleOf(isCheckpoint: boolean, directives: ReadonlyMap<string, Code>): ScannedRule {
  const listOf = (keyword: string): Code[] => argumentsOf(directives.get(keyword) ?? { text: "", strings: [] });
  const outputs = listOf("output");
  const streams = outputs.filter(({ text }) => /^(\w+\s*=\s*)?(pipe|service)\(/.test(text));
  return {
    isCheckpoint,
    isTarget: !COMMANDS.some((keyword) => directives.has(keyword)),
    threads: threadsIn(directives.get("threads")),
    resources: new Map(listOf("resources").flatMap(resourceIn)),
    message: literalOf(directives.get("message")),
    paths: {
      input: statedPaths(listOf("input")),
      output: statedPaths(outputs),
      log: statedPaths(listOf("log")),
      benchmark: statedPaths(listOf("benchmark")),
    },
    inputs: directives.get("input")?.strings ?? [],
    streams: streams.map(({ text, strings }) => (text.endsWith(`(${STRING})`) ? strings[0] : "")),
    hasOtherOutputs: outputs.length > streams.length,
    commandWithoutThreads: commandWithoutThreads(directives.get("shell"), listOf("params")),
  };
}

function statedPaths(list: readonly Code[]): StatedPaths {
  const plain = list.filter(({ text }) => PLAIN_PATH.test(text)).map(({ strings }) => strings[0]);
  return { plain, areAllPlain: plain.length === list.length };
}

function threadsIn(code: Code | undefined): ScannedRule["threads"] {
  if (code === undefined) return "absent";
  return /^[1-9]\d*,?$/.test(code.text) ? Number.parseInt(code.text) : "computed";
}

function resourceIn({ text }: Code): [name: string, amount: string][] {
  const [, name, value] = /^(\w+)\s*=\s*(.*)/.exec(text) ?? [];
  if (name === undefined) return [];
  return [[name, /^\d[\d_]*(\.\d*)?$/.test(value) ? value.replaceAll("_", "") : ""]];
}

/** Parameters and resources may be functions of the threads, and the environment may hold their count. */
function commandWithoutThreads(shell: Code | undefined, params: readonly Code[]): string | undefined {
  const command = literalOf(shell);
  if (command === undefined || /\{threads|NUM_THREADS|nproc|\{resources|SLURM_/.test(command)) return undefined;
  const isPlain = ({ text, strings }: Code): boolean =>
    new RegExp(`^(\\w+\\s*=\\s*)?[${STRING}\\d.\\s]+$`).test(text) && !strings.join().includes("{threads");
  return command.includes("{params") && !params.every(isPlain) ? undefined : command;
}
