// Task graphs in DOT, as DAGGEN and SimGrid write them, and as we do.
import { quote } from "../../model/errors.js";
import { asNumber, asProcessors, asText, asTime, fail } from "../../model/fields.js";
import { AmdahlLaw, NUMERIC_LAWS, parseLaw, TableLaw, type Law } from "../../model/laws.js";
import { checkLimit } from "../../model/limits.js";
import type { Workflow } from "../../model/workflow.js";
import { WorkflowBuilder, type ReadContext, type TaskRecord } from "../builder.js";
import { parseDot, type Attributes } from "./dot-parser.js";
import { parseJson } from "../text/json.js";
import { parseLawText } from "../text/shorthand.js";
import { parseDecimal } from "../text/text.js";

/** The attributes that begin with allot_ are our own: they hold what flops and alpha cannot say exactly. */
const KEYS = ["size", "alpha", "allot_id", "allot_time", "allot_times", "allot_law"] as const;

type DotNode = { place: string; rank: number; sizedAt?: string } & { [Key in (typeof KEYS)[number]]?: string };

export function readDot(text: string, { warn, speed }: ReadContext): Workflow {
  const nodes = new Map<string, DotNode>();
  const ends: string[] = [];
  let processors: number | undefined;
  let declared = 0;
  const absorb = (node: DotNode, attributes: Attributes): void => {
    if (attributes.size > 0) for (const key of KEYS) if (attributes.has(key)) node[key] = attributes.get(key);
  };

  parseDot(text, {
    node(id, place, defaults, own) {
      let node = nodes.get(id);
      if (!node) {
        checkLimit("tasks", nodes.size + 1);
        nodes.set(id, (node = { place, rank: Number.MAX_SAFE_INTEGER }));
        absorb(node, defaults);
      }
      if (!own?.size) return;
      if (own.has("size")) {
        if (node.sizedAt) fail(place, `repeated id ${quote(id)}, first given a size at ${node.sizedAt}`);
        node.place = node.sizedAt = place;
      }
      node.rank = Math.min(node.rank, declared++);
      absorb(node, own);
    },
    edge: (from, to) => checkLimit("edges", ends.push(from, to) / 2),
    graphAttribute(key, value, place) {
      if (key === "allot_processors") processors = asProcessors(parseDecimal(value, place, key), `${place}: ${key}`);
    },
  });

  const builder = new WorkflowBuilder("model");
  const trueIds = new Map<string, string>();
  for (const [name, node] of [...nodes].sort((a, b) => a[1].rank - b[1].rank)) {
    if (node.allot_id !== undefined) trueIds.set(name, decodeId(node.allot_id, node.place));
    builder.addTask(trueIds.get(name) ?? name, node.place, taskRecord(name, node, speed));
  }
  for (let i = 0; i < ends.length; i += 2) {
    builder.addEdge(trueIds.get(ends[i]) ?? ends[i], trueIds.get(ends[i + 1]) ?? ends[i + 1], "");
  }
  return builder.finish(warn, processors);
}

export function amdahlLaw(alpha: string, place: string): Law {
  return new AmdahlLaw(asNumber(parseDecimal(alpha, place, "alpha"), `${place}: alpha`, NUMERIC_LAWS.amdahl.range));
}

function taskRecord(name: string, node: DotNode, speed: number): TaskRecord {
  const { place, size, alpha, allot_time: time, allot_times: times, allot_law: ownLaw } = node;
  if (times !== undefined) {
    const table = times
      .split(",")
      .map((entry) => asTime(parseDecimal(entry, place, "a time"), `${place}: allot_times`));
    return { time: table[0], law: new TableLaw(table) };
  }
  let law = alpha === undefined ? undefined : amdahlLaw(alpha, place);
  if (ownLaw !== undefined) law = parseLaw(parseLawText(ownLaw, `${place}: allot_law`), `${place}: allot_law`);
  if (time !== undefined) return { time: parseDecimal(time, place, "allot_time"), law };
  const flops = size === undefined ? undefined : parseDecimal(size, place, `the size of ${quote(name)}`);
  return { time: flops === undefined ? undefined : flops / speed, law, isMarker: /^(root|end)$/i.test(name) };
}

function decodeId(encoded: string, place: string): string {
  try {
    return asText(parseJson(decodeURIComponent(encoded)), place);
  } catch {
    fail(place, "allot_id is not a percent-encoded JSON string");
  }
}
