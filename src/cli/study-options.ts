// What table and plot show of a study.

import { Option, type Command } from "commander";
import { MEASURES, STATISTICS } from "../analysis/measures.js";
import type { Selection } from "../analysis/selection.js";
import { expected } from "../base/fields.js";
import type { PlotOptions } from "../report/figures/plot-data.js";
import { repeatedOption } from "./options.js";

export interface StudyFlags {
  readonly policy?: string[];
  readonly where?: string[];
  readonly label?: string[];
}

export function addStudyOptions(command: Command): void {
  command
    .addOption(new Option("--statistic <name>", "default mean, with its 95% interval").choices(Object.keys(STATISTICS)))
    .addOption(new Option("--value <name>", "default ratio").choices(Object.keys(MEASURES)))
    .addOption(repeatedOption("--policy <name>", "show only this policy"))
    .addOption(repeatedOption("--where <name=value>", "show only these runs, as in m=32"))
    .addOption(repeatedOption("--label <key=text>", "your own text for a column, a policy, a workload or the value"))
    .option("--guarantee", "show the proven guarantees too");
}

export function studyOptions(
  flags: StudyFlags,
): Pick<PlotOptions, "policies" | "labels"> & Required<Pick<Selection, "where">> {
  const where = new Map<string, string[]>();
  for (const condition of flags.where ?? []) {
    const [, name, value] = /^(.+?)=(.*)$/s.exec(condition) ?? expected("--where", "NAME=VALUE", condition);
    where.set(name, [...(where.get(name) ?? []), value]);
  }
  return { policies: flags.policy, labels: flags.label, where: Object.fromEntries(where) };
}
