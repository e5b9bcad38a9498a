import { createRequire } from "node:module";
import type * as MathJs from "mathjs";
import { InputError, messageOf, quote } from "./errors.js";
import { checkLimit } from "./limits.js";

const OPERATORS = ["add", "subtract", "multiply", "divide", "pow", "mod", "unaryMinus", "unaryPlus"];
const FUNCTIONS = ["abs", "cbrt", "ceil", "exp", "floor", "log", "log10", "log2", "max", "min", "pow", "round", "sqrt"];
const SYMBOLS = ["l", "e", "pi"];

/** Compiles arithmetic in `l`. Anything else that mathjs could do is refused before it runs. */
export function compileFormula(expression: string): (l: number) => number {
  checkLimit("characters in a formula", expression.length);
  // mathjs is slow to load, and instances are built synchronously.
  const math = createRequire(import.meta.url)("mathjs/number") as typeof MathJs;
  let tree: MathJs.MathNode;
  try {
    tree = math.parse(expression);
  } catch (error) {
    throw new InputError(`cannot read the formula ${quote(expression)}: ${messageOf(error)}`);
  }
  tree.traverse((node, path) => {
    if (path !== "fn" && !isArithmetic(node)) {
      const allowed = `numbers, ${SYMBOLS.join(", ")}, + - * / ^ and ${FUNCTIONS.join(", ")}`;
      throw new InputError(`${quote(node.toString())} is not allowed in a formula, which may use ${allowed}`);
    }
  });
  const compiled = tree.compile();
  return (l) => {
    try {
      return Number(compiled.evaluate({ l }));
    } catch {
      return NaN;
    }
  };
}

function isArithmetic(node: MathJs.MathNode): boolean {
  switch (node.type) {
    case "ParenthesisNode":
      return true;
    case "ConstantNode":
      return typeof (node as MathJs.ConstantNode).value === "number";
    case "SymbolNode":
      return SYMBOLS.includes((node as MathJs.SymbolNode).name);
    case "OperatorNode":
      return OPERATORS.includes((node as MathJs.OperatorNode).fn);
    case "FunctionNode": {
      const { fn } = node as MathJs.FunctionNode;
      return fn.type === "SymbolNode" && FUNCTIONS.includes(fn.name);
    }
    default:
      return false;
  }
}
