// What table and plot show of a study.

import { Option, type Command } from "commander";
import { MEASURES, STATISTICS } from "../analysis/measures.js";
import type { Selection } from "../analysis/selection.js";
import { expected } from "../base/fields.js";
import type { PlotOptions } from "../report/figures/plot-data.js";
import { texLabels, type TexLabels } from "../report/text/tex-labels.js";
import type { StoredStudy } from "../store/stored-study.js";
import { repeatedOption } from "./options.js";

export interface StudyFlags {
  readonly policy?: string[];
  readonly where?: string[];
  readonly label?: string[];
  readonly texLabel?: string[];
}

export function addStudyOptions(command: Command): void {
  command
    .addOption(new Option("--statistic <name>", "default mean, with its 95% interval").choices(Object.keys(STATISTICS)))
    .option(
      "--value <name>",
      `default ratio; or ${Object.keys(MEASURES).slice(1).join(", ")}, or any column of numbers`,
    )
    .addOption(repeatedOption("--policy <name>", "show only this policy"))
    .addOption(repeatedOption("--where <name=value>", "show only these runs, as in m=32"))
    .addOption(repeatedOption("--label <key=text>", "your own text for a column, a policy, a workload or the value"))
    .addOption(repeatedOption("--tex-label <key=tex>", "the same in TeX, for LaTeX output only, as in ratio='$C/C^*$'"))
    .option("--guarantee", "show the proven guarantees too");
}

export function studyOptions(
  study: StoredStudy,
  flags: StudyFlags,
  isTex: boolean,
): TexLabels & Pick<PlotOptions, "policies"> & Required<Pick<Selection, "where">> {
  const where = new Map<string, string[]>();
  for (const condition of flags.where ?? []) {
    const [, name, value] = /^(.+?)=(.*)$/s.exec(condition) ?? expected("--where", "NAME=VALUE", condition);
    where.set(name, [...(where.get(name) ?? []), value]);
  }
  return {
    policies: flags.policy,
    ...texLabels(study, flags.label ?? [], (isTex && flags.texLabel) || []),
    where: Object.fromEntries(where),
  };
}
