// Looks in the user's code for what would not run here as it does under `allot run`. This helps, and guards nothing.
import type { AnyNode, Program } from "acorn";
import { refuse } from "./syntax.js";

const UNSEEDED = ["Math.random", "crypto.getRandomValues", "crypto.randomUUID"];
const CLOCKS = ["Date.now", "new Date", "performance.now"];

/** Browsers have these, and the oldest Node that Allot supports has not. */
const NEWER_FUNCTIONS = [
  "Object.groupBy",
  "Map.groupBy",
  "Array.fromAsync",
  "Iterator.from",
  "Math.sumPrecise",
  "Promise.try",
  "Promise.withResolvers",
];
const NEWER_METHODS =
  /^(union|intersection|(symmetricD|d)ifference|is(Sub|Super)setOf|isDisjointFrom|getOrInsert(Computed)?)$/;
/** What these return has no methods there, such as map() or toArray(). */
const ITERATOR_MAKERS = ["keys", "values", "entries", "edges"];

function* nodesOf(program: Program): Generator<AnyNode> {
  const queue: AnyNode[] = [program];
  for (const node of queue) {
    yield node;
    for (const child of Object.values(node).flat()) if (typeof child?.type === "string") queue.push(child);
  }
}

/** The name after a dot, or before the colon of a property. */
function keyOf(node: AnyNode): string | undefined {
  if (node.type !== "MemberExpression" && node.type !== "Property" && node.type !== "MethodDefinition") {
    return undefined;
  }
  const key = node.type === "MemberExpression" ? node.property : node.key;
  if (key.type === "Literal") return String(key.value);
  return key.type === "Identifier" && !node.computed ? key.name : undefined;
}

/** What it takes from an object that has a name, such as "Math.random"; or "new Date" for the present time. */
function namesIn(node: AnyNode): string[] {
  if (node.type === "NewExpression" && node.callee.type === "Identifier" && node.arguments.length === 0) {
    return [`new ${node.callee.name}`];
  }
  if (node.type === "VariableDeclarator" && node.id.type === "ObjectPattern" && node.init?.type === "Identifier") {
    const { name } = node.init;
    return node.id.properties.map((property) => `${name}.${keyOf(property)}`);
  }
  if (node.type !== "MemberExpression" || node.object.type !== "Identifier") return [];
  return [`${node.object.name}.${keyOf(node)}`];
}

/** What it calls, if that is too new. `ownKeys` are the methods and properties that the code defines. */
function newerMethodOf(node: AnyNode, ownKeys: ReadonlySet<string | undefined>): string | undefined {
  if (node.type !== "CallExpression" || node.callee.type !== "MemberExpression") return undefined;
  const method = keyOf(node.callee);
  if (method === undefined || ownKeys.has(method)) return undefined;
  if (NEWER_METHODS.test(method)) return method;
  const { object } = node.callee;
  if (method === "next" || object.type !== "CallExpression" || object.arguments.length > 0) return undefined;
  const maker = keyOf(object.callee) ?? "";
  return ITERATOR_MAKERS.includes(maker) && !ownKeys.has(maker) ? `${maker}().${method}` : undefined;
}

/** Refuses what cannot work. Returns remarks on what may not, one of each kind. */
export function vet(program: Program): string[] {
  const nodes = [...nodesOf(program)];
  const ownKeys = new Set(nodes.filter(({ type }) => type !== "MemberExpression").map(keyOf));
  let onClock: string | undefined;
  let onNewer: string | undefined;
  for (const node of nodes) {
    if (node.type === "ImportExpression") refuse(node, "import() is not available here. Use an import statement.");
    if (node.type === "MetaProperty" && node.meta.name === "import") refuse(node, "import.meta is not available here.");
    const names = namesIn(node);
    const unseeded = names.find((name) => UNSEEDED.includes(name));
    if (unseeded) {
      refuse(node, `${unseeded}() would give other rows in every run. Use tools.random(), from plan(instance, tools).`);
    }
    const { line } = node.loc!.start;
    if (names.some((name) => CLOCKS.includes(name))) {
      onClock ??= `Line ${line} reads the clock. If a decision depends on that, no run can be repeated.`;
    }
    const newer = names.find((name) => NEWER_FUNCTIONS.includes(name)) ?? newerMethodOf(node, ownKeys);
    if (newer) onNewer ??= `Line ${line} uses ${newer}(), which Node 20 lacks. There allot run would fail on it.`;
  }
  return [onClock, onNewer].filter((remark) => remark !== undefined);
}
