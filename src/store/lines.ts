// Reads files of any size line by line.
import { closeSync, openSync, readSync } from "node:fs";
import { onFile } from "../system/files.js";

const NEWLINE = 10;
const FIRST_BUFFER = 1 << 16;

/** Pieces of a file from `offset` on, each of whole lines. A piece is valid until the next one is asked for. */
export function* piecesOf(path: string, offset = 0): Generator<Buffer> {
  const file = onFile(path, () => openSync(path, "r"));
  try {
    let buffer = Buffer.allocUnsafe(FIRST_BUFFER);
    for (;;) {
      const count = readSync(file, buffer, 0, buffer.length, offset);
      const length = buffer.subarray(0, count).lastIndexOf(NEWLINE) + 1;
      if (length > 0) yield buffer.subarray(0, length);
      if (count < buffer.length) return;
      offset += length;
      if (length === 0) buffer = Buffer.allocUnsafe(2 * buffer.length);
    }
  } finally {
    closeSync(file);
  }
}

/** Each whole line from `offset` on, without its newline. It is valid until the next one is asked for. */
export function* linesOf(path: string, offset = 0): Generator<Buffer> {
  for (const piece of piecesOf(path, offset)) {
    let start = 0;
    while (start < piece.length) {
      const end = piece.indexOf(NEWLINE, start);
      yield piece.subarray(start, end);
      start = end + 1;
    }
  }
}
