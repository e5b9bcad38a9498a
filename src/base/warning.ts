import { platform } from "#platform";
import type { Warn } from "./errors.js";

/** Where the library's remarks go unless its caller asks for them: Node's process warnings, or else the console. */
export const processWarning: Warn = platform.warn;
