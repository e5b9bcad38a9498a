import { closeSync, readSync } from "node:fs";

const WINDOW = 1 << 15;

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
