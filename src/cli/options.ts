// Options that several commands share.
import { Option, type Command } from "commander";
import { GAP_RANGE, SOLVER_NAMES, type SolveOptions, type SolverName } from "../allotment/solve.js";
import { isDecimal } from "../base/decimal.js";
import { asNumber, asProcessors, asTime, type Range } from "../base/fields.js";
import { asMemory } from "../model/json/limits.js";
import { parseNames } from "../report/outputs/values.js";
import { parseLength } from "../report/text/length.js";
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
      new Option("--resize-cost <T>", "the time that a task loses when it is resized").argParser((text) =>
        asTime(numeric(text), "--resize-cost"),
      ),
    );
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
