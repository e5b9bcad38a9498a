import { closeSync, openSync, readSync } from "node:fs";
import { onFile } from "../system/files.js";

const WINDOW = 1 << 15;
/** A study can have more shards than a process may have open files. */
const MOST_OPEN = 200;

/** Reads pieces of an open file that mostly follow one another, without a system call for each. */
export class ReadAhead {
  private buffer = Buffer.allocUnsafe(WINDOW);
  private start = 0;
  private end = 0;

  constructor(private readonly descriptor: number) {}

  text(offset: number, length: number): string {
    if (offset < this.start || offset + length > this.end) {
      if (length > this.buffer.length) this.buffer = Buffer.allocUnsafe(length);
      this.start = offset;
      this.end = offset + readSync(this.descriptor, this.buffer, 0, this.buffer.length, offset);
    }
    return this.buffer.toString("utf8", offset - this.start, Math.min(offset + length, this.end) - this.start);
  }

  close(): void {
    closeSync(this.descriptor);
  }
}

/** Opens files as they are asked for. */
export class Readers {
  private readonly open = new Map<string, ReadAhead>();

  of(path: string): ReadAhead {
    const known = this.open.get(path);
    if (known) return known;
    if (this.open.size >= MOST_OPEN) this.close();
    const reader = new ReadAhead(onFile(path, () => openSync(path, "r")));
    this.open.set(path, reader);
    return reader;
  }

  close(): void {
    for (const reader of this.open.values()) reader.close();
    this.open.clear();
  }
}
