// Pegasus DAX.
import { parseDecimal } from "../../base/decimal.js";
import { checkLimit } from "../../base/limits.js";
import { parseLimits } from "../../model/json/limits.js";
import type { Workflow } from "../../model/workflow.js";
import { WorkflowBuilder, type TaskRecord } from "../builder.js";
import type { ReadContext } from "../fields/context.js";
import type { Texts } from "../fields/demands.js";
import { requiredAttribute, walkXml, type XmlElement } from "../text/xml.js";
import { remarkOnCatalogue } from "./pegasus.js";

/** Sub-workflows are tasks too. */
const JOBS = ["job", "dag", "dax"];

/** A job or an executable, with the fields that may state its demands. */
type Described = TaskRecord & { readonly requests: Texts };

const transformationOf = ({ attributes }: XmlElement): string =>
  JSON.stringify([attributes.get("namespace"), attributes.get("name"), attributes.get("version") ?? "1.0"]);

export function readDax(text: string, { warn, account, demands }: ReadContext): Workflow {
  const builder = new WorkflowBuilder("trace");
  const executables = new Map<string, Described>();
  const jobs: { id: string; place: string; transformation: string; own: Described }[] = [];
  walkXml(text, "adag", (element, ancestors) => {
    const [{ name, attributes, place }, owner] = [element, ancestors[1]];
    if (name === "profile" && owner) {
      const key = attributes.get("key")?.toLowerCase() ?? "";
      const namespace = attributes.get("namespace")?.toLowerCase() ?? "pegasus";
      // Any other key is an environment variable or a batch system's setting.
      const counts = namespace === "pegasus" || (namespace === "condor" && demands.concerns(key));
      if (key && counts && !owner.attributes.has(key)) owner.attributes.set(key, element.text);
    } else if (name === "parent" && owner?.name === "child") {
      builder.addEdge(requiredAttribute(element, "ref"), requiredAttribute(owner, "ref"), place);
    } else if (ancestors.length === 1 && (name === "executable" || JOBS.includes(name))) {
      account.see(attributes.keys());
      const [time, cores, kind] = [figure(element, "runtime"), figure(element, "cores"), attributes.get("name")];
      const limits = parseLimits({ memory: attributes.get("memory")?.trim() }, place);
      const own = { time, cores, kind, limits, requests: [...attributes].filter(([key]) => demands.concerns(key)) };
      const transformation = transformationOf(element);
      if (name !== "executable") {
        checkLimit("tasks", jobs.push({ id: requiredAttribute(element, "id"), place, transformation, own }));
      } else if (executables.get(transformation)?.time === undefined) executables.set(transformation, own);
    }
  });
  let twice = 0;
  for (const { id, place, transformation, own } of jobs) {
    const shared = executables.get(transformation);
    if ((own.time ?? shared?.time) !== (shared?.time ?? own.time)) twice++;
    builder.addTask(id, place, {
      time: own.time ?? shared?.time,
      cores: own.cores ?? shared?.cores,
      kind: own.kind,
      limits: demands.addTo(own.limits ?? shared?.limits, [own.requests, shared?.requests ?? []], place),
    });
  }
  remarkOnCatalogue(twice, warn);
  account.use({ id: "id", kind: "name", time: "runtime", processors: "cores", memory: "memory" });
  account.state({ predecessors: "parent" }, ["uses"]);
  return builder.finish(warn);
}

function figure({ attributes, place }: XmlElement, key: string): number | undefined {
  const value = attributes.get(key)?.trim();
  return value ? parseDecimal(value, place, key) : undefined;
}
