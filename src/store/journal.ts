// Finished units, a line each. Every process appends to a new file, so writers never meet and a torn line stays last.
import { createHash, randomUUID } from "node:crypto";
import { closeSync, existsSync, mkdirSync, openSync, readdirSync, readSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { onFile } from "../formats/text/files.js";
import type { Shard } from "../scenario/shards.js";
import { ReadAhead } from "./read-ahead.js";
import type { UnitRecord } from "./rows.js";

export const JOURNAL = "journal";

const CHECK_LENGTH = 12;
const NEWLINE = 10;
const CHUNK = 1 << 20;

/** The study's fingerprint is part of the check, so a record of another study can never pass. */
function checksum(study: string, body: string | Buffer): string {
  return createHash("sha1").update(study).update(body).digest("hex").slice(0, CHECK_LENGTH);
}

/** `<checksum> <ok|no> <unit> <JSON>`, where `no` marks a unit in which a run failed. */
export function encodeRecord(study: string, record: UnitRecord): string {
  const body = `${record.failures.length > 0 ? "no" : "ok"} ${record.unit} ${JSON.stringify(record)}`;
  return `${checksum(study, body)} ${body}\n`;
}

export class JournalWriter {
  private readonly path: string;
  private readonly file: number;

  constructor(dir: string, study: string, shard?: Shard) {
    const part = shard ? `shard-${shard.index}-of-${shard.count}` : "whole";
    this.path = join(dir, JOURNAL, study, `${Date.now()}-${randomUUID().slice(0, 8)}-${part}.log`);
    this.file = onFile(this.path, () => {
      mkdirSync(join(dir, JOURNAL, study), { recursive: true });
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

/** A unit without a record has the state 0. */
const [FAILED, DONE] = [1, 2];

/** Knows where each unit's record is, and holds none of them in memory. */
export class JournalIndex {
  /** Of the last run that was a shard. */
  shardCount: number | undefined;
  private readonly folder: string;
  private readonly state: Uint8Array;
  private readonly fileOf: Uint32Array;
  private readonly offset: Float64Array;
  private readonly length: Uint32Array;
  private readonly files: { name: string; scanned: number }[] = [];

  constructor(
    dir: string,
    private readonly study: string,
    units: number,
  ) {
    this.folder = join(dir, JOURNAL, study);
    this.state = new Uint8Array(units);
    this.fileOf = new Uint32Array(units);
    this.offset = new Float64Array(units);
    this.length = new Uint32Array(units);
    this.refresh();
  }

  /** Takes in what has been written since the last look. */
  refresh(): void {
    const known = new Set(this.files.map(({ name }) => name));
    for (const name of existsSync(this.folder) ? readdirSync(this.folder).sort() : []) {
      if (known.has(name) || !name.endsWith(".log")) continue;
      this.files.push({ name, scanned: 0 });
      this.shardCount = Number(/-of-(\d+)\.log$/.exec(name)?.[1]) || this.shardCount;
    }
    for (const file of this.files.keys()) this.scan(file);
  }

  /** The units that have no record. */
  missing(): number[] {
    return this.below(FAILED);
  }

  /** Those, and the units in which a run failed: the cause may have passed. */
  toRun(): number[] {
    return this.below(DONE);
  }

  /** Every record, in the order of the units. */
  *records(): Generator<UnitRecord> {
    const open = new Map<number, ReadAhead>();
    const closeAll = (): void => {
      for (const reader of open.values()) reader.close();
      open.clear();
    };
    try {
      for (let unit = 0; unit < this.state.length; unit++) {
        const file = this.fileOf[unit];
        if (!open.has(file)) {
          // A study can have more shards than a process may have open files.
          if (open.size >= 200) closeAll();
          open.set(file, new ReadAhead(this.open(file)));
        }
        yield JSON.parse(open.get(file)!.text(this.offset[unit], this.length[unit])) as UnitRecord;
      }
    } finally {
      closeAll();
    }
  }

  private below(state: number): number[] {
    const units: number[] = [];
    for (let unit = 0; unit < this.state.length; unit++) if (this.state[unit] < state) units.push(unit);
    return units;
  }

  private open(file: number): number {
    const path = join(this.folder, this.files[file].name);
    return onFile(path, () => openSync(path, "r"));
  }

  private scan(file: number): void {
    const entry = this.files[file];
    const descriptor = this.open(file);
    try {
      for (let buffer = Buffer.allocUnsafe(CHUNK); ;) {
        const chunk = buffer.subarray(0, readSync(descriptor, buffer, 0, buffer.length, entry.scanned));
        let start = 0;
        for (let end = chunk.indexOf(NEWLINE); end >= 0; start = end + 1, end = chunk.indexOf(NEWLINE, start)) {
          this.note(chunk.subarray(start, end), file, entry.scanned + start);
        }
        entry.scanned += start;
        if (chunk.length < buffer.length) return;
        if (start === 0) buffer = Buffer.allocUnsafe(2 * buffer.length);
      }
    } finally {
      closeSync(descriptor);
    }
  }

  private note(line: Buffer, file: number, offset: number): void {
    if (line.toString("latin1", 0, CHECK_LENGTH) !== checksum(this.study, line.subarray(CHECK_LENGTH + 1))) return;
    const json = line.indexOf("{");
    const [, outcome, number] = line.toString("latin1", 0, json).split(" ");
    const [unit, state] = [Number(number), outcome === "ok" ? DONE : FAILED];
    if (state < this.state[unit]) return;
    this.state[unit] = state;
    this.fileOf[unit] = file;
    this.offset[unit] = offset + json;
    this.length[unit] = line.length - json;
  }
}
