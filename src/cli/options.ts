// Options that several commands share.
import { Option, type Command } from "commander";
import { GAP_RANGE, SOLVER_NAMES, type SolveOptions, type SolverName } from "../allotment/solve.js";
import { isDecimal } from "../base/decimal.js";
import { asNumber, asProcessors, asTime, fail, type Range } from "../base/fields.js";
import { parseAssignments } from "../formats/text/shorthand.js";
import { asAmount, asMemory, asResourceName, RATE_RANGE } from "../model/json/limits.js";
import type { ByResource } from "../model/json/stated-limits.js";
import { parseNames } from "../report/outputs/values.js";
import { parseLength } from "../report/text/length.js";
import { KNOWLEDGE, type Knowledge } from "../scheduling/knowledge.js";
import { solveProgress, warn } from "./terminal.js";

const numeric = (text: string): unknown => (isDecimal(text) ? Number(text) : text);

export const COUNT: Range = { min: 1, integer: true };

export function numberOption(flags: string, help: string, range: Range): Option {
  const option = new Option(flags, help);
  return option.argParser((text) => asNumber(numeric(text), option.long!, range));
}

export function processorsOption(help: string): Option {
  return new Option("-m, --processors <M>", help).argParser((text) => asProcessors(numeric(text), "-m"));
}

export function namesOption(flags: string, help: string): Option {
  return new Option(flags, help).argParser(parseNames);
}

export function repeatedOption(flags: string, help: string): Option {
  return new Option(flags, `${help} (may be repeated)`).argParser((text, earlier: string[] = []) => [...earlier, text]);
}

export function lengthOption(flags: string, help: string): Option {
  const option = new Option(flags, help);
  return option.argParser((text) => parseLength(text, option.long!));
}

export function addMachineOptions(command: Command): void {
  command
    .addOption(
      new Option("--memory <M>", "the machine's memory, in MiB or such as 64G").argParser((text) =>
        asMemory(text, "--memory"),
      ),
    )
    .addOption(
      new Option("--resources <capacities>", "the machine's other resources, such as gpu=2,licence=4").argParser(
        (text, earlier?: ByResource<number>) => ({ ...earlier, ...parseCapacities(text, "--resources") }),
      ),
    )
    .addOption(
      new Option("--resize-cost <T>", "the time that a task loses when it is resized").argParser((text) =>
        asTime(numeric(text), "--resize-cost"),
      ),
    )
    .addOption(
      numberOption("--failure-rate <rate>", "an attempt fails with the chance 1 − exp(−rate·p(1))", RATE_RANGE),
    );
}

/** `name=amount,name=amount`. Memory may be among them. */
function parseCapacities(text: string, flag: string): ByResource<number> {
  const entries = Object.entries(parseAssignments(text, flag));
  if (entries.length === 0) fail(flag, "expected name=amount, such as gpu=2");
  return Object.fromEntries(
    entries.map(([name, amount]) => [asResourceName(name, flag), asAmount(amount, `${flag} ${name}`, name)]),
  );
}

export interface KnowledgeFlags {
  readonly knowledge?: Knowledge;
}

export function addKnowledgeOption(command: Command): void {
  const help = "with ready, a policy learns of a task only when the task becomes ready (default all)";
  command.addOption(new Option("--knowledge <tasks>", help).choices(KNOWLEDGE));
}

export interface SolverFlags {
  readonly solver?: SolverName;
  readonly gap?: number;
}

export function addSolverOptions(command: Command): void {
  command
    .addOption(new Option("--solver <solver>", "the LP solver (default flow)").choices(SOLVER_NAMES))
    .addOption(
      numberOption("--gap <G>", "stop the LP at this certified relative gap, such as 0.01 (default exact)", GAP_RANGE),
    );
}

export function solveOptions({ solver, gap = 0 }: SolverFlags): SolveOptions {
  return { solver, gap, onProgress: solveProgress(gap), onWarning: warn };
}

export function addExamples(command: Command, ...examples: string[]): void {
  command.addHelpText(
    "after",
    `\nExample${examples.length > 1 ? "s" : ""}:\n${examples.map((example) => `  ${example}`).join("\n")}`,
  );
}
