// The Standard Workload Format: a row of 18 numbers for each job of a cluster's log, in which -1 means "unknown".
import { groupBy, largest, sum } from "../../base/arrays.js";
import { parseDecimal } from "../../base/decimal.js";
import { plural } from "../../base/errors.js";
import { asProcessors, fail } from "../../base/fields.js";
import type { Workflow } from "../../model/workflow.js";
import { WorkflowBuilder } from "../builder.js";
import type { Account } from "../fields/account.js";
import type { ReadContext } from "../fields/context.js";
import { wordsByLine } from "../text/text.js";
import { fitToMachine, quietly, RIGID, rigidLimits, type StatedMachine } from "./jobs.js";

const FIELDS_IN_A_ROW = 18;

/** Counted from 1, as the format does. */
const FIELD = {
  id: 1,
  submitted: 2,
  time: 4,
  processors: 5,
  memory: 7,
  requestedProcessors: 8,
  requestedMemory: 10,
  status: 11,
  predecessor: 17,
  thinkTime: 18,
} as const;

const USED = {
  id: "field 1",
  release: "field 2",
  time: "field 4",
  processors: "field 5, or 8",
  memory: "field 7, or 10",
  predecessors: "field 17",
};
const IGNORED = [3, 6, 9, 11, 12, 13, 14, 15, 16, 18].map((number) => `field ${number}`);

/** A job that was swapped out has a row for each part: one that goes on, a last that succeeds, or a last that fails. */
const STATUSES_OF_PARTS = [2, 3, 4];
const KILOBYTES_IN_A_MIB = 1024;

interface Row {
  readonly id: string;
  readonly place: string;
  readonly isPart: boolean;
  readonly time?: number;
  readonly size?: number;
  readonly release?: number;
  /** For each processor. */
  readonly kilobytes?: number;
  readonly predecessor?: string;
  readonly hasThinkTime: boolean;
}

type Job = Row & { readonly time: number; readonly size: number };

const isComplete = (row: Row): row is Job => row.time !== undefined && row.size !== undefined;

export function readSwf(text: string, context: ReadContext): Workflow {
  const { warn, account } = context;
  const rows = withPartsJoined(readRows(text), account);
  const complete = rows.filter(isComplete);
  account.leaveOut(rows.length - complete.length, "job", "without a time or a size");
  const { jobs, processors } = fitToMachine(complete, statedMachine(text), context);

  const builder = new WorkflowBuilder("trace");
  const limitsOf = rigidLimits();
  for (const { id, place, time, size, release, kilobytes } of jobs) {
    const memory = kilobytes ? { base: 0, perProcessor: kilobytes / KILOBYTES_IN_A_MIB } : undefined;
    builder.addTask(id, place, { time, law: RIGID, limits: { ...limitsOf(size, release, place), memory } });
  }
  addEdges(jobs, builder, context);
  account.state(USED, IGNORED);
  return builder.finish(quietly(warn), { processors });
}

function readRows(text: string): Row[] {
  const withoutHeader = text.replace(/^[^\S\n]*;.*/gm, "");
  return Array.from(wordsByLine(withoutHeader), ({ place, words }) => readRow(words, place));
}

function readRow(words: readonly string[], place: string): Row {
  if (words.length !== FIELDS_IN_A_ROW) {
    fail(place, `expected the ${FIELDS_IN_A_ROW} fields of a job, found ${words.length}`);
  }
  const word = (field: number): string => words[field - 1];
  const known = (field: number): number | undefined => {
    const value = parseDecimal(word(field), place, `field ${field}`);
    return value < 0 ? undefined : value;
  };
  const predecessor = known(FIELD.predecessor) ? word(FIELD.predecessor) : undefined;
  return {
    id: word(FIELD.id),
    place,
    isPart: STATUSES_OF_PARTS.includes(Number(word(FIELD.status))),
    time: known(FIELD.time),
    size: known(FIELD.processors) || known(FIELD.requestedProcessors) || undefined,
    release: known(FIELD.submitted),
    kilobytes: known(FIELD.memory) ?? known(FIELD.requestedMemory),
    predecessor,
    hasThinkTime: predecessor !== undefined && Boolean(known(FIELD.thinkTime)),
  };
}

/** A row for the whole job goes before its parts. Without one, the parts are added up where the first of them stood. */
function withPartsJoined(rows: readonly Row[], account: Account): readonly Row[] {
  const partsOf = groupBy(
    rows.filter(({ isPart }) => isPart),
    ({ id }) => id,
  );
  if (partsOf.size === 0) return rows;
  const wholes = new Set(rows.filter((row) => !row.isPart && isComplete(row)).map(({ id }) => id));
  const joined: Row[] = [];
  let repeated = 0;
  let resized = 0;
  for (const row of rows) {
    const parts = partsOf.get(row.id);
    if (!parts || wholes.has(row.id)) {
      if (row.isPart) repeated++;
      else joined.push(row);
    } else if (row === parts[0]) {
      const sizes = new Set(parts.flatMap(({ size }) => size ?? []));
      if (sizes.size > 1) resized++;
      else joined.push(sumOfParts(parts, [...sizes][0]));
    }
  }
  account.leaveOut(repeated, "row", "for a part of a job that also has a row for the whole");
  account.leaveOut(resized, "job", "that ran in parts of different sizes");
  return joined;
}

function sumOfParts(parts: readonly Row[], size: number | undefined): Row {
  const times = parts.flatMap(({ time }) => time ?? []);
  return {
    ...parts[0],
    time: times.length === parts.length ? sum(times) : undefined,
    size,
    kilobytes: largest(parts.map(({ kilobytes }) => kilobytes ?? 0)),
  };
}

function statedMachine(text: string): StatedMachine | undefined {
  for (const field of ["MaxProcs", "MaxNodes"]) {
    const count = new RegExp(`^[^\\S\\n]*;\\s*${field}:\\s*(\\d+)`, "im").exec(text)?.[1];
    if (count === undefined) continue;
    return { field, processors: asProcessors(Number(count), field), countsNodes: field === "MaxNodes" };
  }
  return undefined;
}

function addEdges(jobs: readonly Job[], builder: WorkflowBuilder, { warn, account }: ReadContext): void {
  const followers = jobs.filter(({ predecessor }) => predecessor !== undefined);
  const linked = followers.filter(({ predecessor }) => builder.has(predecessor!));
  for (const { id, place, predecessor } of linked) builder.addEdge(predecessor!, id, place);
  account.leaveOut(followers.length - linked.length, "edge", "from a job that is not there");
  const thinking = followers.filter(({ hasThinkTime }) => hasThinkTime).length;
  if (thinking > 0) warn(`ignored the think time of ${plural(thinking, "job")}, which may limit the real schedule`);
}
