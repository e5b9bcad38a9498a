// The platform under Node. The large packages are loaded at their first use.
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
