// Nextflow's command line. A report may come from anyone, so its command only ever gives the arguments of `nextflow run`.
import { existsSync } from "node:fs";
import { listed } from "../../base/errors.js";
import { shellCommand } from "../../formats/text/shell.js";
import type { Pipeline } from "../pipeline.js";
import { configsOf, isTrial, valuesOf } from "../sources/nextflow/command.js";
import { firstFree, type Pasted } from "./request.js";

/** Nextflow refuses a name or a report that exists, a weblog's listener may be gone, and after -bg nothing waits. */
const OF_ONE_RUN = /^-(resume|name|bg|with-(report|trace|timeline|dag|weblog))(=|$)/;

/** What follows -resume may also be the pipeline. */
const RUN_TO_RESUME = /^(last|[a-z]+_[a-z]+|[\da-f-]{36})$/;

/** The options before `run` that say what runs. Any others are left out. */
const OF_LAUNCHER = ["-c", "-config", "-C"];

const SECRET_NAME = /^-user$|^-.*(token|secret|passw|credential|(api|access|private|licen[cs]e)[-_]?key)/i;

/** An address with a login, or with a query, which may be signed. */
const SECRET_ADDRESS = /:\/\/([^/]*@|.*\?.*=)/;

const STAND_IN = ["main.nf"];

const recordedWords = ({ run }: Pipeline): readonly string[] => run?.command ?? [];

/** With -C, Nextflow reads only the files that are named so, and passes over -c. */
export function configFlag(pipeline: Pipeline): string {
  return launcherWords(recordedWords(pipeline)).includes("-C") ? "-C" : "-c";
}

/** The measured run's command with one more file of settings, which comes last and so wins. */
export function nextflowCommand(pipeline: Pipeline, config: string, more: readonly string[]): Pasted {
  const recorded = recordedWords(pipeline);
  const isRecorded = recorded.includes("run");
  const own = isRecorded ? lastingWords(recorded.slice(recorded.indexOf("run") + 1)) : STAND_IN;
  const { text, variables } = withoutSecrets(own);
  const [before, after] = configFlag(pipeline) === "-C" ? [["-C", config], more] : [[], ["-c", config, ...more]];
  const launcher = shellCommand(["nextflow", ...launcherWords(recorded), ...before, "run"]);

  const notes: string[] = [];
  if (!isRecorded) notes.push("In place of main.nf, put your pipeline with its usual parameters.");
  if (variables.length > 0) notes.push(`First set ${listed(variables)} in your shell, since secrets are not printed.`);
  return { lines: [[launcher, text, shellCommand(after)].join(" ").trimEnd()], notes };
}

function launcherWords(command: readonly string[]): string[] {
  const words = command.slice(0, Math.max(0, command.indexOf("run")));
  return OF_LAUNCHER.flatMap((option) => valuesOf(words, option).flatMap((files) => [option, files]));
}

/** Without the flags that were meant for one run, and without the settings of an earlier measurement. */
function lastingWords(words: readonly string[]): string[] {
  const isFlagToDrop = (index: number): boolean =>
    OF_ONE_RUN.test(words[index]) || (words[index] === "-c" && isTrial(words.slice(index, index + 2)));
  const isValueToDrop = (index: number): boolean => {
    if (index === 0 || !isFlagToDrop(index - 1) || words[index].startsWith("-")) return false;
    const flag = words[index - 1];
    if (flag === "-resume") return RUN_TO_RESUME.test(words[index]);
    return flag !== "-bg" && !flag.includes("=");
  };
  return words.filter((_, index) => !isFlagToDrop(index) && !isValueToDrop(index));
}

/** People pass the answer on. So a variable stands for each secret, and the shell stops if it is not set. */
function withoutSecrets(words: readonly string[]): { text: string; variables: string[] } {
  const variables: string[] = [];
  const texts = words.map((word, index) => {
    const { flag, lead, value } = partsOf(word, words[index - 1] ?? "");
    if (value === "" || !(SECRET_NAME.test(flag) || SECRET_ADDRESS.test(value))) return shellCommand([word]);
    const name = flag.replace(/^-+/, "").replace(/\W/g, "_").toUpperCase() || "PIPELINE";
    const variable = `RUN_${name}`;
    variables.push(variable);
    return `${lead && shellCommand([lead])}"\${${variable}:?}"`;
  });
  return { text: texts.join(" "), variables };
}

/** A word's value and the flag that it belongs to. `lead` is what comes before the value in the same word. */
function partsOf(word: string, previous: string): { flag: string; lead: string; value: string } {
  if (!word.startsWith("-")) {
    return { flag: /^-[^=]*$/.test(previous) ? previous : "", lead: "", value: word };
  }
  const [flag] = word.split(/[= ]/);
  return { flag, lead: word.slice(0, flag.length + 1), value: word.slice(flag.length + 1) };
}

/** A name for a new file of settings. The measured run may rest on one that earlier advice was saved in. */
export function newConfigName(pipeline: Pipeline, stem: string): string {
  const used = configsOf(recordedWords(pipeline));
  const nameOf = (number: number): string => (number === 1 ? `${stem}.config` : `${stem}-${number}.config`);
  return nameOf(firstFree((number) => used.includes(nameOf(number)) || existsSync(nameOf(number))));
}
