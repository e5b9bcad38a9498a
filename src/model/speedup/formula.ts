import type * as MathJs from "mathjs";
import { platform } from "#platform";
import { InputError, messageOf, quote } from "../../base/errors.js";
import { checkLimit } from "../../base/limits.js";
import { exp, log } from "../../base/math/exp-log.js";
import { cbrt, logTo, pow } from "../../base/math/pow.js";

type Operation = (...values: number[]) => number;
/** Takes l and then the parameters. */
export type Formula = (values: readonly number[]) => number;

const OPERATORS: Record<string, Operation> = {
  add: (a, b) => a + b,
  subtract: (a, b) => a - b,
  multiply: (a, b) => a * b,
  divide: (a, b) => a / b,
  unaryMinus: (a) => -a,
  unaryPlus: (a) => a,
  pow,
};

/** mathjs would ask the host for these, and hosts differ. */
const PORTABLE: Record<string, Operation> = {
  cbrt,
  exp,
  log: (x, base) => (base === undefined ? log(x) : logTo(base, x)),
  log10: (x) => logTo(10, x),
  log2: (x) => logTo(2, x),
  pow,
  sqrt: Math.sqrt,
};
const FUNCTIONS = ["abs", "ceil", "floor", "max", "min", "round", ...Object.keys(PORTABLE)].sort();
const CONSTANTS = new Map([
  ["e", Math.E],
  ["pi", Math.PI],
]);

export const RESERVED_NAMES = ["l", "mod", ...CONSTANTS.keys(), ...FUNCTIONS];

const NO_MATHJS =
  'a formula needs mathjs, which is not in this bundle; call enableFormulas() from "allot-sim/core/formulas" first';

/** Compiles arithmetic in `l` and the parameters. Anything else that mathjs could do is refused. */
export function compileFormula(expression: string, parameters: readonly string[] = []): Formula {
  checkLimit("characters in a formula", expression.length);
  if (!platform.loadMathJs) throw new InputError(NO_MATHJS);
  const math = platform.loadMathJs();
  const variables = ["l", ...parameters];

  const operationOf = (node: MathJs.MathNode): Operation | undefined => {
    if (math.isOperatorNode(node)) return node.fn === "mod" ? (math.mod as Operation) : OPERATORS[node.fn];
    if (!math.isFunctionNode(node) || !FUNCTIONS.includes(node.fn.name)) return undefined;
    const { name } = node.fn;
    if (!PORTABLE[name]) return (math as unknown as Record<string, Operation>)[name];
    const arities = name === "log" ? [1, 2] : [PORTABLE[name].length];
    return arities.includes(node.args.length) ? PORTABLE[name] : undefined;
  };
  const compile = (node: MathJs.MathNode): Formula => {
    if (math.isParenthesisNode(node)) return compile(node.content);
    const constant = math.isConstantNode(node) ? node.value : math.isSymbolNode(node) && CONSTANTS.get(node.name);
    if (typeof constant === "number") return () => constant;
    const slot = math.isSymbolNode(node) ? variables.indexOf(node.name) : -1;
    if (slot >= 0) return (values) => values[slot];
    const operation = operationOf(node);
    if (!operation) {
      const allowed = `numbers, ${[...variables, ...CONSTANTS.keys()].join(", ")}, + - * / ^ and ${FUNCTIONS.join(", ")}`;
      throw new InputError(`${quote(node.toString())} is not allowed in a formula, which may use ${allowed}`);
    }
    const operands = (node as MathJs.FunctionNode).args.map(compile);
    if (operands.length === 2) return (values) => operation(operands[0](values), operands[1](values));
    return (values) => operation(...operands.map((operand) => operand(values)));
  };

  let tree: MathJs.MathNode;
  try {
    tree = math.parse(expression);
  } catch (error) {
    throw new InputError(`cannot read the formula ${quote(expression)}: ${messageOf(error)}`);
  }
  const formula = compile(tree);
  return (values) => {
    try {
      return formula(values);
    } catch {
      return NaN;
    }
  };
}
