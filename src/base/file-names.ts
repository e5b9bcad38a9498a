// What a path says by itself. Nothing here touches a file.
import { platform } from "#platform";

export const MODULE_EXTENSIONS = [".ts", ".js", ".mts", ".mjs", ".cts", ".cjs"];

export function fileName(path: string): string {
  return platform.fileName(path);
}

/** The file's name without its extension. A leading dot begins no extension. */
export function fileStem(path: string): string {
  const name = fileName(path);
  const dot = name.lastIndexOf(".");
  return dot > 0 && name !== ".." ? name.slice(0, dot) : name;
}

export function isModulePath(path: string): boolean {
  const extension = fileName(path).slice(fileStem(path).length);
  return MODULE_EXTENSIONS.includes(extension.toLowerCase());
}
