// Pegasus DAX. The parser knows only XML's five built-in entities, and never opens another file.
import { SaxesParser } from "saxes";
import { quote } from "../../model/errors.js";
import { fail } from "../../model/fields.js";
import { checkLimit } from "../../model/limits.js";
import type { Workflow } from "../../model/workflow.js";
import { WorkflowBuilder, type ReadContext } from "../builder.js";
import { parseDecimal } from "../text/text.js";

/** Sub-workflows are tasks too. */
const JOBS = ["job", "dag", "dax"];

interface Element {
  /** Names are in lower case, without a prefix. */
  readonly name: string;
  readonly attributes: Map<string, string>;
  readonly place: string;
}

export function readDax(text: string, { warn }: ReadContext): Workflow {
  const builder = new WorkflowBuilder("trace");
  const parser = new SaxesParser();
  const open: Element[] = [];
  const here = (): string => `line ${parser.line}`;

  parser.on("error", ({ message }) => fail(here(), `broken XML: ${message.replace(/^\d+:\d+: /, "")}`));
  parser.on("doctype", (doctype) => {
    if (doctype.includes("<!ENTITY")) fail(here(), "the file declares XML entities, which are never expanded");
  });
  parser.on("opentag", (tag) => {
    const attributes = new Map(Object.entries(tag.attributes).map(([key, value]) => [key.toLowerCase(), value]));
    const element = { name: tag.name.slice(tag.name.indexOf(":") + 1).toLowerCase(), attributes, place: here() };
    if (open.length === 0 && element.name !== "adag") {
      fail(here(), `expected a DAX file's <adag>, found ${quote(tag.name)}`);
    }
    checkLimit("levels of nesting", open.push(element));
  });
  // DAX 3 keeps a job's figures in <profile key="runtime"> and the like.
  parser.on("text", (content) => {
    const [, job, profile] = open;
    const key = profile?.name === "profile" ? profile.attributes.get("key")?.toLowerCase() : undefined;
    if ((key === "runtime" || key === "cores") && !job.attributes.has(key)) job.attributes.set(key, content);
  });
  parser.on("closetag", () => {
    const element = open.pop()!;
    if (open.length === 1 && JOBS.includes(element.name)) {
      builder.addTask(required(element, "id"), element.place, {
        time: figure(element, "runtime"),
        cores: figure(element, "cores"),
      });
    } else if (element.name === "parent" && open[1]?.name === "child") {
      builder.addEdge(required(element, "ref"), required(open[1], "ref"), element.place);
    }
  });
  // The text is already decoded, and without the declaration blank lines may come first.
  parser.write(text.replace(/^(\s*)<\?xml\s[^>]*\?>/i, "$1")).close();
  return builder.finish(warn);
}

function required({ name, attributes, place }: Element, key: string): string {
  return attributes.get(key)?.trim() ?? fail(place, `<${name}> has no ${key}`);
}

function figure({ attributes, place }: Element, key: string): number | undefined {
  const value = attributes.get(key)?.trim();
  return value ? parseDecimal(value, place, key) : undefined;
}
