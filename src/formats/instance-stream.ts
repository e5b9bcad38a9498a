import { InputError } from "../model/errors.js";
import { asChoice } from "../model/fields.js";
import { INSTANCE_KEYS, InstanceReader } from "../model/instance-reader.js";
import type { Workflow } from "../model/workflow.js";
import { JsonCursor } from "./text/json-cursor.js";

/**
 * Our own format without a tree of objects for the whole file, which is most of the time and memory of a large one.
 * Undefined for any other document and for a faulty one: the general reader then says what it is.
 */
export function streamInstance(text: string): Workflow | undefined {
  let reader: InstanceReader | undefined;
  try {
    reader = feed(new JsonCursor(text));
  } catch (error) {
    if (!(error instanceof SyntaxError || error instanceof InputError)) throw error;
  }
  return reader?.finish();
}

function feed(cursor: JsonCursor): InstanceReader | undefined {
  const reader = new InstanceReader();
  let tasks = 0;
  let earlyEdges: number | undefined;
  const readEdges = (): void => cursor.eachEntry(() => reader.addEdge(cursor.value()));
  const fields = cursor.object((key) => {
    asChoice(key, "", "key", INSTANCE_KEYS);
    if (key === "tasks") cursor.eachEntry(() => (tasks = reader.addTask(cursor.value())));
    else if (key !== "edges") return cursor.value();
    else if (tasks > 0) readEdges();
    else {
      earlyEdges = cursor.at;
      cursor.eachEntry(() => cursor.value());
    }
    return [];
  });
  if (tasks === 0 || !cursor.isAtEnd) return undefined;
  reader.setHeading(fields);
  reader.refuseGaps();
  if (earlyEdges !== undefined) {
    cursor.at = earlyEdges;
    readEdges();
  }
  return reader;
}
