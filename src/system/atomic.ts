import { randomUUID } from "node:crypto";
import {
  closeSync,
  fchmodSync,
  fsyncSync,
  mkdirSync,
  openSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { dirname } from "node:path";
import { systemCode } from "../base/errors.js";
import { onFile, TextHash } from "./files.js";

const BUFFERED = 1 << 16;

/** The name that a killed writer's temporary file was meant for. */
export function targetOfPartial(name: string): string | undefined {
  return /^(.+)\.[0-9a-f]{8}\.partial$/.exec(name)?.[1];
}

/** Windows refuses a rename while a scanner or an indexer has the file open, which is mostly for a moment. */
export function replaceFile(from: string, to: string): void {
  for (let waitMs = 5; ; waitMs *= 2) {
    try {
      return renameSync(from, to);
    } catch (error) {
      if (waitMs > 700 || !["EPERM", "EBUSY", "EACCES"].includes(systemCode(error) ?? "")) throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, waitMs);
    }
  }
}

/** A file that appears whole or not at all, with the mode of the one that it replaces. */
export class AtomicFile {
  readonly hash = new TextHash();
  private readonly target: string;
  private readonly temporary: string;
  private file: number | undefined;
  private pending = "";

  constructor(readonly path: string) {
    const existing = onFile(path, () => statSync(path, { throwIfNoEntry: false }));
    // A pipe or a device is written to, never replaced.
    const isPlain = existing?.isFile() ?? true;
    this.target = existing && isPlain ? realpathSync(path) : path;
    this.temporary = isPlain ? `${this.target}.${randomUUID().slice(0, 8)}.partial` : path;
    onFile(path, () => {
      mkdirSync(dirname(path), { recursive: true });
      this.file = openSync(this.temporary, isPlain ? "wx" : "w");
      if (existing && isPlain) fchmodSync(this.file, existing.mode & 0o777);
    });
  }

  write(piece: string | Uint8Array): void {
    if (typeof piece === "string") this.pending += piece;
    if (typeof piece !== "string" || this.pending.length >= BUFFERED) this.flush();
    if (typeof piece !== "string") onFile(this.path, () => writeFileSync(this.file!, piece));
  }

  flush(): void {
    const bytes = Buffer.from(this.pending);
    this.pending = "";
    this.hash.add(bytes);
    onFile(this.path, () => writeFileSync(this.file!, bytes));
  }

  commit(): void {
    if (this.pending) this.flush();
    onFile(this.path, () => {
      if (this.temporary !== this.target) fsyncSync(this.file!);
      this.close();
      if (this.temporary !== this.target) replaceFile(this.temporary, this.target);
    });
  }

  /** Does nothing after a commit. */
  discard(): void {
    this.close();
    if (this.temporary !== this.target) rmSync(this.temporary, { force: true });
  }

  private close(): void {
    const { file } = this;
    this.file = undefined;
    if (file !== undefined) closeSync(file);
  }
}

export type Content = string | Uint8Array | Iterable<string>;

export function writeAtomically(path: string, content: Content): void {
  const file = new AtomicFile(path);
  try {
    for (const piece of typeof content === "string" || content instanceof Uint8Array ? [content] : content) {
      file.write(piece);
    }
    file.commit();
  } finally {
    file.discard();
  }
}
