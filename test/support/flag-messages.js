// Finds the places in the source where a message names a flag, so that a test can ask for a case of each.
import { readdirSync } from "node:fs";
import { join } from "node:path";
import ts from "typescript";
import { FLAG } from "./following.js";
import { read, ROOT } from "./helpers.js";

/** Only a file with a flag or with one of these is parsed. */
const FLAG_MAKERS = /\b(columnsFlag|refuseAmbiguous)\b/;

/** Shorter texts, such as " or ", would be found in any message. */
const SHORTEST = 10;

/** The fixed parts of the strings and templates in a node. */
function textsIn(node) {
  if (ts.isStringLiteralLike(node)) return [node.text];
  if (ts.isTemplateExpression(node)) {
    return [node.head, ...node.templateSpans.map(({ literal }) => literal)].map(({ text }) => text);
  }
  return [];
}

/** A message may also be put together from variables: `flag` holds a flag, and `doubt` goes before one. */
function namesFlag(node) {
  if (textsIn(node).some((text) => text.search(FLAG) >= 0)) return true;
  if (ts.isTemplateExpression(node) && /\bcolumnsFlag\(|\$\{flags?\b/.test(node.getText())) return true;
  const { parent } = node;
  if (ts.isVariableDeclaration(parent)) return parent.name.getText() === "doubt";
  return ts.isCallExpression(parent) && parent.expression.getText() === "refuseAmbiguous";
}

function messagesInFile(file) {
  const text = read(ROOT, file);
  if (text.search(FLAG) < 0 && !FLAG_MAKERS.test(text)) return [];
  const source = ts.createSourceFile(file, text, ts.ScriptTarget.Latest, true);
  const found = [];
  const visit = (node) => {
    const parts = textsIn(node);
    if (parts.join("").length >= SHORTEST && namesFlag(node)) {
      const { line } = source.getLineAndCharacterOfPosition(node.getStart());
      found.push({ place: `${file}:${line + 1}`, parts });
    }
    ts.forEachChild(node, visit);
  };
  visit(source);
  return found;
}

/** Each has its `place`, and the fixed `parts` of its text. `paths` are files or folders of the project. */
export function flagMessagesIn(paths) {
  const filesOf = (path) =>
    path.endsWith(".ts") ? [path] : readdirSync(join(ROOT, path), { recursive: true }).map((name) => join(path, name));
  return paths
    .flatMap(filesOf)
    .filter((file) => file.endsWith(".ts"))
    .flatMap(messagesInFile);
}
