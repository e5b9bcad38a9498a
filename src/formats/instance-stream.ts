import { decimalOf } from "../base/decimal.js";
import { InputError } from "../base/errors.js";
import { asChoice } from "../base/fields.js";
import { INSTANCE_KEYS, InstanceReader } from "../model/json/reader.js";
import type { Workflow } from "../model/workflow.js";
import { JsonCursor, NUMBER_PATTERN, type Window } from "./text/json-cursor.js";

/** A shape of JSON with white space allowed at each space, S for a plain string and N for a number. */
function shape(words: string): RegExp {
  const parts = words.replaceAll(" ", "[ \\n\\r\\t]*").replaceAll("S", String.raw`"([^"\\\0-\x1f\x80-\xff]*)"`);
  return new RegExp(parts.replaceAll("N", `(${NUMBER_PATTERN})`), "y");
}

// One match is faster than reading these piece by piece, and most large files hold nothing else.
const USUAL_TASK = shape(String.raw` \{ "id" : S , "time" : N (?:, "law" : \{ "type" : "power" , "d" : N \} )?\}`);
const USUAL_EDGE = shape(String.raw` \[ S , S \]`);

function readTask(cursor: JsonCursor): unknown {
  const found = cursor.match(USUAL_TASK);
  if (!found) return cursor.value();
  return {
    id: found[1],
    time: Number(found[2]) || decimalOf(found[2]),
    law: found[3] && { type: "power", d: Number(found[3]) },
  };
}

function readEdge(cursor: JsonCursor): unknown {
  const found = cursor.match(USUAL_EDGE);
  return found ? [found[1], found[2]] : cursor.value();
}

/**
 * Our own format without holding the file's text or its tree of objects, which are most of the cost of a large one.
 * Undefined for any other document and for a faulty one: the general reader then says what it is.
 */
export function streamInstance(window: Window): Workflow | undefined {
  let reader: InstanceReader | undefined;
  try {
    reader = feed(new JsonCursor(window));
  } catch (error) {
    if (!(error instanceof SyntaxError || error instanceof InputError)) throw error;
  }
  return reader?.finish();
}

function feed(cursor: JsonCursor): InstanceReader | undefined {
  const reader = new InstanceReader();
  let tasks = 0;
  let earlyEdges: number | undefined;
  const readEdges = (): void => cursor.eachEntry(() => reader.addEdge(readEdge(cursor)));
  const fields = cursor.object((key) => {
    asChoice(key, "", "key", INSTANCE_KEYS);
    if (key === "tasks") cursor.eachEntry(() => (tasks = reader.addTask(readTask(cursor))));
    else if (key !== "edges") return cursor.value();
    else if (tasks > 0) readEdges();
    else {
      earlyEdges = cursor.position;
      cursor.eachEntry(() => readEdge(cursor));
    }
    return [];
  });
  if (tasks === 0 || !cursor.isAtEnd) return undefined;
  reader.setHeading(fields);
  reader.refuseGaps();
  if (earlyEdges !== undefined) {
    cursor.seek(earlyEdges);
    readEdges();
  }
  return reader;
}
