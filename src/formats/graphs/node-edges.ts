// The edges that a node of a JSON or YAML document states by itself, as in "after": ["a"].
import type { Entry } from "../../base/entries.js";
import { quote } from "../../base/errors.js";
import { asText, child } from "../../base/fields.js";
import { columnsFlag } from "../fields/account.js";
import type { ReadContext } from "../fields/context.js";
import { plainName, sideOf } from "../fields/names.js";
import type { AttributedGraph } from "./attributed.js";

const SIDES = ["predecessors", "successors"] as const;
type Side = (typeof SIDES)[number];

/** These say an order only within a task. As the columns of a table they are the two ends of an edge. */
const ORDER_WORDS: Record<Side, RegExp> = {
  predecessors: /^(runs?|starts?)?after(ok|any)?$|^waitfor$/,
  successors: /^(runs?|starts?)?before$/,
};

/** Whether the name of a key says that it lists the tasks before its own, or those after it. */
export function linkSideOf(key: string): Side | undefined {
  return sideOf(key) ?? SIDES.find((side) => ORDER_WORDS[side].test(plainName(key)));
}

/** The nodes of a graph, each with the keys other than its id. The graph has them all, in this order. */
export class NodeEdges {
  private readonly sidesByName = new Map<string, Side | undefined>();
  private readonly naming = new Map<string, boolean>();

  constructor(
    private readonly graph: AttributedGraph,
    private readonly nodes: readonly Entry[],
    private readonly context: ReadContext,
  ) {}

  /** Adds the edges that a key states. False if it states none, and so is an attribute. */
  read(node: number, key: string): boolean {
    const { fields, place } = this.nodes[node];
    const side = this.sideOf(key, fields[key]);
    if (!side) return false;
    const { account } = this.context;
    if (!(side in account.used)) account.state({ [side]: key });
    const id = this.graph.ids[node];
    const at = child(place, key);
    for (const entry of [fields[key]].flat()) {
      const other = asText(entry, at);
      if (side === "predecessors") this.graph.addEdge(other, id, at);
      else this.graph.addEdge(id, other, at);
    }
    return true;
  }

  /** For a graph without edges. Only the user knows which way a key of an unknown name points. */
  remarkOnUnread(keys: readonly string[]): void {
    const key = keys.find((each) => this.namesTasks(each) || this.mayNumberTasks(each));
    if (key === undefined) return;
    const flags = SIDES.map((side) => columnsFlag({ [side]: key }));
    this.context.warn(`ignored ${quote(key)}, which names other tasks; ${flags.join(" or ")} reads it as edges`);
  }

  private sideOf(key: string, value: unknown): Side | undefined {
    const chosen = SIDES.find((side) => this.context.chosen(side, [{ name: key }]));
    if (chosen) return chosen;
    if (!this.sidesByName.has(key)) this.sidesByName.set(key, linkSideOf(key));
    const side = this.sidesByName.get(key);
    if (!side || Array.isArray(value) || sideOf(key) === "predecessors") return side;
    // A lone value may be something else, as in "children": 2 or "after": "10s".
    return this.namesTasks(key) ? side : undefined;
  }

  /** As in "after": 1, which could also be a delay. */
  private mayNumberTasks(key: string): boolean {
    const isOtherTask = ({ fields }: Entry, node: number): boolean =>
      typeof fields[key] === "number" && this.areOtherTasks([fields[key]], node);
    return linkSideOf(key) !== undefined && this.nodes.some(isOtherTask);
  }

  /** Whether all values of a key are ids of other tasks. A lone number is more likely an amount. */
  private namesTasks(key: string): boolean {
    if (!this.naming.has(key)) {
      const values = this.nodes.map(({ fields }) => (Object.hasOwn(fields, key) ? (fields[key] ?? []) : []));
      const areOthers = values.every((value, node) => this.areOtherTasks(value, node));
      this.naming.set(key, areOthers && values.flat().length > 0);
    }
    return this.naming.get(key)!;
  }

  private areOtherTasks(value: unknown, node: number): boolean {
    if (typeof value !== "string" && !Array.isArray(value)) return false;
    return [value].flat().every((id) => typeof id !== "object" && (this.graph.find(String(id)) ?? node) !== node);
  }
}
