import { createHash } from "node:crypto";
import { closeSync, existsSync, fstatSync, openSync, readSync, statSync } from "node:fs";
import { InputError, messageOf, systemCode, within } from "../base/errors.js";
import { checkLimit } from "../base/limits.js";

const CAUSES: Record<string, string> = {
  ENOENT: "no such file or folder",
  EISDIR: "it is a folder, not a file",
  ENOTDIR: "part of the path is a file, not a folder",
  EEXIST: "it is a file, not a folder",
  EACCES: "permission denied",
  EPERM: "not permitted; is it open in another program?",
  EBUSY: "it is open in another program",
  EROFS: "the file system is read-only",
  ENOSPC: "the disk is full",
  EDQUOT: "the disk quota is used up",
  EFBIG: "the file is larger than the system allows",
};

/** Runs `action`, and turns a failed system call into a message that names `path`. */
export function onFile<T>(path: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    const code = systemCode(error);
    throw code ? new InputError(`${path}: ${CAUSES[code] ?? messageOf(error)}`) : error;
  }
}

/** The same for every path and link to one plain file. Undefined if there is none. */
export function identityOf(path: string): string | undefined {
  const stats = onFile(path, () => statSync(path, { throwIfNoEntry: false, bigint: true }));
  return stats?.isFile() ? `${stats.dev}:${stats.ino}` : undefined;
}

let onRead: ((path: string) => void) | undefined;

/** Lets a command learn all its inputs, wherever in the code they are read. */
export function watchReads(listener: (path: string) => void): void {
  onRead = listener;
}

/** Reads a file or a pipe, up to the limit on size. */
export function readBytes(path: string): Buffer {
  return onFile(path, () => {
    const file = openSync(path, "r");
    try {
      onRead?.(path);
      const checkSize = (bytes: number): void => within(path, () => checkLimit("bytes in a file", bytes));
      const { size } = fstatSync(file);
      checkSize(size);
      // A pipe has no size. A file's last read only finds its end, and a small buffer costs far less.
      const leastChunk = size > 0 ? 1 << 10 : 1 << 16;
      const chunks: Buffer[] = [];
      for (let total = 0; ;) {
        const chunk = Buffer.allocUnsafe(Math.max(size - total, leastChunk));
        const count = readSync(file, chunk);
        if (count === 0) return chunks.length === 1 ? chunks[0] : Buffer.concat(chunks);
        chunks.push(chunk.subarray(0, count));
        checkSize((total += count));
      }
    } finally {
      closeSync(file);
    }
  });
}

/** Lets `action` look at a plain file through a small window, which has a character for each byte. */
export function throughWindow<T>(path: string, action: (window: (position: number) => string) => T): T {
  return onFile(path, () => {
    const [file, bytes] = [openSync(path, "r"), Buffer.allocUnsafe(100_000)];
    try {
      onRead?.(path);
      return within(path, () => {
        checkLimit("bytes in a file", fstatSync(file).size);
        return action((position) => bytes.toString("latin1", 0, readSync(file, bytes, 0, bytes.length, position)));
      });
    } finally {
      closeSync(file);
    }
  });
}

/** Leaves out carriage returns, which git and editors add and remove as they please. */
export class TextHash {
  private readonly hash = createHash("sha256");

  add(part: string | Buffer): this {
    const bytes = typeof part === "string" ? Buffer.from(part) : part;
    let from = 0;
    for (let at = bytes.indexOf(13); at >= 0; at = bytes.indexOf(13, (from = at + 1))) {
      this.hash.update(bytes.subarray(from, at));
    }
    this.hash.update(bytes.subarray(from));
    return this;
  }

  digest(): string {
    return this.hash.digest("hex");
  }
}

/** The TextHash of a file of any size. */
export function hashFile(path: string): string {
  return onFile(path, () => {
    const [file, hash, chunk] = [openSync(path, "r"), new TextHash(), Buffer.allocUnsafe(1 << 20)];
    try {
      onRead?.(path);
      for (let count = readSync(file, chunk); count > 0; count = readSync(file, chunk)) {
        hash.add(chunk.subarray(0, count));
      }
      return hash.digest();
    } finally {
      closeSync(file);
    }
  });
}

/** False for any text that is not the path of a plain file. */
export function isFile(path: string): boolean {
  return existsSync(path) && statSync(path).isFile();
}
