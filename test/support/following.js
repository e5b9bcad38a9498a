// Does what a message about a file advises, as a user would who pastes its flags.
import { writeFileSync } from "node:fs";
import { Command } from "commander";
import { stringify } from "csv-stringify/sync";
import { addFileOptions, readOptions } from "#dist/cli/file-input";
import { readWorkflow } from "#dist/formats/read";
import { readInstance } from "#dist/formats/read-instance";
import { scratch } from "./helpers.js";

/** Advice that has not led to an end by then leads nowhere. */
const MOST_STEPS = 5;

function newCommand() {
  const command = new Command().exitOverride().configureOutput({ writeErr() {} });
  addFileOptions(command);
  return command;
}

/** The flags that say how to read a file. */
export const FLAGS = newCommand().options.flatMap(({ short, long }) => short ?? long);

/** A flag of ours. "sacct's --format" is another tool's, and "no field looks like one for --…" advises nothing. */
export const FLAG = new RegExp(`(?<![\\w-]|'s |like one for )(${FLAGS.join("|")})(?![\\w-])`, "g");

/** One word of a shell, without the punctuation of the sentence. */
const VALUE = /^ ((?:'[^']*'|\\'|[^\s';)])+?)[.,]?(?=$|[\s;)])/;

/** After a flag that is named without a value, the sentence goes on with one of these. */
const PROSE = /^(chooses|gives|names|makes|reads|or|and|to|for|if|is|too)$/;

/** The flags of a message, each with the value that the message shows for it, if any. */
export function suggestionsIn(message) {
  const all = [...message.matchAll(FLAG)].map(({ 0: flag, index }) => {
    const word = VALUE.exec(message.slice(index + flag.length))?.[1];
    if (word === undefined || PROSE.test(word)) return { flag };
    return { flag, value: word.replace(/'([^']*)'|\\(')/g, "$1$2") };
  });
  const shown = new Set(all.filter(({ value }) => value !== undefined).map(({ flag }) => flag));
  return all.filter(({ flag, value }) => value !== undefined || !shown.has(flag));
}

function optionsOf(args) {
  return readOptions(newCommand().parse(args, { from: "user" }).opts());
}

/** Reads as `allot solve` does. Anything but a complaint about the input is thrown. */
function attempt(file, args) {
  const warnings = [];
  try {
    readInstance(file, { ...optionsOf(args), onWarning: (message) => warnings.push(message) });
    return { warnings };
  } catch (error) {
    if (!["InputError", "CommanderError"].includes(error.name)) throw error;
    return { warnings, refusal: error.message };
  }
}

/** A table that gives each task a time. */
function timesFor(file, args) {
  const { ids } = readWorkflow(file, optionsOf(args), () => {}).workflow;
  writeFileSync("times.csv", stringify([["task_id", "threads", "seconds"], ...ids.map((id) => [id, 1, 5])]));
  return "times.csv";
}

/** What a user would fill in where a message shows no value. The case may know better. */
function valueFor({ flag, value }, file, args, fill) {
  if (value !== undefined) return value.replace(/\b(NAME|N)\b/, (blank) => fill[blank] ?? blank);
  if (flag in fill) return fill[flag];
  return { "-m": () => "8", "--measured-on": () => "2", "--scaling": () => timesFor(file, args) }[flag]?.();
}

/**
 * Follows every flag that reading the first of `files` is answered with, and then every flag of the next refusal.
 * It starts from the refusal, or else from the `warning` that matches. `fill` has the values that a message leaves open.
 * Returns all the `messages` that were met, and the `faults`: advice that is no step towards an instance.
 */
export function followAdvice({ files, args = [], fill = {}, warning }) {
  const [file] = Object.keys(files);
  const messages = new Set();
  const faults = [];

  function follow(message, given, earlier) {
    messages.add(message);
    for (const suggestion of suggestionsIn(message)) {
      const value = valueFor(suggestion, file, given, fill);
      const next = [...given, suggestion.flag, value];
      const fault = (what) => faults.push(`${file}: "${message}" leads to ${next.join(" ")}, ${what}`);
      if (value === undefined) {
        fault("and the case has no value to fill in");
        continue;
      }
      const { warnings, refusal } = attempt(file, next);
      const path = [...earlier, message];
      if (refusal === undefined) {
        if (warnings.includes(message)) fault("which changes nothing");
      } else if (path.includes(refusal)) fault("which is refused as before");
      else if (suggestionsIn(refusal).length === 0) fault(`a dead end: ${refusal}`);
      else if (path.length >= MOST_STEPS) fault(`with no end in sight: ${refusal}`);
      else follow(refusal, next, path);
    }
  }

  const before = process.cwd();
  process.chdir(scratch(files));
  try {
    const { warnings, refusal } = attempt(file, args);
    const first = warning ? warnings.find((message) => warning.test(message)) : refusal;
    if (first !== undefined) follow(first, args, []);
  } finally {
    process.chdir(before);
  }
  return { messages: [...messages], faults };
}
