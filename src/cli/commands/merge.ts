import type { Command } from "commander";
import { mergeStudy } from "../../study/run-study.js";
import { addExamples } from "../options.js";
import { printStudy } from "../study-output.js";
import { warn } from "../terminal.js";

export function define(command: Command): void {
  command.argument(
    "<dir>",
    "the folder that the shards wrote into; if any are missing they are listed, and the exit code is 1",
  );
  addExamples(command, "allot merge results/study");
  command.action(async (dir: string) => printStudy(await mergeStudy(dir, warn)));
}
