// Parses the user's code, and says in plain words where that fails.
import { parse, type Node, type Position, type Program } from "acorn";

/** Something in the code that keeps it from running. */
export class CodeError extends Error {
  override name = "CodeError";

  constructor(
    message: string,
    /** Its line counts from 1, and its column from 0. */
    readonly position?: Position,
  ) {
    super(message);
  }
}

/** It is not JavaScript. */
export class ParseError extends CodeError {}

export function refuse(node: Node, message: string): never {
  throw new CodeError(message, node.loc!.start);
}

/** Each is tried on the line of a syntax error. */
const SIGNS_OF_TYPESCRIPT = [
  /\b(import|export)\s+type\b|\{\s*type\s+\w/,
  /^\s*(export\s+)?(interface|type|enum)\s+\w/,
  /[\w)]\??:\s*(readonly\s+)?(number|string|boolean|any|unknown|void|[A-Z]\w*)\s*[[<,)={;|]/,
  /\s(satisfies|as)\s+(const|number|any|[A-Z])/,
];

export function parseModule(code: string): Program {
  try {
    return parse(code, { ecmaVersion: "latest", sourceType: "module", locations: true });
  } catch (error) {
    const { message, loc, pos } = error as SyntaxError & { loc?: Position; pos: number };
    if (!loc) throw new ParseError("The code is nested too deeply to be read.");
    const line = code.slice(pos - loc.column).split(/[\r\n]/, 1)[0];
    const isTyped = SIGNS_OF_TYPESCRIPT.some((sign) => sign.test(line));
    const hint = isTyped ? " This looks like TypeScript. The playground runs JavaScript, so leave out the types." : "";
    throw new ParseError(inWords(message, code.slice(pos)) + hint, loc);
  }
}

/** `rest` is the code from the error on. */
function inWords(message: string, rest: string): string {
  const plain = message.replace(/ \(\d+:\d+\)$/, "");
  if (plain !== "Unexpected token") return `${plain}.`;
  const [token] = /^([\w$]{1,40}|\S)/u.exec(rest) ?? [];
  return token ? `Unexpected ${JSON.stringify(token)}.` : "The code ends too early. Is a closing bracket missing?";
}
