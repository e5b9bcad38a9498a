import {
  closeSync,
  fstatSync,
  fsyncSync,
  mkdirSync,
  openSync,
  readSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { randomUUID } from "node:crypto";
import { dirname } from "node:path";
import { InputError, messageOf, systemCode, within } from "../../model/errors.js";
import { checkLimit } from "../../model/limits.js";

const CAUSES: Record<string, string> = {
  ENOENT: "no such file or folder",
  EISDIR: "it is a folder, not a file",
  ENOTDIR: "part of the path is a file, not a folder",
  EEXIST: "a file is in the way of a folder",
  EACCES: "permission denied",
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

/** Reads a file or a pipe, up to the limit on size. */
export function readBytes(path: string): Buffer {
  return onFile(path, () => {
    const file = openSync(path, "r");
    try {
      const checkSize = (bytes: number): void => within(path, () => checkLimit("bytes in a file", bytes));
      const { size } = fstatSync(file);
      checkSize(size);
      const chunks: Buffer[] = [];
      for (let total = 0; ;) {
        const chunk = Buffer.allocUnsafe(Math.max(size - total, 1 << 16));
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

const BUFFERED = 1 << 16;
export const PARTIAL_SUFFIX = ".partial";

/** A file that appears whole or not at all. */
export class AtomicFile {
  private readonly target: string;
  private readonly temporary: string;
  private file: number | undefined;
  private pending = "";

  constructor(readonly path: string) {
    const existing = onFile(path, () => statSync(path, { throwIfNoEntry: false }));
    // A pipe or a device is written to, never replaced.
    const isPlain = existing?.isFile() ?? true;
    this.target = existing && isPlain ? realpathSync(path) : path;
    this.temporary = isPlain ? `${this.target}.${randomUUID().slice(0, 8)}${PARTIAL_SUFFIX}` : path;
    this.file = onFile(path, () => {
      mkdirSync(dirname(path), { recursive: true });
      return openSync(this.temporary, "w");
    });
  }

  write(text: string): void {
    this.pending += text;
    if (this.pending.length >= BUFFERED) this.flush();
  }

  commit(): void {
    this.flush();
    onFile(this.path, () => {
      if (this.temporary !== this.target) fsyncSync(this.file!);
      this.close();
      if (this.temporary !== this.target) renameSync(this.temporary, this.target);
    });
  }

  /** Does nothing after a commit. */
  discard(): void {
    this.close();
    if (this.temporary !== this.target) rmSync(this.temporary, { force: true });
  }

  private flush(): void {
    onFile(this.path, () => writeFileSync(this.file!, this.pending));
    this.pending = "";
  }

  private close(): void {
    const { file } = this;
    this.file = undefined;
    if (file !== undefined) closeSync(file);
  }
}

export function writeAtomically(path: string, content: string | Iterable<string>): void {
  const file = new AtomicFile(path);
  try {
    for (const piece of typeof content === "string" ? [content] : content) file.write(piece);
    file.commit();
  } finally {
    file.discard();
  }
}
