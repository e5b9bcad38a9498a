// Compiles test/fixtures/types/ against the built declarations. scripts/check-package.sh does so with the packed package.
import { test } from "uvu";
import * as assert from "uvu/assert";
import ts from "typescript";
import { fixture, read, ROOT } from "../support/helpers.js";

const DIRECTIVE = "// @ts-expect-error ";
const LONGEST_MESSAGE = 1000;

const EXAMPLE = "manual.ts";
const [, example] = /^```ts.*\n([^]*?)^```/m.exec(read(ROOT, "docs/library.md"));

const options = {
  module: ts.ModuleKind.NodeNext,
  target: ts.ScriptTarget.ES2022,
  lib: ["lib.es2022.d.ts"],
  strict: true,
  types: [],
};
const host = ts.createCompilerHost(options);
// Without the directives, the compiler shows the errors that they expect.
host.readFile = (path) => (path.endsWith(EXAMPLE) ? example : ts.sys.readFile(path)?.replaceAll(DIRECTIVE, "// "));
const files = ["released.ts", "added.ts", "slips.ts", EXAMPLE].map((name) => fixture(`types/${name}`));
const program = ts.createProgram(files, options, host);

function errorsIn(name) {
  const file = program.getSourceFile(fixture(`types/${name}`));
  return [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)].map(
    ({ start, messageText }) => ({
      line: file.getLineAndCharacterOfPosition(start).line + 1,
      message: ts.flattenDiagnosticMessageText(messageText, "\n"),
    }),
  );
}

test("code that compiled against the first release still compiles", () => {
  assert.equal(errorsIn("released.ts"), []);
});

test("the new types take all that they should", () => {
  assert.equal(errorsIn("added.ts"), []);
});

test("the manual's example compiles, but for the slips that it marks", () => {
  assert.equal(errorsIn(EXAMPLE), []);
});

test("each slip gives an error that names it and is short enough to read", () => {
  const lines = read(fixture("types/slips.ts")).split("\n");
  const wanted = lines.flatMap((text, index) =>
    text.startsWith(DIRECTIVE) ? [{ line: index + 2, text: text.slice(DIRECTIVE.length) }] : [],
  );
  const errors = errorsIn("slips.ts").filter(({ line }, index, all) => line !== all[index - 1]?.line);
  assert.equal(
    errors.map(({ line }) => line),
    wanted.map(({ line }) => line),
  );
  const isClear = ({ message }, index) => message.includes(wanted[index].text) && message.length <= LONGEST_MESSAGE;
  assert.equal(
    errors.filter((error, index) => !isClear(error, index)),
    [],
  );
});

test.run();
