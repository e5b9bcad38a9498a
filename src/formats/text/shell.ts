/** These would not survive being printed: a terminal, a page or a clipboard would change them. */
const UNPRINTABLE = /[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069\ufffe\uffff]/u;

/** Command substitution drops line breaks at its end. The third character of IFS is one. */
const LINE_BREAK = '"${IFS#??}"';

const quoted = (text: string): string => `'${text.replaceAll("'", "'\\''")}'`;

/** A character as printf reads it. */
function printfCode(character: string, index: number): string {
  if (character === "\n") return "\\n";
  if (character === "%") return "%%";
  if (character === "\\") return "\\\\";
  // At the front, printf would take a dash for an option.
  if (!UNPRINTABLE.test(character) && !(character === "-" && index === 0)) return character;
  return Array.from(Buffer.from(character), (byte) => `\\${byte.toString(8).padStart(3, "0")}`).join("");
}

/** One word of a POSIX shell, whatever it holds, in printable characters alone. */
function shellWord(text: string): string {
  if (/^[\w@%+:,./-][\w@%+=:,./-]*$/.test(text)) return text;
  if (!UNPRINTABLE.test(text)) return quoted(text);
  if (text.endsWith("\n")) return shellWord(text.slice(0, -1)) + LINE_BREAK;
  return `"$(printf ${quoted(Array.from(text, printfCode).join(""))})"`;
}

export function shellCommand(words: readonly (string | number)[]): string {
  return words.map((word) => shellWord(String(word))).join(" ");
}
