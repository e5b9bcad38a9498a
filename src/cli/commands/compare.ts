import type { Command } from "commander";
import {
  comparePolicies,
  compareStudies,
  duelsOf,
  isRegression,
  LEVEL,
  type Comparison,
} from "../../analysis/compare.js";
import { InputError, quote } from "../../base/errors.js";
import { CHANGE_NOTE, comparisonTable, DUEL_NOTE, percent } from "../../report/tables/comparison-table.js";
import { brief } from "../../report/tables/table.js";
import { printable } from "../../report/text/escape.js";
import { instantText } from "../../report/text/instants.js";
import { isFailure } from "../../store/records.js";
import { readStudy, type RunRow, type StoredStudy } from "../../store/stored-study.js";
import { replayCommand } from "../../study/replay.js";
import { addExamples, namesOption, numberOption } from "../options.js";
import { addTableOptions, writeTables, type TableFlags } from "../table-output.js";
import { tableFormatOf } from "../../report/outputs/destination.js";
import { print, tell, warn } from "../terminal.js";

interface Flags extends TableFlags {
  readonly tolerance: number;
  readonly by?: string[];
  readonly common?: boolean;
  readonly policy?: string;
  readonly against?: string;
  readonly worst: number;
}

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
    .addOption(
      numberOption("--worst <N>", "how many of the worst cases to list", { min: 0, integer: true }).default(5),
    );
  addTableOptions(command);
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
  const test = `p tests a growth above ${brief(100 * flags.tolerance)}%, or the fall where makespans fell (paired t, Holm's correction); false alarms have a chance of at most ${100 * LEVEL}%.`;
  writeTables(
    [
      comparisonTable(
        comparisons,
        ["policy", ...(flags.by ?? [])],
        [CHANGE_NOTE, test],
        tableFormatOf(flags) === "latex",
      ),
    ],
    flags,
  );
  printWorst(next, comparisons, flags);

  const regressions = comparisons.filter(isRegression);
  if (regressions.length === 0) return;
  tell(
    `error: regression: ${regressions.map(({ labels, verdict }) => `${labels.map(quote).join(" ")} ${verdict}`).join(", ")}`,
  );
  for (const run of next.runs.filter(({ status }) => isFailure(status)).slice(0, flags.worst)) {
    tell(`  ${run.status}: ${replayCommand(next.dir, run, "solve", next.specs)}`);
  }
  process.exitCode = 1;
}

function within(study: StoredStudy, flags: Flags): void {
  const comparisons = comparePolicies(study, duelsOf(study, flags), flags.by);
  writeTables(
    [
      comparisonTable(
        comparisons,
        ["policy", "against", ...(flags.by ?? [])],
        [CHANGE_NOTE, DUEL_NOTE],
        tableFormatOf(flags) === "latex",
      ),
    ],
    flags,
  );
  printWorst(study, comparisons, flags);
}

function makespanText({ makespan, origin }: RunRow): string {
  return instantText(makespan!, makespan! - (origin ?? 0));
}

function printWorst({ dir, specs }: StoredStudy, comparisons: readonly Comparison[], flags: Flags): void {
  const losses = comparisons
    .flatMap(({ pairs }) => pairs.filter(({ change }) => change > 0))
    .sort((a, b) => b.change - a.change);
  const lines = losses
    .slice(0, flags.worst)
    .flatMap(({ base, run, change }) => [
      `  ${percent(change)}  ${run.policy}: ${makespanText(run)} against ${makespanText(base)}${base.policy === run.policy ? "" : ` of ${base.policy}`}`,
      `    ${replayCommand(dir, run, "solve", specs)}`,
    ]);
  if (lines.length === 0) return;
  const text = ["", "Worst cases:", ...lines.map(printable)].join("\n");
  // Any other format is a table alone, ready to paste or to parse.
  if (tableFormatOf(flags) === "text") print(`${text}\n`);
  else tell(text);
}
