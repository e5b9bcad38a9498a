// Runs the user's module without a module loader, so that the sandbox can forbid all loading. Its imports and exports
// are overwritten in place, which keeps the rest at its line and column.
import type * as Syntax from "acorn";
import { listed, quote } from "../../base/errors.js";
import { nearestName, type Fields } from "../../base/fields.js";
import * as core from "../../core.js";
import { POLICY_FILE } from "../setup.js";
import { refuse } from "./syntax.js";

const PACKAGES = ["allot-sim", "allot-sim/core"];

/** The script's own variables. The second and ".default=" must fit in the place of "export default". */
const CORE = "$core$";
const OUT = "$out$";

/** The lines of the script before the user's first. */
const LINES_ABOVE = 1;

/** Runs the module, and returns its exports. */
export async function evaluate(code: string, program: Syntax.Program): Promise<Fields> {
  const script = new Script(code);
  for (const statement of program.body) script.convert(statement);
  const exports: Fields = {};
  // Called by another name, eval sees only the globals.
  const run = (0, eval)(script.text()) as (library: typeof core, exports: Fields) => Promise<void>;
  await run(core, exports);
  return exports;
}

/** The innermost place in the user's code on an error's stack, from 1. */
export function placeOfError(error: Error): { line: number; column: number } | undefined {
  for (const [, file, line, column] of String(error.stack).matchAll(/[ (@]([\w.]+):(\d+):(\d+)\)?$/gm)) {
    if (file === POLICY_FILE) return { line: Number(line) - LINES_ABOVE, column: Number(column) };
  }
  // Safari's stacks have no places in evaluated code. It tells only where the error was made, with no file for such code.
  const { line, column, sourceURL } = error as Error & Fields;
  if (typeof line !== "number" || typeof column !== "number" || sourceURL !== undefined) return undefined;
  return { line: line - LINES_ABOVE, column };
}

class Script {
  private readonly imports: string[] = [];
  private readonly exports: string[] = [];
  /** The code as far as it has been converted, and how far that is. */
  private body = "";
  private reached = 0;

  constructor(private readonly code: string) {
    const hashbang = /^\uFEFF?#!.*/.exec(code);
    if (hashbang) this.overwrite(0, hashbang[0].length, "");
  }

  text(): string {
    const head = `(async function (${CORE}, ${OUT}) { "use strict"; ${this.imports.join(" ")}`;
    const body = this.body + this.code.slice(this.reached);
    return `${head}\n${body}\n;${this.exports.join(" ")} })\n//# sourceURL=${POLICY_FILE}`;
  }

  convert(statement: Syntax.Statement | Syntax.ModuleDeclaration): void {
    if (statement.type === "ImportDeclaration") this.convertImport(statement);
    if (statement.type === "ExportDefaultDeclaration") this.convertDefault(statement);
    if (statement.type === "ExportNamedDeclaration") this.convertNamed(statement);
    if (statement.type === "ExportAllDeclaration") refuse(statement, "export * is not available here.");
  }

  private convertImport({ source, specifiers, start, end }: Syntax.ImportDeclaration): void {
    checkPackage(source);
    for (const specifier of specifiers) {
      if (specifier.type === "ImportDefaultSpecifier") {
        refuse(specifier, 'Name what you import in braces, as in: import { listSchedule } from "allot-sim".');
      }
      const value = specifier.type === "ImportSpecifier" ? fromCore(specifier.imported) : CORE;
      this.imports.push(`const ${specifier.local.name} = ${value};`);
    }
    this.overwrite(start, end, ";");
  }

  private convertDefault({ declaration, start, end }: Syntax.ExportDefaultDeclaration): void {
    const keywords = /^export(\s|\/\*.*?\*\/|\/\/[^\n]*)+default/s.exec(this.code.slice(start))![0];
    const isDeclaration = declaration.type === "FunctionDeclaration" || declaration.type === "ClassDeclaration";
    if (isDeclaration && declaration.id) {
      this.overwrite(start, start + keywords.length, ";");
      this.export("default", declaration.id.name);
      return;
    }
    this.overwrite(start, start + keywords.length, `${OUT}.default=`);
    // It has become an expression, which a bracket on the next line would continue.
    if (isDeclaration) this.overwrite(end, end, ";");
  }

  private convertNamed({ declaration, specifiers, source, start, end }: Syntax.ExportNamedDeclaration): void {
    if (source) checkPackage(source);
    for (const { local, exported } of specifiers) {
      this.export(textOf(exported), source ? fromCore(local) : textOf(local));
    }
    if (declaration) {
      const patterns = "declarations" in declaration ? declaration.declarations.map(({ id }) => id) : [declaration.id];
      for (const name of patterns.flatMap(namesBoundBy)) this.export(name, name);
    }
    this.overwrite(start, declaration?.start ?? end, ";");
  }

  private export(name: string, value: string): void {
    this.exports.push(`${OUT}[${JSON.stringify(name)}] = ${value};`);
  }

  /** Line breaks stay, and spaces fill what `text` leaves. */
  private overwrite(start: number, end: number, text: string): void {
    const [firstLine, ...rest] = this.code
      .slice(start, end)
      .replace(/./g, " ")
      .split(/(?=[^ ])/);
    this.body += this.code.slice(this.reached, start) + text.padEnd(firstLine.length) + rest.join("");
    this.reached = end;
  }
}

function textOf(name: Syntax.Identifier | Syntax.Literal): string {
  return name.type === "Identifier" ? name.name : String(name.value);
}

function checkPackage(source: Syntax.Literal): void {
  if (PACKAGES.includes(textOf(source))) return;
  refuse(
    source,
    `Here a policy can import only from ${PACKAGES.map(quote).join(" or ")}, not ${quote(textOf(source))}.`,
  );
}

function fromCore(imported: Syntax.Identifier | Syntax.Literal): string {
  const name = textOf(imported);
  const known = Object.keys(core);
  if (known.includes(name)) return `${CORE}.${name}`;
  const nearest = nearestName(name, known);
  const hint = nearest ? `Did you mean ${quote(nearest)}?` : `It has ${listed(known, known.length)}.`;
  return refuse(imported, `The playground's allot-sim has no ${quote(name)}. ${hint}`);
}

function namesBoundBy(pattern: Syntax.Pattern | Syntax.AssignmentProperty | null): string[] {
  switch (pattern?.type) {
    case "Identifier":
      return [pattern.name];
    case "ObjectPattern":
      return pattern.properties.flatMap(namesBoundBy);
    case "ArrayPattern":
      return pattern.elements.flatMap(namesBoundBy);
    case "Property":
      return namesBoundBy(pattern.value);
    case "AssignmentPattern":
      return namesBoundBy(pattern.left);
    case "RestElement":
      return namesBoundBy(pattern.argument);
    default:
      return [];
  }
}
