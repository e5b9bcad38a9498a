// Pegasus 5 workflows, in YAML or JSON.
import { entriesOf, numberAt, textAt, valueAt, type Entry } from "../../base/entries.js";
import { plural, type Warn } from "../../base/errors.js";
import { asList, asObject, asText, isObject, type Fields } from "../../base/fields.js";
import { parseLimits } from "../../model/json/limits.js";
import type { Workflow } from "../../model/workflow.js";
import { WorkflowBuilder } from "../builder.js";
import type { ReadContext } from "../fields/context.js";
import { secondsFrom, type ToSeconds } from "../time-field.js";

export function readPegasus(json: unknown, context: ReadContext): Workflow {
  const { warn, account } = context;
  let twice = 0;
  let runtime = "runtime";
  let toSeconds: ToSeconds | undefined;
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
    const owners = [job, ...sites, ...(transformation ? [transformation] : [])];
    const profiles = owners.map(pegasusProfile);
    const keys = profiles.flatMap(({ fields }) => Object.keys(fields));
    account.see([...Object.keys(job.fields).filter((key) => key !== "profiles"), ...keys]);
    runtime = context.nameFor("time", keys, runtime);
    if (runtime !== "runtime") toSeconds ??= secondsFrom(runtime, context);
    if (new Set(profiles.flatMap((profile) => numberAt(profile, runtime) ?? [])).size > 1) twice++;
    const figure = (key: string): number | undefined =>
      profiles.map((profile) => numberAt(profile, key)).find((value) => value !== undefined);
    const kind = typeof job.fields.name === "string" ? job.fields.name : undefined;
    const limits = parseLimits({ memory: profiles.map(({ fields }) => fields.memory).find(Boolean) }, job.place);
    const requests = owners.map((owner, index) => ({ ...condorProfile(owner), ...profiles[index].fields }));
    builder.addTask(textAt(job, "id"), job.place, {
      time: toSeconds ? toSeconds(figure(runtime)) : figure(runtime),
      limits: context.demands.addFrom(limits, requests, job.place),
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
  remarkOnCatalogue(twice, warn);
  account.use({ id: "id", kind: "name", time: runtime, processors: "cores", memory: "memory" });
  account.state({ successors: "children" });
  return builder.finish(warn);
}

export function remarkOnCatalogue(count: number, warn: Warn): void {
  if (count > 0) warn(`the catalogue gives another runtime for ${plural(count, "job")}; each job's own is taken`);
}

/** A job may ask HTCondor for its GPUs directly. */
function condorProfile({ fields: { profiles } }: Entry): Fields {
  return isObject(profiles) && isObject(profiles.condor) ? profiles.condor : {};
}

function pegasusProfile({ fields, place }: Entry): Entry {
  const at = `${place}.profiles.pegasus`;
  return { fields: asObject(asObject(fields.profiles ?? {}, `${place}.profiles`).pegasus ?? {}, at), place: at };
}
