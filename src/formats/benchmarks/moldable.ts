// Lists of moldable jobs, each with its time on every number of machines.
import { entriesOf, numberAt, textAt, valueAt } from "../../base/entries.js";
import { asObject, asProcessors, optional } from "../../base/fields.js";
import { parseTimes } from "../../model/json/reader.js";
import type { Workflow } from "../../model/workflow.js";
import { WorkflowBuilder } from "../builder.js";
import type { ReadContext } from "../fields/context.js";
import { quietly } from "./jobs.js";

export function readMoldable(json: unknown, { warn, account, demands }: ReadContext): Workflow {
  const document = { fields: asObject(json, ""), place: "" };
  const builder = new WorkflowBuilder("model");
  for (const [index, job] of entriesOf(valueAt(document.fields, "jobs"), "jobs").entries()) {
    account.see(Object.keys(job.fields));
    const id = valueAt(job.fields, "id") === undefined ? String(index) : textAt(job, "id");
    const law = parseTimes(valueAt(job.fields, "processingtimes"), `${job.place}.processingTimes`);
    const limits = demands.addFrom(undefined, [job.fields], job.place);
    builder.addTask(id, job.place, { time: law.at(1), law, limits });
  }
  account.use({ id: "id", time: "processingTimes" });
  const processors = optional(numberAt(document, "machines"), "machines", asProcessors);
  return builder.finish(quietly(warn), { processors });
}
