// The Standard Task Graph format: a count, then rows of `id time count predecessors…`.
import { parseDecimal } from "../../base/decimal.js";
import { plural, quote } from "../../base/errors.js";
import { fail } from "../../base/fields.js";
import type { Workflow } from "../../model/workflow.js";
import { WorkflowBuilder } from "../builder.js";
import type { ReadContext } from "../fields/context.js";
import { wordsByLine } from "../text/text.js";

export function readStg(text: string, { warn, account }: ReadContext): Workflow {
  account.state({ id: "field 1", time: "field 2", predecessors: "fields 3 on" });
  const builder = new WorkflowBuilder("model");
  const lines = wordsByLine(text);
  let line = lines.next();
  const stated = !line.done && line.value.words.length <= 2 ? Number(line.value.words[0]) : undefined;
  if (stated !== undefined) line = lines.next();

  let rows = 0;
  for (; !line.done; rows++) {
    const { place, words } = line.value;
    const [id, time, count, ...predecessors] = words;
    if (count === undefined || !/^\d+$/.test(count)) fail(place, "expected a row of id, time, count and predecessors");
    line = lines.next();
    // With communication costs, each predecessor follows on a line of its own.
    for (; !line.done && words.length === 3 && line.value.words.length === 2; line = lines.next()) {
      predecessors.push(line.value.words[0]);
      account.see(["communication costs"]);
    }
    if (predecessors.length !== Number(count)) {
      fail(place, `task ${quote(id)} announces ${plural(Number(count), "predecessor")} but has ${predecessors.length}`);
    }
    builder.addTask(id, place, { time: parseDecimal(time, place, "the time"), isMarker: rows === 0 || line.done });
    for (const before of predecessors) builder.addEdge(before, id, place);
  }
  if (stated !== undefined && rows < stated) {
    warn(`the first line announces ${plural(stated, "task")}, but ${rows} follow`);
  }
  return builder.finish(warn);
}
