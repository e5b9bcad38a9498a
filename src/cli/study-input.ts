import type { Command } from "commander";
import { CheckError, InputError, quote } from "../base/errors.js";
import { fail } from "../base/fields.js";
import { hashTasks } from "../model/task-hash.js";
import { OwnCode } from "../scenario/code.js";
import { RUNS } from "../store/layout.js";
import { resultPath } from "../store/state.js";
import { readStudy, type RunRow } from "../store/stored-study.js";
import { Replayer, type Case } from "../study/replay.js";
import { givenLimitFlag, type LimitFlags } from "./limit-input.js";
import { COUNT, numberOption } from "./options.js";
import { warn } from "./terminal.js";

export interface CaseFlags extends LimitFlags {
  readonly instance?: string;
  readonly row?: number;
  readonly processors?: number;
  readonly base?: string;
}

export function addBaseOption(command: Command): void {
  command.option("--base <dir>", "with a study's folder that has been moved: the folder of its scenario");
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
  addBaseOption(command);
}

export function namesCase({ instance, row }: CaseFlags): boolean {
  return instance !== undefined || row !== undefined;
}

export interface StudyCase extends Case {
  readonly replayer: Replayer;
  /** If a row was named. */
  readonly policy?: string;
  /** What is stored of this instance on this machine. */
  readonly rows: readonly RunRow[];
}

/** `needsMachine` refuses to guess which of the study's machines is meant. */
export async function loadCase(dir: string, flags: CaseFlags, needsMachine: boolean): Promise<StudyCase> {
  const limit = givenLimitFlag(flags);
  if (limit) fail(limit, "a study's case has its own limits; write it to a file with allot generate to change them");
  const replayer = new Replayer(dir, { ...flags, warn });
  const runs = flags.row !== undefined || resultPath(dir, RUNS) ? readStudy(dir, undefined, true).runs : [];
  const row =
    flags.row === undefined ? undefined : (runs.at(flags.row - 1) ?? fail("--row", `${dir} has ${runs.length} rows`));
  const id = row?.instance ?? flags.instance!;
  const machines = replayer.machinesOf(id);
  if (!row && needsMachine && !flags.processors && machines.length > 1) {
    throw new InputError(`${dir}: give -m; the study has ${machines.join(", ")}`);
  }
  const processors = flags.processors ?? row?.processors ?? machines[0];
  const found = await replayer.instances(id, processors);
  const stored = runs.filter(({ instance, lowerBound }) => instance === id && lowerBound !== null);
  if (stored.length > 0 && hashTasks(found.real) !== stored[0].hash) {
    const message = `${dir}: instance ${quote(id)} does not come out as it was stored`;
    if (replayer.plan.behaviour.core === new OwnCode().core()) throw new CheckError(message);
    warn(`${message}; an earlier Allot read its file otherwise, or drew other last digits`);
  }
  return { replayer, ...found, policy: row?.policy, rows: stored.filter((run) => run.processors === processors) };
}
