// The command of a run, which late releases of version 9 log. Its words are joined by spaces, with no quotes.

/** The words after the program's name. */
export function wordsOfCommand(line: string | undefined): string[] | undefined {
  return line?.split(" ").filter(Boolean).slice(1);
}

/** The words that follow a flag, up to the next one. Of a flag that is given twice, the last counts. */
export function valuesOf(command: readonly string[] | undefined, ...flags: string[]): string[] {
  const words = command ?? [];
  const at = words.findLastIndex((word) => flags.includes(word.split("=")[0]));
  if (at < 0) return [];
  const [, ...attached] = words[at].split("=");
  if (attached.length > 0) return [attached.join("=")];
  const end = words.findIndex((word, index) => index > at && word.startsWith("-"));
  return words.slice(at + 1, end < 0 ? words.length : end);
}
