// DAGGEN's text format: NODE id children TYPE cost [alpha].
import { parseDecimal } from "../../base/decimal.js";
import { quote } from "../../base/errors.js";
import { asChoice, fail } from "../../base/fields.js";
import { checkLimit } from "../../base/limits.js";
import type { Workflow } from "../../model/workflow.js";
import { WorkflowBuilder } from "../builder.js";
import type { ReadContext } from "../fields/context.js";
import { wordsByLine } from "../text/text.js";
import { amdahlLaw } from "./dot.js";

const TYPES = ["computation", "transfer", "root", "end"] as const;

interface Node {
  readonly place: string;
  readonly children: string[];
  readonly type: (typeof TYPES)[number];
}

export function readDaggen(text: string, { warn, speed, account }: ReadContext): Workflow {
  account.state({ id: "id", successors: "children", time: "cost", law: "alpha" }, ["the cost of a TRANSFER"]);
  const builder = new WorkflowBuilder("model");
  const nodes = new Map<string, Node>();
  for (const { place, words } of wordsByLine(text)) {
    if (words[0].toUpperCase() === "NODE_COUNT") continue;
    const [keyword, id, list, kind, cost, alpha, ...extra] = words.join(" ").replaceAll(", ", ",").split(" ");
    if (keyword.toUpperCase() !== "NODE" || kind === undefined || extra.length > 0) {
      fail(place, "expected NODE id children TYPE cost [alpha]");
    }
    if (nodes.has(id)) fail(place, `repeated id ${quote(id)}, first at ${nodes.get(id)!.place}`);
    const type = asChoice(kind.toLowerCase(), place, "node type", TYPES);
    nodes.set(id, { place, type, children: list === "-" ? [] : list.split(",").filter(Boolean) });
    checkLimit("edges", nodes.size);
    if (type === "computation") {
      const time = cost === undefined ? undefined : parseDecimal(cost, place, "the cost") / speed;
      builder.addTask(id, place, { time, law: alpha === undefined ? undefined : amdahlLaw(alpha, place) });
    } else if (type !== "transfer") builder.addTask(id, place, { time: undefined, isMarker: true, isConnector: true });
  }

  for (const [id, { place, children, type }] of nodes) {
    for (const child of children) {
      const next = nodes.get(child) ?? fail(place, `an edge names the unknown task ${quote(child)}`);
      if (type === "transfer" && next.type === "transfer") fail(place, "a TRANSFER leads to another TRANSFER");
      if (type === "transfer") continue;
      for (const to of next.type === "transfer" ? next.children : [child]) builder.addEdge(id, to, place);
    }
  }
  return builder.finish(warn);
}
