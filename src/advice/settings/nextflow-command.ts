// Nextflow's command line.
import { existsSync } from "node:fs";
import { shellCommand } from "../../formats/text/shell.js";
import type { Pipeline } from "../pipeline.js";
import { configsOf, wordsOf } from "../sources/nextflow/command.js";
import { firstFree } from "./request.js";

/** Flags that were meant for one run, since Nextflow refuses a name or a report that exists. Each may have a value. */
const OF_ONE_RUN = /^-(resume|name|with-report|with-trace|with-timeline|with-dag)(=|$)/;

const STAND_IN = "nextflow run main.nf";

/** The measured run's own command, without the flags of that one run and without `config`, which is added anew. */
function usersWords(command: string, config: string): string[] {
  const words = wordsOf(command);
  const isFlagToDrop = (index: number): boolean =>
    OF_ONE_RUN.test(words[index]) || (words[index] === "-c" && words[index + 1] === config);
  const isValueToDrop = (index: number): boolean => {
    if (index === 0 || !isFlagToDrop(index - 1) || words[index].startsWith("-")) return false;
    // What follows -resume may be the pipeline, and not a run to resume.
    return words[index - 1] !== "-resume" || /^(last|[a-z]+_[a-z]+|[\da-f-]{36})$/.test(words[index]);
  };
  return words.filter((_, index) => !isFlagToDrop(index) && !isValueToDrop(index));
}

/** Of several -c, the last one wins. */
export function nextflowCommand({ run }: Pipeline, config: string, more: readonly string[] = []): string {
  return shellCommand([...usersWords(run?.command ?? STAND_IN, config), "-c", config, ...more]);
}

export function commandNotes({ run }: Pipeline): string[] {
  return run?.command === undefined ? ["In place of main.nf, put your pipeline with its usual parameters."] : [];
}

/** A name for a new file of settings. The measured run may rest on one that earlier advice was saved in. */
export function newConfigName({ run }: Pipeline, stem: string): string {
  const used = configsOf(wordsOf(run?.command ?? ""));
  const nameOf = (number: number): string => (number === 1 ? `${stem}.config` : `${stem}-${number}.config`);
  return nameOf(firstFree((number) => used.includes(nameOf(number)) || existsSync(nameOf(number))));
}
