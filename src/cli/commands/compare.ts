import { Option, type Command } from "commander";
import {
  comparePolicies,
  compareStudies,
  duelsOf,
  isRegression,
  type Comparison,
  type TestOptions,
} from "../../analysis/compare.js";
import type { Measure } from "../../analysis/measure.js";
import { TEST_NAMES } from "../../analysis/paired-tests.js";
import { worseSign } from "../../analysis/paired.js";
import { InputError, quote } from "../../base/errors.js";
import { changeText, comparisonNotes, comparisonTable } from "../../report/tables/comparison-table.js";
import { brief } from "../../report/tables/table.js";
import { printable } from "../../report/text/escape.js";
import { instantText } from "../../report/text/instants.js";
import { isFailure } from "../../store/records.js";
import { readStudy, type RunRow, type StoredStudy } from "../../store/stored-study.js";
import { replayCommand } from "../../study/replay.js";
import { addExamples, namesOption, numberOption } from "../options.js";
import { betterOption } from "../study-options.js";
import { addTableOptions, writeTables, type TableFlags } from "../table-output.js";
import { tableFormatOf } from "../../report/outputs/destination.js";
import { print, tell, warn } from "../terminal.js";

interface Flags extends TableFlags, TestOptions {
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
    .option(
      "--value <name>",
      "what to compare: makespan (default), or another column of numbers, such as metric.waiting",
    )
    .addOption(
      new Option("--test <name>", "the paired t test (default), or Wilcoxon's signed-rank test").choices(TEST_NAMES),
    )
    .addOption(betterOption())
    .addOption(
      numberOption("--tolerance <T>", "the mean change for the worse to accept, such as 0.01 for 1%", {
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
    "allot compare results --value utilization --test wilcoxon",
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
  writeComparisons(comparisons, ["policy"], comparisonNotes(comparisons, flags.tolerance), flags);
  printWorst(next, comparisons, flags);

  const regressions = comparisons.filter(isRegression);
  if (regressions.length === 0) return;
  tell(
    `error: regression: ${regressions.map(({ labels, verdict }) => `${labels.map(quote).join(" ")} ${verdict}`).join(", ")}`,
  );
  for (const run of next.runs.filter(({ status }) => isFailure(status)).slice(0, flags.worst)) {
    tell(`  ${run.status}: ${replayCommand(next.dir, run, "solve", next.specs, next.manifest.scenario.metrics)}`);
  }
  process.exitCode = 1;
}

function within(study: StoredStudy, flags: Flags): void {
  const comparisons = comparePolicies(study, duelsOf(study, flags), flags.by, flags);
  writeComparisons(comparisons, ["policy", "against"], comparisonNotes(comparisons), flags);
  printWorst(study, comparisons, flags);
}

function writeComparisons(comparisons: readonly Comparison[], labels: string[], notes: string[], flags: Flags): void {
  const format = tableFormatOf(flags);
  const table = comparisonTable(comparisons, [...labels, ...(flags.by ?? [])], notes, format === "latex");
  writeTables([table], flags);
  // CSV has no room for notes, and these two change what its figures mean.
  const [{ terms }] = comparisons;
  if (format === "csv" && (terms.isDifference || terms.held.length > 0)) tell(printable(notes.join(" ")));
}

function valueText(run: RunRow, name: string, measure: Measure): string {
  const value = measure.of(run)!;
  return name === "makespan" ? instantText(value, value - (run.origin ?? 0)) : brief(value);
}

function printWorst(
  { dir, specs, metrics, manifest }: StoredStudy,
  comparisons: readonly Comparison[],
  flags: Flags,
): void {
  const [{ terms }] = comparisons;
  const worse = worseSign(terms);
  const losses = comparisons
    .flatMap(({ pairs }) => pairs.filter(({ change }) => worse * change > 0))
    .sort((a, b) => worse * (b.change - a.change));
  // A replay needs to start the user's metrics only if one of them is compared.
  const started = metrics.includes(terms.value) ? manifest.scenario.metrics : [];
  const lines = losses.slice(0, flags.worst).flatMap(({ base, run, change }) => {
    const values = `${valueText(run, terms.value, terms.measure)} against ${valueText(base, terms.value, terms.baseMeasure)}`;
    const rival = base.policy === run.policy ? "" : ` of ${base.policy}`;
    return [
      `  ${changeText(change, terms)}  ${run.policy}: ${values}${rival}`,
      `    ${replayCommand(dir, run, "solve", specs, started)}`,
    ];
  });
  if (lines.length === 0) return;
  const text = ["", "Worst cases:", ...lines.map(printable)].join("\n");
  // Any other format is a table alone, ready to paste or to parse.
  if (tableFormatOf(flags) === "text") print(`${text}\n`);
  else tell(text);
}
