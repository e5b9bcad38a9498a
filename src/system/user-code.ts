// Loads a user's JavaScript or TypeScript file.
import { existsSync } from "node:fs";
import { InputError, messageOf } from "../base/errors.js";
import { packageEntries } from "./package-entries.js";

/** The module's default export. `what` it is serves the messages. */
export async function importDefault(path: string, what: string): Promise<unknown> {
  if (!existsSync(path)) throw new InputError(`${path}: no such ${what} module`);
  try {
    const { createJiti } = await import("jiti");
    // The alias lets a module import this very copy of the package, wherever its file lies.
    const loader = createJiti(import.meta.url, { alias: packageEntries(), fsCache: false });
    return await loader.import<unknown>(path, { default: true });
  } catch (error) {
    throw new InputError(`${path}: cannot load the ${what}: ${messageOf(error).split("\n").slice(0, 2).join(" ")}`);
  }
}
