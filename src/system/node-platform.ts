// The platform under Node. The large packages are loaded at their first use.
import { isAscii, isUtf8 } from "node:buffer";
import { createHash } from "node:crypto";
import { createRequire } from "node:module";
import { basename } from "node:path";
import type { Highs } from "highs";
import type * as Jsonc from "jsonc-parser";
import type * as MathJs from "mathjs";
import type { Platform } from "../base/platform.js";

export const platform: Platform = {
  sha256(parts) {
    const hash = createHash("sha256");
    for (const part of parts) hash.update(part);
    return hash.digest("hex");
  },
  utf8Text({ buffer, byteOffset, length }) {
    const bytes = Buffer.from(buffer, byteOffset, length);
    // Read as Latin-1, a large file stays out of the heap.
    if (isAscii(bytes)) return bytes.toString("latin1");
    return isUtf8(bytes) ? bytes.toString("utf8") : undefined;
  },
  warn: (message) => process.emitWarning(message, "AllotWarning"),
  fileName: (path) => basename(path),
  loadJsonc: () => createRequire(import.meta.url)("jsonc-parser") as typeof Jsonc,
  // Instances are built synchronously, so import() would not do.
  loadMathJs: () => createRequire(import.meta.url)("mathjs/number") as typeof MathJs,
  async loadHighs() {
    // Its declarations describe the CommonJS build.
    const load = (await import("highs")).default as unknown as () => Promise<Highs>;
    return load();
  },
};
