// Finished runs, a line for each unit. Every process appends to a new file, so writers never meet and a torn line stays
// last. A line names its runs by their signatures and not by their places, so it outlives a change of plan.
import { createHash, randomUUID } from "node:crypto";
import { closeSync, mkdirSync, openSync, readSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { onFile } from "../system/files.js";
import type { Plan, Unit } from "../scenario/plan.js";
import type { Shard } from "../scenario/shards.js";
import { JOURNAL, namesIn } from "./layout.js";
import { isFailure, type CaseRecord, type RunRecord, type UnitRecord } from "./records.js";

const CHECK_LENGTH = 12;

export const JOURNAL_NAME = /^\d+-[0-9a-f]{8}-(?:whole|kept|shard-\d+-of-(\d+))\.log$/;

export function checksum(body: string | Buffer, salt = ""): string {
  return createHash("sha1").update(salt).update(body).digest("hex").slice(0, CHECK_LENGTH);
}

/** The rest of a line after its checksum, if that holds. */
export function checkedBody(line: Buffer, salt?: string): Buffer | undefined {
  const body = line.subarray(CHECK_LENGTH + 1);
  return line.toString("latin1", 0, CHECK_LENGTH) === checksum(body, salt) ? body : undefined;
}

export function unitKey({ setting, processors, replicate }: Unit): string {
  return `${setting.signature} ${processors} ${replicate}`;
}

/** `<checksum> <setting> <m> <replicate> <policy>,… <JSON>`, with `!` before a policy whose run failed. */
export function encodeRecord(plan: Plan, unit: Unit, { facts, runs }: UnitRecord): string {
  const policies = runs.flatMap((run, index) =>
    run ? [`${isFailure(run[0]) ? "!" : ""}${plan.signatures[index]}`] : [],
  );
  const body = `${unitKey(unit)} ${policies.join()} ${JSON.stringify([facts, ...runs.filter(Boolean)])}`;
  return `${checksum(body)} ${body}\n`;
}

/** The way back, with each run under its policy's signature. */
export function decodeRecord(line: string): { key: string; facts: CaseRecord; runs: Map<string, RunRecord> } {
  const json = line.indexOf("[");
  const words = line
    .slice(0, json - 1)
    .split(" ")
    .slice(-4);
  const [facts, ...found] = JSON.parse(line.slice(json)) as [CaseRecord, ...RunRecord[]];
  const runs = new Map(words[3].split(",").map((entry, place) => [entry.replace("!", ""), found[place]]));
  return { key: words.slice(0, 3).join(" "), facts, runs };
}

export function newJournalPath(dir: string, part: string): string {
  return join(dir, JOURNAL, `${Date.now()}-${randomUUID().slice(0, 8)}-${part}.log`);
}

export function journalPaths(folder: string): string[] {
  return namesIn(folder)
    .filter((name) => JOURNAL_NAME.test(name))
    .map((name) => join(folder, name));
}

export class JournalWriter {
  readonly path: string;
  private readonly file: number;

  constructor(dir: string, shard?: Shard) {
    this.path = newJournalPath(dir, shard ? `shard-${shard.index}-of-${shard.count}` : "whole");
    this.file = onFile(this.path, () => {
      mkdirSync(dirname(this.path), { recursive: true });
      return openSync(this.path, "ax");
    });
  }

  append(lines: string): void {
    onFile(this.path, () => writeFileSync(this.file, lines));
  }

  close(): void {
    closeSync(this.file);
  }
}

/** Each whole line from `offset` on, with its own offset. It is valid until the next one is asked for. */
export function* linesOf(path: string, offset = 0): Generator<[line: Buffer, offset: number]> {
  const file = onFile(path, () => openSync(path, "r"));
  try {
    for (let buffer = Buffer.allocUnsafe(1 << 20); ;) {
      const chunk = buffer.subarray(0, readSync(file, buffer, 0, buffer.length, offset));
      let start = 0;
      for (let end = chunk.indexOf(10); end >= 0; start = end + 1, end = chunk.indexOf(10, start)) {
        yield [chunk.subarray(start, end), offset + start];
      }
      offset += start;
      if (chunk.length < buffer.length) return;
      if (start === 0) buffer = Buffer.allocUnsafe(2 * buffer.length);
    }
  } finally {
    closeSync(file);
  }
}
