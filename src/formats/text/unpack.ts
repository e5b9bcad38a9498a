// The text of a file on disk, which may be compressed.
import { createRequire } from "node:module";
import type * as Zlib from "node:zlib";
import { InputError, messageOf, type Warn } from "../../base/errors.js";
import { checkLimit, LIMITS } from "../../base/limits.js";
import { decodeBytes } from "./decode.js";

/** As decodeBytes(), and it undoes gzip. */
export function decodeText(bytes: Buffer, warn: Warn, encoding?: string): string {
  return decodeBytes(unpacked(bytes), warn, encoding);
}

function unpacked(bytes: Buffer): Buffer {
  if (bytes[0] !== 0x1f || bytes[1] !== 0x8b) return bytes;
  const { gunzipSync } = createRequire(import.meta.url)("node:zlib") as typeof Zlib;
  const maxOutputLength = LIMITS["bytes in a file"];
  // The last four bytes state the size, which mostly spares the unpacking.
  if (bytes.length > 18 && bytes.length * 1100 > maxOutputLength) {
    checkLimit(
      "bytes in a file",
      Math.min(bytes.readUInt32LE(bytes.length - 4), bytes.length * 1100),
      "that is its size unpacked, unless it is damaged",
    );
  }
  try {
    return gunzipSync(bytes, { maxOutputLength });
  } catch (error) {
    if (error instanceof RangeError) {
      checkLimit("bytes in a file", maxOutputLength + 1, "that much or more once it is unpacked");
    }
    throw new InputError(`the compressed file is damaged: ${messageOf(error)}`);
  }
}
