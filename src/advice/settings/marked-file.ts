// A user's file of settings, in which two comments mark the lines that are ours.
import { existsSync, readFileSync } from "node:fs";
import { fail } from "../../base/fields.js";
import { onFile } from "../../system/files.js";

const BEGIN = "Begin of allot advise, which replaces these lines";
const END = "End of allot advise";

/** One character for each byte, so that the user's text is written back as it was, whatever its encoding. */
const BYTES = "latin1";

export interface MarkedFile {
  /** What begins a comment in this file. */
  readonly comment: string;
  readonly newline: string;
  /** The user's bytes before our lines, and after them. */
  readonly before: string;
  readonly after: string;
  /** The bytes between the marks. */
  readonly earlierAdvice: string;
}

/** A file's new content, and what the user should be told of it. */
export interface Rewritten {
  readonly content: Buffer;
  /** Each setting of the file that now has another value. */
  readonly changes: readonly string[];
  readonly warnings: readonly string[];
}

/** A file that does not exist is empty. In one without marks, our lines go at the end. */
export function readMarkedFile(path: string, comment: string): MarkedFile {
  const bytes = existsSync(path) ? onFile(path, () => readFileSync(path, BYTES)) : "";
  if (bytes.includes("\0")) fail(path, "it is not saved as UTF-8, so nothing can be added to it");
  const newline = bytes.includes("\r\n") ? "\r\n" : "\n";
  const [begin, end] = [`${comment} ${BEGIN}`, `${comment} ${END}`];
  const [from, to] = [bytes.indexOf(begin), bytes.indexOf(end)];
  if (from < 0 && to < 0) {
    const before = bytes === "" || bytes.endsWith("\n") ? bytes : bytes + newline;
    return { comment, newline, before, after: newline, earlierAdvice: "" };
  }
  if (from < 0 || to < from) {
    fail(path, "it has only one of the two lines that mark earlier advice; remove that advice");
  }
  return {
    comment,
    newline,
    before: bytes.slice(0, from),
    after: bytes.slice(to + end.length),
    earlierAdvice: bytes.slice(from + begin.length, to),
  };
}

export function withAdviceLines({ comment, newline, before, after }: MarkedFile, lines: readonly string[]): Buffer {
  const ours = [`${comment} ${BEGIN}`, ...lines, `${comment} ${END}`].join(newline);
  return Buffer.concat([Buffer.from(before, BYTES), Buffer.from(ours), Buffer.from(after, BYTES)]);
}

/** Bytes of a marked file as text. */
export function textOf(bytes: string): string {
  return Buffer.from(bytes, BYTES)
    .toString()
    .replace(/^\ufeff/, "");
}
