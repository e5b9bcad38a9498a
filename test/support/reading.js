// Reads a file that a test spells out.
import { join } from "node:path";
import { sum } from "#dist/base/arrays";
import { readWorkflow } from "#dist/formats/read";
import { toInstance } from "#dist/formats/read-instance";
import { scratch } from "./helpers.js";
import { asUserSees } from "./inside.js";

/** What was read, with `times` by id, `edges` as "a>b", all warnings in one text, and `instance()` to schedule it. */
export function readText(name, content, options = {}) {
  const path = join(scratch({ [name]: content }), name);
  const warnings = [];
  const onWarning = (message) => warnings.push(message);
  const { workflow, format, account } = readWorkflow(path, options, onWarning);
  const { ids, graph, recorded } = workflow;
  return {
    format,
    workflow,
    leftOut: account.leftOut,
    times: Object.fromEntries(ids.map((id, task) => [id, recorded[task]])),
    total: sum(recorded),
    edges: ids.flatMap((id, task) => Array.from(graph.successors(task), (next) => `${id}>${ids[next]}`)).join(" "),
    instance: () => asUserSees(toInstance(path, workflow, { ...options, onWarning })),
    get warnings() {
      return warnings.join("\n");
    },
  };
}
