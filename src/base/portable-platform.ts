// The platform outside Node. The two large packages are left out until library/formulas.ts or library/highs.ts adds them.
import { sha256 } from "@noble/hashes/sha2.js";
import { bytesToHex } from "@noble/hashes/utils.js";
import type { HashPart, Platform } from "./platform.js";

function bytesOf(part: HashPart): Uint8Array {
  if (typeof part === "string") return new TextEncoder().encode(part);
  return new Uint8Array(part.buffer, part.byteOffset, part.byteLength);
}

export const platform: Platform = {
  sha256(parts) {
    const hash = sha256.create();
    for (const part of parts) hash.update(bytesOf(part));
    return bytesToHex(hash.digest());
  },
  utf8Text(bytes) {
    try {
      return new TextDecoder("utf-8", { fatal: true, ignoreBOM: true }).decode(bytes);
    } catch {
      return undefined;
    }
  },
  warn: (message) => console.warn(`AllotWarning: ${message}`),
  fileName: (path) => path.split("/").findLast(Boolean) ?? "",
};
