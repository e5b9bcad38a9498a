// Pegasus 5 workflows, in YAML or JSON.
import { asList, asObject, asText } from "../../base/fields.js";
import type { Workflow } from "../../model/workflow.js";
import { WorkflowBuilder, type ReadContext } from "../builder.js";
import { entriesOf, numberAt, textAt, valueAt, type Entry } from "../text/entries.js";

export function readPegasus(json: unknown, { warn, timeAttribute }: ReadContext): Workflow {
  const document = asObject(json, "");
  const builder = new WorkflowBuilder("trace");
  const transformationOf = ({ fields }: Entry): string =>
    [fields.namespace, fields.name, fields.version ?? "1.0"]
      .map((part) => (typeof part === "object" ? "" : String(part)))
      .join("\n");
  const catalog = asObject(valueAt(document, "transformationcatalog") ?? {}, "transformationCatalog");
  const transformations = entriesOf(catalog.transformations ?? [], "transformationCatalog.transformations");
  const shared = new Map(transformations.map((entry) => [transformationOf(entry), entry]));

  for (const job of entriesOf(valueAt(document, "jobs"), "jobs")) {
    const transformation = shared.get(transformationOf(job));
    const sites = transformation
      ? entriesOf(transformation.fields.sites ?? [], `${transformation.place}.sites`).slice(0, 1)
      : [];
    const profiles = [job, ...sites, ...(transformation ? [transformation] : [])].map(pegasusProfile);
    const figure = (key: string): number | undefined =>
      profiles.map((profile) => numberAt(profile, key)).find((value) => value !== undefined);
    const kind = typeof job.fields.name === "string" ? job.fields.name : undefined;
    builder.addTask(textAt(job, "id"), job.place, {
      time: figure(timeAttribute ?? "runtime"),
      cores: figure("cores"),
      kind,
    });
  }
  for (const entry of entriesOf(valueAt(document, "jobdependencies") ?? [], "jobDependencies")) {
    const [parent, at] = [textAt(entry, "id"), `${entry.place}.children`];
    for (const next of asList(valueAt(entry.fields, "children") ?? [], at)) {
      builder.addEdge(parent, asText(next, at), at);
    }
  }
  return builder.finish(warn);
}

function pegasusProfile({ fields, place }: Entry): Entry {
  const at = `${place}.profiles.pegasus`;
  return { fields: asObject(asObject(fields.profiles ?? {}, `${place}.profiles`).pegasus ?? {}, at), place: at };
}
