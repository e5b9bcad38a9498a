// What the package's type declarations show to a user's editor.
import { join, relative } from "node:path";
import ts from "typescript";
import { read, ROOT } from "./helpers.js";

const { exports } = JSON.parse(read(ROOT, "package.json"));
const entries = Object.entries(exports).filter(([, entry]) => entry.types);
const options = {
  module: ts.ModuleKind.NodeNext,
  target: ts.ScriptTarget.ES2022,
  lib: ["lib.es2022.d.ts"],
  strict: true,
  types: [],
};
const program = ts.createProgram(
  entries.map(([, { types }]) => join(ROOT, types)),
  options,
);

export const checker = program.getTypeChecker();

const resolved = (symbol) => (symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol);
const isOurs = (node) => relative(ROOT, node.getSourceFile().fileName).startsWith("dist");

/** Our files of declarations that a user's compiler loads. */
export const FILES = program.getSourceFiles().filter(isOurs);

/** The exports of each entry of the package, by name. */
export const EXPORTS = new Map(
  entries.map(([entry, { types }]) => {
    const file = checker.getSymbolAtLocation(program.getSourceFile(join(ROOT, types)));
    return [entry, new Map(checker.getExportsOfModule(file).map((symbol) => [symbol.name, resolved(symbol)]))];
  }),
);

export const placeOf = (node) => relative(ROOT, node.getSourceFile().fileName).replaceAll("\\", "/");

/**
 * The declarations of these symbols, and of all our types that they lead to. `isNamed` is false for one that only
 * others extend. The workings of `Checked` are no part of a signature.
 */
export function reachedFrom(symbols) {
  const reached = new Map();
  function enter(symbol, isNamed) {
    const declarations = (symbol.declarations ?? []).filter(
      (node) => isOurs(node) && !ts.isTypeParameterDeclaration(node),
    );
    if (declarations.length === 0) return;
    const known = reached.get(symbol);
    reached.set(symbol, { symbol, declarations, isNamed: isNamed || (known?.isNamed ?? false) });
    if (known) return;
    for (const node of declarations) if (!placeOf(node).endsWith("/checked.d.ts")) walk(node, true);
  }
  function walk(node, isNamed) {
    const name = ts.isExpressionWithTypeArguments(node) ? node.expression : (node.typeName ?? node.qualifier);
    if (name) enter(resolved(checker.getSymbolAtLocation(name)), isNamed);
    ts.forEachChild(node, (child) => walk(child, isNamed && !ts.isHeritageClause(child)));
  }
  for (const symbol of symbols) enter(symbol, true);
  return [...reached.values()];
}

/** The properties and methods that a declaration spells out. The test of a conditional type is shown to nobody. */
export function membersOf(declaration) {
  const members = [];
  function walk(node) {
    const isMember = ts.isTypeElement(node) || ts.isClassElement(node);
    if (isMember && node.name) members.push(node);
    ts.forEachChild(node, (child) => void (child !== node.extendsType && walk(child)));
  }
  walk(declaration);
  return members;
}

export const hasComment = (node) => ts.getJSDocCommentsAndTags(node).some(({ comment }) => comment);
