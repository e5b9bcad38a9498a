import type { Command } from "commander";
import { readStudy, rowCountWarning, type StoredStudy } from "../analysis/stored-study.js";
import { CheckError, InputError, quote } from "../model/errors.js";
import { hashTasks } from "../model/hash.js";
import type { Instances } from "../scenario/instances.js";
import { Replayer } from "../study/replay.js";
import { COUNT, numberOption } from "./options.js";
import { warn } from "./terminal.js";

export function loadStudy(dir: string): StoredStudy {
  const study = readStudy(dir);
  const remark = rowCountWarning(study);
  if (remark) warn(remark);
  return study;
}

export interface CaseFlags {
  readonly instance?: string;
  readonly row?: number;
  readonly processors?: number;
}

export function addCaseOptions(command: Command): void {
  command
    .option("--instance <id>", "with a study's folder: the instance of this name in runs.csv")
    .addOption(
      numberOption(
        "--row <N>",
        "with a study's folder: the case of this row of runs.csv, from 1 below the header",
        COUNT,
      ).conflicts("instance"),
    );
}

export function namesCase({ instance, row }: CaseFlags): boolean {
  return instance !== undefined || row !== undefined;
}

export interface StudyCase extends Instances {
  readonly replayer: Replayer;
  /** If a row was named. */
  readonly policy?: string;
}

/** `needsMachine` refuses to guess which of the study's machines is meant. */
export function loadCase(dir: string, flags: CaseFlags, needsMachine: boolean): StudyCase {
  const replayer = new Replayer(dir);
  if (flags.row === undefined) {
    const { processors } = replayer.plan.scenario;
    if (needsMachine && !flags.processors && processors.length > 1) {
      throw new InputError(`${dir}: give -m; the study has ${processors.join(", ")}`);
    }
    return { replayer, ...replayer.instances(flags.instance!, flags.processors ?? processors[0]) };
  }
  const { runs } = readStudy(dir);
  const row = runs.at(flags.row - 1);
  if (!row) throw new InputError(`--row: ${dir} has ${runs.length} rows`);
  const instances = replayer.instances(row.instance, flags.processors ?? row.processors);
  if (hashTasks(instances.real) !== row.hash) {
    throw new CheckError(`${dir}: instance ${quote(row.instance)} does not come out as it was stored`);
  }
  return { replayer, ...instances, policy: row.policy };
}
