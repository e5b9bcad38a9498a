// A line of the journal: `<checksum> <setting> <m> <replicate> <policy>,… <JSON>`.
// It names its runs by their signatures and not by their places, so it outlives a change of plan.
// The JSON is a list of tuples, the case first and then its runs. No other file knows the positions in them.
import { createHash } from "node:crypto";
import type { Plan, Unit } from "../scenario/plan.js";
import { isFailure, type CaseRecord, type RunRecord, type UnitRecord } from "./records.js";

const CHECK_LENGTH = 12;
/** Stands before a policy whose run failed. */
const FAILED = "!";

function checksum(body: string | Buffer, salt?: string): string {
  const hash = createHash("sha1");
  if (salt) hash.update(salt);
  return hash.update(body).digest("hex").slice(0, CHECK_LENGTH);
}

/** The rest of a line after its checksum, if that holds. */
export function checkedBody(line: Buffer, salt?: string): Buffer | undefined {
  const body = line.subarray(CHECK_LENGTH + 1);
  return line.toString("latin1", 0, CHECK_LENGTH) === checksum(body, salt) ? body : undefined;
}

export function unitKey({ setting, processors, replicate }: Unit): string {
  return `${setting.signature} ${processors} ${replicate}`;
}

export function encodeLine(plan: Plan, unit: Unit, { facts, runs }: UnitRecord): string {
  const policies: string[] = [];
  const tuples: unknown[][] = [caseTuple(facts)];
  for (const [policy, run] of runs.entries()) {
    if (!run) continue;
    policies.push((isFailure(run.status) ? FAILED : "") + plan.signatures[policy]);
    tuples.push(runTuple(run));
  }
  const body = `${unitKey(unit)} ${policies.join()} ${JSON.stringify(tuples)}`;
  return `${checksum(body)} ${body}\n`;
}

/** What a line says before its JSON: which runs it holds. */
export interface LineHead {
  readonly setting: string;
  readonly processors: number;
  readonly replicate: number;
  readonly policies: readonly { readonly signature: string; readonly hasFailed: boolean }[];
}

/** `body` is a line without its checksum. */
export function decodeHead(body: Buffer): LineHead {
  const [setting, processors, replicate, policies] = body.toString("latin1", 0, body.indexOf("[")).split(" ");
  return {
    setting,
    processors: Number(processors),
    replicate: Number(replicate),
    policies: policies.split(",").map((entry) => {
      const hasFailed = entry.startsWith(FAILED);
      return { signature: hasFailed ? entry.slice(FAILED.length) : entry, hasFailed };
    }),
  };
}

export interface LineRecords {
  readonly facts: CaseRecord;
  /** In the order of the head's policies. */
  readonly runs: readonly RunRecord[];
}

export function decodeRecords(line: string): LineRecords {
  const [facts, ...runs] = JSON.parse(line.slice(line.indexOf("["))) as unknown[][];
  return { facts: caseFrom(facts), runs: runs.map(runFrom) };
}

function caseTuple({ tasks, edges, bound, simpleBound, gap, hash, tightBound, origin }: CaseRecord): unknown[] {
  return withoutAbsentEnd([tasks, edges, bound, simpleBound, gap, hash, tightBound, origin]);
}

function caseFrom([tasks, edges, bound, simpleBound, gap, hash, tightBound, origin]: unknown[]): CaseRecord {
  return { tasks, edges, bound, simpleBound, gap, hash, tightBound, origin } as CaseRecord;
}

function runTuple(run: RunRecord): unknown[] {
  const { status, makespan, ratio, guarantee, work, utilization, note, seconds, lpSeconds, more } = run;
  return withoutAbsentEnd([status, makespan, ratio, guarantee, work, utilization, note, seconds, lpSeconds, more]);
}

function runFrom(tuple: unknown[]): RunRecord {
  const [status, makespan, ratio, guarantee, work, utilization, note, seconds, lpSeconds, more] = tuple;
  return { status, makespan, ratio, guarantee, work, utilization, note, seconds, lpSeconds, more } as RunRecord;
}

function withoutAbsentEnd(tuple: unknown[]): unknown[] {
  while (tuple.at(-1) === undefined) tuple.pop();
  return tuple;
}
