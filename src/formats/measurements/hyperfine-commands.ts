// What the text of hyperfine's commands shows: which number counts the threads, and which rows are one program.
import { groupBy } from "../../base/arrays.js";
import { hasRole } from "../fields/names.js";

/** Words are at the even places, and numbers at the odd ones. */
function partsOf(command: string): string[] {
  return command.split(/(\d+)/);
}

export interface CountsInCommands {
  readonly values: readonly number[];
  /** The word before the number says that it counts threads. */
  readonly isNamed: boolean;
}

/** The one number in which the commands differ, if they differ in nothing else. */
export function countsInCommands(commands: readonly string[]): CountsInCommands | undefined {
  const all = commands.map(partsOf);
  const [first] = all;
  if (!first || all.some(({ length }) => length !== first.length)) return undefined;
  const differing = [...first.keys()].filter((at) => all.some((parts) => parts[at] !== first[at]));
  const [at] = differing;
  if (differing.length !== 1 || at % 2 === 0) return undefined;
  const word = /([a-z_-]+)[\s=:]*$/i.exec(first[at - 1].slice(-100))?.[1] ?? "";
  return { values: all.map((parts) => Number(parts[at])), isNamed: hasRole("processors", word) };
}

export interface Trial {
  readonly command: string;
  /** The parameters in which the rows of one program may differ, such as its threads. */
  readonly varied: readonly (readonly [name: string, value: string])[];
  /** The values of all its other parameters. */
  readonly settings: string;
}

export interface Program {
  /** The command as it was typed, such as `zip -p {threads}`. hyperfine exports it only with the values put in. */
  readonly template: string;
  /** No other program ran with the same settings. */
  readonly isAlone: boolean;
}

/** The program of each trial. */
export function programsOf(trials: readonly Trial[]): Program[] {
  const programs = new Map<Trial, Program>();
  for (const alike of groupBy(trials, ({ settings }) => settings).values()) {
    const templates = templatesOf(alike);
    const isAlone = new Set(templates).size === 1 || areOneProgram(alike);
    for (const [index, trial] of alike.entries()) {
      programs.set(trial, { template: templates[isAlone ? 0 : index], isAlone });
    }
  }
  return trials.map((trial) => programs.get(trial)!);
}

function templatesOf(trials: readonly Trial[]): string[] {
  const templates = new Map<Trial, string>();
  for (const alike of groupBy(trials, shapeOf).values()) {
    const all = alike.map((trial) => partsOf(withoutWords(trial)));
    // A number stands for a parameter only if it has its value in every row: the 1 of `zip -1 -p 1` does not.
    const names = all[0].map((_, at) => {
      const fits = (parameter: number): boolean =>
        alike.every(({ varied }, row) => Number(varied[parameter][1]) === Number(all[row][at]));
      return at % 2 === 0 ? undefined : alike[0].varied.find((_, parameter) => fits(parameter))?.[0];
    });
    for (const [row, trial] of alike.entries()) {
      templates.set(trial, all[row].map((part, at) => (names[at] ? `{${names[at]}}` : part)).join(""));
    }
  }
  return trials.map((trial) => templates.get(trial)!);
}

/** Whether the trials are one program, though their templates may differ in numbers such as `{threads}00`, or in all. */
function areOneProgram(trials: readonly Trial[]): boolean {
  // hyperfine runs each command with every value, so with two commands the values would repeat.
  const values = new Set(trials.map(({ varied }) => JSON.stringify(varied)));
  if (values.size < trials.length) return false;
  const shapes = new Set(trials.map(shapeOf));
  const areNamedOneByOne = shapes.size === trials.length && !trials.every(showsItsValues);
  return shapes.size === 1 || areNamedOneByOne;
}

function showsItsValues({ command, varied }: Trial): boolean {
  return varied.every(([, value]) => command.includes(value));
}

/** The command without its numbers. */
function shapeOf(trial: Trial): string {
  return withoutWords(trial).replace(/\d+/g, "0");
}

/** Values that are not plain numbers are replaced wherever they stand as a whole word. */
function withoutWords({ command, varied }: Trial): string {
  let text = command;
  for (const [name, value] of varied) {
    if (/^\d*$/.test(value)) continue;
    const literal = value.replace(/[^\w\s]/g, "\\$&");
    text = text.replace(new RegExp(`(?<![a-z\\d])${literal}(?![a-z\\d])`, "g"), () => `{${name}}`);
  }
  return text;
}
