// Task graphs in DOT, from any tool. Attributes that begin with allot_ are our own, and say what others cannot.
import { isDecimal, parseDecimal } from "../../base/decimal.js";
import { quote } from "../../base/errors.js";
import { asNumber, asObject, asProcessors, asText, asTime, fail, optional } from "../../base/fields.js";
import { parseData } from "../../model/json/data.js";
import { NUMERIC_LAWS, parseLaw } from "../../model/json/law.js";
import { asAmount, asMemory, parseByResource, parseLimits, RATE_RANGE } from "../../model/json/limits.js";
import { parseTimes } from "../../model/json/reader.js";
import type { MachineOptions } from "../../model/json/stated-limits.js";
import { AmdahlLaw, type Law } from "../../model/speedup/laws.js";
import { MeasuredLaw, measurementsOf } from "../../model/speedup/measured.js";
import type { Workflow } from "../../model/workflow.js";
import type { TaskRecord } from "../builder.js";
import type { ReadContext } from "../fields/context.js";
import { parseJson } from "../text/json.js";
import { parseLawText } from "../text/shorthand.js";
import { Attribute, AttributedGraph } from "./attributed.js";
import { parseDot } from "./dot-parser.js";

export function readDot(text: string, context: ReadContext): Workflow {
  const graph = new AttributedGraph();
  /** Nodes with attributes come in the order in which they get them, and the others follow. */
  const declared = new Set<number>();
  let isHeaderLinked = false;
  /** For each node, a bit for each attribute that it has been given itself. */
  const stated: number[] = [];
  const bitOf = new Map<string, number>();
  let processors: number | undefined;
  const machine: { -readonly [Key in keyof MachineOptions]: MachineOptions[Key] } = {};

  parseDot(text, {
    node(id, place, defaults, own) {
      let node = graph.find(id);
      if (node === undefined) {
        node = graph.addNode(id, place);
        for (const [name, value] of defaults) graph.set(node, name, value);
      }
      if (!own?.size) return;
      if (declared.size < declared.add(node).size) graph.places[node] = place;
      for (const [name, value] of own) {
        // A node's own value overrides a default, but two of its own may be two tasks under one name.
        const bit = bitOf.get(name) ?? bitOf.set(name, bitOf.size < 31 ? 1 << bitOf.size : 0).get(name)!;
        graph.set(node, name, value, stated[node] & bit ? place : undefined);
        stated[node] |= bit;
      }
    },
    edge(from, to, place) {
      graph.addEdge(from, to, place);
      isHeaderLinked ||= from === "i" || to === "i";
    },
    graphAttribute(key, value, place) {
      if (key === "allot_memory") machine.memory = asMemory(value, `${place}: ${key}`);
      if (key === "allot_resize_cost") machine.resizeCost = asTime(parseDecimal(value, place, key), `${place}: ${key}`);
      if (key === "allot_resources") {
        const resources = decodedJson(value, place);
        const named = parseByResource({ memory: machine.memory, resources }, `${place}: ${key}`, asAmount);
        Object.assign(machine, named);
      }
      if (key === "allot_failure_rate") {
        machine.failureRate = asNumber(parseDecimal(value, place, key), `${place}: ${key}`, RATE_RANGE);
      }
      if (key === "allot_processors") processors = asProcessors(parseDecimal(value, place, key), `${place}: ${key}`);
    },
  });

  const valueOf = (key: string, node: number): string | undefined => graph.column(key)?.byNode[node];
  const isDot = dotsIn(graph);
  // Real-time tools keep the deadline and the period in a lone node.
  const header = isHeaderLinked ? undefined : graph.find("i");
  const isHeader = (node: number): boolean =>
    node === header && valueOf("d", node) !== undefined && valueOf("t", node) !== undefined;
  const order = [...declared, ...[...graph.ids.keys()].filter((node) => !declared.has(node))].filter(
    (node) => !isHeader(node),
  );
  const isOurs =
    context.columns.time === undefined && (graph.column("allot_time") ?? graph.column("allot_times")) !== undefined;
  const ids = graph.ids.map((id, node) => decoded(valueOf("allot_id", node), graph.places[node]) ?? id);
  return graph.toWorkflow(context, {
    order,
    processors,
    machine,
    flops: ["size", "flops"],
    settled: isOurs ? (graph.column("size") ?? new Attribute("size")) : undefined,
    used: {
      law: ["alpha", "allot_law"],
      own: ["allot_time", "allot_times", "allot_id", "allot_kind", "allot_label", "allot_limits", "allot_data"],
    },
    hasWildcards:
      /^\s*digraph\s+"?snakemake_dag/m.test(text) ||
      graph.column("label")?.byNode.some((label) => /^\w+\\n\w+: /.test(label ?? "")),
    fallback: numericLabels(graph, order),
    idOf: (node) => ids[node],
    amend(node, record) {
      const place = graph.places[node];
      const [alpha, law, time, times] = ["alpha", "allot_law", "allot_time", "allot_times"].map((key) =>
        valueOf(key, node),
      );
      const kind = decoded(valueOf("allot_kind", node), place) ?? record.kind;
      const label = decoded(valueOf("allot_label", node), place) ?? record.label;
      const own = valueOf("allot_limits", node);
      const limits =
        own === undefined
          ? record.limits
          : parseLimits(asObject(decodedJson(own, place), place), `${place}: allot_limits`);
      const data = optional(valueOf("allot_data", node), `${place}: allot_data`, (text, at) =>
        parseData(decodedJson(text as string, at), at),
      );
      if (isOurs && times !== undefined) {
        return { ...ownTimes(times, `${place}: allot_times`), kind, label, limits, data };
      }
      return {
        time: isOurs && time !== undefined ? parseDecimal(time, place, "allot_time") : record.time,
        law:
          law === undefined
            ? optional(alpha, place, () => amdahlLaw(alpha!, place))
            : ownLaw(law, `${place}: allot_law`),
        ...{ kind, label, limits, data },
        isMarker: /^(root|end)$/i.test(graph.ids[node]) && time === undefined,
        isConnector: isDot(node) && !record.time,
        cores: record.cores,
      };
    },
  });
}

/** Which nodes only join edges. Nextflow draws a channel as a point and an operator as a small circle, without a label. */
function dotsIn(graph: AttributedGraph): (node: number) => boolean {
  const valueOf = (key: string, node: number): string | undefined => graph.column(key)?.byNode[node];
  const isBare = (node: number, shape: string): boolean => valueOf("shape", node) === shape && !valueOf("label", node);
  const isDot = (node: number): boolean =>
    isBare(node, "point") || (isBare(node, "circle") && valueOf("fixedsize", node) === "true");
  // Where all the nodes look so, that is only the style of the drawing.
  const hasOtherNodes = graph.ids.some((_, node) => !isDot(node));
  return (node) => hasOtherNodes && isDot(node);
}

/** The labels, if they are numbers and do not merely count the nodes. */
function numericLabels(graph: AttributedGraph, order: readonly number[]): Attribute | undefined {
  const label = graph.column("label");
  const labelled = order.filter((node) => label?.byNode[node] !== undefined && label.byNode[node] !== "\\N");
  if (labelled.length === 0 || !labelled.every((node) => isDecimal(label!.byNode[node]!))) return undefined;
  const offsets = new Set(
    labelled.map((node) => Number(label!.byNode[node]) - Number(/\d+$/.exec(graph.ids[node])?.[0])),
  );
  return offsets.size === 1 && (offsets.has(0) || (offsets.has(1) && labelled.length > 4)) ? undefined : label;
}

export function amdahlLaw(alpha: string, place: string): Law {
  return new AmdahlLaw(asNumber(parseDecimal(alpha, place, "alpha"), `${place}: alpha`, NUMERIC_LAWS.amdahl.ranges.s));
}

/** In the shorthand of --law, or as percent-encoded JSON. */
function ownLaw(text: string, place: string): Law {
  return parseLaw(text.startsWith("%") ? decodedJson(text, place) : parseLawText(text, place), place);
}

/** A list with commas, or a task's `times` and `between` as percent-encoded JSON. */
function ownTimes(text: string, place: string): TaskRecord {
  const { times, between } = text.startsWith("%")
    ? asObject(decodedJson(text, place), place)
    : { times: text.split(",").map((entry) => parseDecimal(entry, place, "a time")), between: undefined };
  const law = parseTimes(times, place);
  const data = measurementsOf(law)!;
  return { time: data.times[0], law: between === "interpolate" ? new MeasuredLaw(data, between) : law };
}

function decoded(text: string | undefined, place: string): string | undefined {
  return text === undefined ? undefined : asText(decodedJson(text, place), place);
}

function decodedJson(text: string, place: string): unknown {
  try {
    return parseJson(decodeURIComponent(text));
  } catch {
    fail(place, `${quote(text)} is not percent-encoded JSON`);
  }
}
