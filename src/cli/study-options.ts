// What table and plot show of a study.

import { Option, type Command } from "commander";
import { DIRECTIONS, MEASURES } from "../analysis/measures.js";
import { STATISTICS } from "../analysis/statistics.js";
import type { CommonOptions } from "../report/outputs/keys.js";
import { parseConditions } from "../report/outputs/values.js";
import { repeatedOption } from "./options.js";

export interface StudyFlags {
  readonly policy?: string[];
  readonly where?: string[];
  readonly label?: string[];
  readonly texLabel?: string[];
}

export function betterOption(): Option {
  return new Option(
    "--better <direction>",
    "which values of a metric are the better ones (default: as the scenario says, or else lower)",
  ).choices(DIRECTIONS);
}

export function addStudyOptions(command: Command): void {
  command
    .addOption(
      new Option("--statistic <name>", "default mean; it and geomean come with a 95% interval").choices(
        Object.keys(STATISTICS),
      ),
    )
    .option(
      "--value <name>",
      `default ratio; or ${Object.keys(MEASURES).slice(1).join(", ")}, or any column of numbers, such as metric.waiting`,
    )
    .option("--relative-to <policy>", "divide each value by this policy's on the same case")
    .addOption(betterOption())
    .addOption(repeatedOption("--policy <name>", "show only this policy"))
    .addOption(repeatedOption("--where <name=value>", "show only these runs, as in m=32"))
    .addOption(repeatedOption("--label <key=text>", "your own text for a column, a policy, a workload or the value"))
    .addOption(repeatedOption("--tex-label <key=tex>", "the same in TeX, for LaTeX output only, as in ratio='$C/C^*$'"))
    .option("--guarantee", "show the proven guarantees too");
}

/** The flags that the library has under other names. */
export function studyOptions({
  policy,
  where = [],
  label,
  texLabel,
}: StudyFlags): CommonOptions & Required<Pick<CommonOptions, "where">> {
  return { policies: policy, where: parseConditions(where, "--where"), labels: label, texLabels: texLabel };
}
