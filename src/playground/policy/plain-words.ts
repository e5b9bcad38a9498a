// Messages of the core and of JavaScript, as a newcomer needs them. The core keeps its own words, since rows have them
// as notes.
import { plural } from "../../base/errors.js";
import * as core from "../../core.js";
import { timeText } from "./time-text.js";

type Rewording = readonly [pattern: RegExp, words: (whole: string, ...parts: string[]) => string];

const TO_RESIZE = " To resize a running task, a policy needs resizes: true";

const REWORDINGS: readonly Rewording[] = [
  [/^((?:it stalls )?at time) ([\d.e+-]*\d)/, (_, lead, time) => `${lead} ${timeText(Number(time))}`],
  // What is left is counted after the earlier starts of the same decision.
  [
    /on (\d+) processors, which overbooks the (\d+) that are free$/,
    (_, wanted, left) => `on ${plural(Number(wanted), "processor")}, ${leftText(left)}`,
  ],
  [/, which overbooks the (\S+) that are free$/, (_, left) => `, ${leftText(left)}`],
  [
    /task \[.*\] which is not a task's number.*/s,
    () => "a list of tasks as if it were one task. To add the tasks of one list to another, write push(...list)",
  ],
  [
    /on (undefined|NaN) processors, which is not .*/,
    (whole) => `${whole}. Does the start lack the key "processors"? It is written { task, processors }`,
  ],
  [
    /a second time(; to resize it needs resizes: true)?$/,
    (_, isRunning) => `a second time. Is it still in your list of waiting tasks?${isRunning ? TO_RESIZE : ""}`,
  ],
  [/ which is not a task's number/, (whole) => `,${whole}`],
  [
    /^RangeError: (task .*) is allotted (.*) of (\d+) processors$/s,
    (_, task, size, most) =>
      `The size of ${task} is ${size}. listSchedule() needs a list with a whole number from 1 to ${most} for each task`,
  ],
  [/^RangeError: a priority is/, () => "A priority is"],
  [/^listSchedule\(\) needs an instance.*/, () => "listSchedule() takes the instance first, and then the sizes"],
  [/^ReferenceError: (\w+) is not defined$/, (whole, name) => `${whole}. ${remedyFor(name)}`.trim()],
];

function leftText(left: string): string {
  if (left === "0") return "but none is left";
  return left === "1" ? "but only 1 is left" : `but only ${left} are left`;
}

/** For a name that is not defined. */
function remedyFor(name: string): string {
  if (Object.hasOwn(core, name)) return `Put this at the top: import { ${name} } from "allot-sim"`;
  if (name === "require") return "Use an import statement";
  if (name === "module" || name === "exports") return 'Export the policy with "export default"';
  return name === "print" || name === "alert" ? "To print, use console.log()" : "";
}

export function inPlainWords(message: string): string {
  return REWORDINGS.reduce((text, [pattern, words]) => text.replace(pattern, words), message);
}
