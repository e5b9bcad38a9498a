// Prose and commands in the answer of `allot advise`.
import { printable } from "./escape.js";

export const WIDTH = 110;

/** Text in lines that fit, each with its line break. No text gives no lines. */
export function paragraph(text: string | undefined): string {
  return text ? wrapped(text, "", "") : "";
}

/** Its further lines are indented too deeply to be taken for a command. */
export function bullet(text: string): string {
  return wrapped(text, "- ", "    ");
}

function wrapped(text: string, firstIndent: string, laterIndent: string): string {
  const [first, ...words] = printable(text).trim().split(/ +/);
  const lines = [firstIndent + first];
  for (const word of words) {
    if (lines.at(-1)!.length + 1 + word.length > WIDTH) lines.push(laterIndent + word);
    else lines[lines.length - 1] += ` ${word}`;
  }
  return lines.map((line) => `${line}\n`).join("");
}

/** A command stays on one line, however long, so that a script can pick it out. */
export function indented(lines: readonly string[]): string {
  return lines.map((line) => `  ${line}\n`).join("");
}
