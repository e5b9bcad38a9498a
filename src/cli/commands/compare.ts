import type { Command } from "commander";
import {
  comparePolicies,
  compareStudies,
  duelsOf,
  isRegression,
  LEVEL,
  type Comparison,
} from "../../analysis/compare.js";
import { InputError, quote } from "../../model/errors.js";
import { comparisonTable, percent } from "../../report/comparison-table.js";
import { printable } from "../../report/escape.js";
import { brief, formatTable, type TableFormat } from "../../report/table.js";
import { isFailure } from "../../store/records.js";
import { readStudy, type StoredStudy } from "../../store/stored-study.js";
import { replayCommand } from "../../study/replay.js";
import { addExamples, namesOption, numberOption, tableFormatOption } from "../options.js";
import { print, tell, warn } from "../terminal.js";

interface Flags {
  readonly tolerance: number;
  readonly by?: string[];
  readonly common?: boolean;
  readonly policy?: string;
  readonly against?: string;
  readonly worst: number;
  readonly format: TableFormat;
}

const CHANGE = "The change is the geometric mean over paired makespans; each graph is one sample.";

export function define(command: Command): void {
  command
    .argument("<base>", "a study's folder")
    .argument("[new]", "the study to hold against it; without one, the policies of the first are compared")
    .addOption(
      numberOption("--tolerance <T>", "the mean growth of makespans to accept, such as 0.01 for 1%", {
        min: 0,
      }).default(0),
    )
    .addOption(namesOption("--by <names>", "compare within each value of these columns, such as processors"))
    .option("--common", "compare the cases that both studies have, rather than refuse")
    .option("--policy <name>", "within one study: only this policy")
    .option("--against <name>", "within one study: only against this policy")
    .addOption(numberOption("--worst <N>", "how many of the worst cases to list", { min: 0, integer: true }).default(5))
    .addOption(tableFormatOption());
  addExamples(
    command,
    "allot compare results/before results/after --tolerance 0.01",
    "allot compare results --policy jansen-zhang --against greedy",
  );
  command.action((base: string, next: string | undefined, flags: Flags) =>
    next === undefined
      ? within(readStudy(base, warn), flags)
      : gate(readStudy(base, warn), readStudy(next, warn), flags),
  );
}

function gate(base: StoredStudy, next: StoredStudy, flags: Flags): void {
  if (flags.policy ?? flags.against) {
    throw new InputError("--policy and --against compare within one study; give one folder");
  }
  const comparisons = compareStudies(base, next, flags);
  const test = `p tests a change above ${brief(100 * flags.tolerance)}% (paired t, Holm's correction); false alarms have a chance of at most ${100 * LEVEL}%.`;
  print(formatTable(comparisonTable(comparisons, ["policy", ...(flags.by ?? [])], [CHANGE, test]), flags.format));
  printWorst(next, comparisons, flags);

  const regressions = comparisons.filter(isRegression);
  if (regressions.length === 0) return;
  tell(
    `error: regression: ${regressions.map(({ labels, verdict }) => `${labels.map(quote).join(" ")} ${verdict}`).join(", ")}`,
  );
  for (const run of next.runs.filter(({ status }) => isFailure(status)).slice(0, flags.worst)) {
    tell(`  ${run.status}: ${replayCommand(next.dir, run)}`);
  }
  process.exitCode = 1;
}

function within(study: StoredStudy, flags: Flags): void {
  const comparisons = comparePolicies(study, duelsOf(study, flags), flags.by);
  const test = "p tests any change (two-sided paired t, Holm's correction).";
  print(
    formatTable(comparisonTable(comparisons, ["policy", "against", ...(flags.by ?? [])], [CHANGE, test]), flags.format),
  );
  printWorst(study, comparisons, flags);
}

function printWorst({ dir }: StoredStudy, comparisons: readonly Comparison[], { worst, format }: Flags): void {
  const losses = comparisons
    .flatMap(({ pairs }) => pairs.filter(({ change }) => change > 0))
    .sort((a, b) => b.change - a.change);
  const lines = losses
    .slice(0, worst)
    .flatMap(({ base, run, change }) => [
      `  ${percent(change)}  ${run.policy}: ${brief(run.makespan!)} against ${brief(base.makespan!)}${base.policy === run.policy ? "" : ` of ${base.policy}`}`,
      `    ${replayCommand(dir, run)}`,
    ]);
  if (lines.length === 0) return;
  const text = ["", "Worst cases:", ...lines.map(printable)].join("\n");
  // Any other format is a table alone, ready to paste or to parse.
  if (format === "text") print(`${text}\n`);
  else tell(text);
}
