// Pegasus DAX.
import { checkLimit } from "../../base/limits.js";
import type { Workflow } from "../../model/workflow.js";
import { WorkflowBuilder, type ReadContext, type TaskRecord } from "../builder.js";
import { parseDecimal } from "../text/text.js";
import { requiredAttribute, walkXml, type XmlElement } from "../text/xml.js";

/** Sub-workflows are tasks too. */
const JOBS = ["job", "dag", "dax"];

const transformationOf = ({ attributes }: XmlElement): string =>
  JSON.stringify([attributes.get("namespace"), attributes.get("name"), attributes.get("version") ?? "1.0"]);

export function readDax(text: string, { warn }: ReadContext): Workflow {
  const builder = new WorkflowBuilder("trace");
  const executables = new Map<string, TaskRecord>();
  const jobs: { id: string; place: string; transformation: string; own: TaskRecord }[] = [];
  walkXml(text, "adag", (element, ancestors) => {
    const [{ name, attributes, place }, owner] = [element, ancestors[1]];
    if (name === "profile" && owner) {
      // A key of another namespace is an environment variable or a batch system's setting.
      const key = /^pegasus$/i.test(attributes.get("namespace") ?? "pegasus")
        ? attributes.get("key")?.toLowerCase()
        : undefined;
      if ((key === "runtime" || key === "cores") && !owner.attributes.has(key)) owner.attributes.set(key, element.text);
    } else if (name === "parent" && owner?.name === "child") {
      builder.addEdge(requiredAttribute(element, "ref"), requiredAttribute(owner, "ref"), place);
    } else if (ancestors.length === 1 && (name === "executable" || JOBS.includes(name))) {
      const own = { time: figure(element, "runtime"), cores: figure(element, "cores"), kind: attributes.get("name") };
      const transformation = transformationOf(element);
      if (name !== "executable") {
        checkLimit("tasks", jobs.push({ id: requiredAttribute(element, "id"), place, transformation, own }));
      } else if (executables.get(transformation)?.time === undefined) executables.set(transformation, own);
    }
  });
  for (const { id, place, transformation, own } of jobs) {
    const shared = executables.get(transformation);
    builder.addTask(id, place, { time: own.time ?? shared?.time, cores: own.cores ?? shared?.cores, kind: own.kind });
  }
  return builder.finish(warn);
}

function figure({ attributes, place }: XmlElement, key: string): number | undefined {
  const value = attributes.get(key)?.trim();
  return value ? parseDecimal(value, place, key) : undefined;
}
