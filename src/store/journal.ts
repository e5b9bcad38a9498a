// The files of finished runs, which have a line for each unit.
// Every process appends to a new file, so writers never meet and a torn line stays last.
import { randomUUID } from "node:crypto";
import { closeSync, mkdirSync, openSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { onFile } from "../system/files.js";
import type { Shard } from "../scenario/shards.js";
import { JOURNAL, namesIn } from "./layout.js";

export const JOURNAL_NAME = /^\d+-[0-9a-f]{8}-(?:whole|kept|shard-\d+-of-(\d+))\.log$/;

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
