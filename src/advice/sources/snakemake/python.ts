// Just enough of Python's syntax to find a Snakefile's statements. Nothing is ever run.

const TOKEN =
  /#.*|\\\n|(\b[rRbBfFuU]{1,2})?("""(?:\\[^]|[^\\])*?"""|'''(?:\\[^]|[^\\])*?'''|"(?:\\[^]|[^\\"\n])*"|'(?:\\[^]|[^\\'\n])*')/g;

/** Stands for a string in the code, so that its content is not taken for syntax. */
export const STRING = "§";

/** Code, with its strings taken out. */
export interface Code {
  /** Without comments, and with STRING for each string. An f-string keeps its `f`. */
  readonly text: string;
  readonly strings: readonly string[];
}

/** A line, together with those that its brackets run on to. */
export interface Statement extends Code {
  readonly indent: number;
}

export function statementsOf(source: string): Statement[] {
  const strings: string[] = [];
  const masked = source.replace(new RegExp(`${TOKEN.source}|${STRING}`, "g"), (_, prefix = "", quoted?: string) => {
    if (quoted === undefined) return " ";
    const marks = /^("""|''')/.test(quoted) ? 3 : 1;
    strings.push(quoted.slice(marks, -marks));
    return /f/i.test(prefix) ? `f${STRING}` : STRING;
  });
  let taken = 0;
  return logicalLines(masked).map((line) => {
    const first = taken;
    taken += countOf(line, new RegExp(STRING, "g"));
    return { indent: line.search(/\S/), text: line.trim(), strings: strings.slice(first, taken) };
  });
}

function logicalLines(masked: string): string[] {
  const lines: string[] = [];
  let depth = 0;
  for (const line of masked.split("\n")) {
    // Syntax that is misread here, such as quotes within an f-string's braces, must not swallow the rules after it.
    if (/^\s*(rule|checkpoint) \w+\s*:/.test(line)) depth = 0;
    if (depth > 0) lines[lines.length - 1] += ` ${line.trim()}`;
    else if (line.trim() !== "") lines.push(line);
    depth = Math.max(0, depth + countOf(line, /[([{]/g) - countOf(line, /[)\]}]/g));
  }
  return lines;
}

function countOf(text: string, pattern: RegExp): number {
  return text.match(pattern)?.length ?? 0;
}

/** The statements that are indented under the one at `at`. */
export function bodyOf(statements: readonly Statement[], at: number): Statement[] {
  let end = at + 1;
  while (end < statements.length && statements[end].indent > statements[at].indent) end++;
  return statements.slice(at + 1, end);
}

/** What follows `keyword:` in the statement at `at`, on its own line or below. */
export function valueOf(statements: readonly Statement[], at: number): Code {
  const parts = [statements[at], ...bodyOf(statements, at)];
  const whole = parts.map(({ text }) => text).join(" ");
  return { text: whole.slice(whole.indexOf(":") + 1).trim(), strings: parts.flatMap(({ strings }) => strings) };
}

/** The parts between its outermost commas. */
export function argumentsOf({ text, strings }: Code): Code[] {
  const parts = [{ text: "", strings: [] as string[] }];
  let depth = 0;
  let taken = 0;
  for (const character of text) {
    const part = parts[parts.length - 1];
    if ("([{".includes(character)) depth++;
    if (")]}".includes(character)) depth--;
    if (character === STRING) part.strings.push(strings[taken++]);
    if (character === "," && depth === 0) parts.push({ text: "", strings: [] });
    else part.text += character;
  }
  return parts.map((part) => ({ ...part, text: part.text.trim() })).filter((part) => part.text !== "");
}

/** Its value, if it is nothing but plain strings. */
export function literalOf(code: Code | undefined): string | undefined {
  const isLiteral = code !== undefined && new RegExp(`^[\\s(]*(${STRING}\\s*)+[\\s),]*$`).test(code.text);
  return isLiteral ? code.strings.join("") : undefined;
}
