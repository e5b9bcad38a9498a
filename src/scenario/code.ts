// Hashes of our own code. A row is kept only while the code that made it is the same, whatever the version says.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { sha256 } from "../base/hash.js";
import { POLICY_TYPES } from "../policies/registry.js";
import { packageEntries } from "../system/package-entries.js";

const ROOT = fileURLToPath(new URL("..", import.meta.url));

/** Where a row begins: a worker runs it, it is written, and it is read back when its study grows. */
const MAKERS_OF_ROWS = ["study/worker.js", "store/assemble.js", "store/reopen.js"];
const REGISTRY = join(ROOT, "policies/registry.js");
/** What "#platform" stands for under Node. */
const PLATFORM = join(ROOT, "system/node-platform.js");

/** Also a call of what createRequire() returns, by which packages are loaded lazily. */
const IMPORT = /\b(?:from|import|createRequire\(import\.meta\.url\))\s*\(?"([\w@#./-]+)"/g;
const PACKAGE_NAME = /^(?:@[^/]+\/)?[^/]+/;

interface Module {
  readonly hash: string;
  /** The paths of our own files that it imports. */
  readonly imports: readonly string[];
}

/** Without its lines of comment, so that better words make nothing stale. */
function codeOf(path: string): string {
  return readFileSync(path, "utf8")
    .replace(/^\s*(\/\/.*|\/\*[^]*?\*\/)/gm, "")
    .replace(/\s*\n\s*/g, "\n")
    .trim();
}

/** The version of the package that Node would load for this specifier. */
function versionOf(specifier: string): string {
  const [name] = PACKAGE_NAME.exec(specifier)!;
  for (let folder = ROOT; ; folder = dirname(folder)) {
    const path = join(folder, "node_modules", name, "package.json");
    if (existsSync(path)) return (JSON.parse(readFileSync(path, "utf8")) as { version: string }).version;
    if (folder === dirname(folder)) return "";
  }
}

function isOwn(specifier: string): boolean {
  return specifier.startsWith(".") || specifier === "#platform";
}

function pathOf(specifier: string, importer: string): string {
  return specifier === "#platform" ? PLATFORM : resolve(dirname(importer), specifier);
}

function hashOf(hashes: readonly string[]): string {
  return sha256(hashes.toSorted().join()).slice(0, 12);
}

/** Follows imports. It reads each file once, so one of these should serve one look at the code and no more. */
export class OwnCode {
  private readonly modules = new Map<string, Module>();

  /** What all rows depend on. The built-in policies are left out, since each is hashed for its own rows. */
  core(): string {
    const policies = new Set(Object.values(POLICY_TYPES).map(({ source }) => fileURLToPath(source)));
    const roots = MAKERS_OF_ROWS.map((path) => join(ROOT, path));
    return this.hashFrom(roots, (from, to) => from !== REGISTRY || !policies.has(to));
  }

  builtIn(type: string): string {
    return this.hashFrom([fileURLToPath(POLICY_TYPES[type].source)]);
  }

  /** All that a user's code can run by importing the package. */
  library(): string {
    return this.hashFrom(Object.values(packageEntries()));
  }

  private hashFrom(roots: readonly string[], follows: (from: string, to: string) => boolean = () => true): string {
    const paths = new Set(roots);
    for (const path of paths) {
      for (const imported of this.moduleAt(path).imports) if (follows(path, imported)) paths.add(imported);
    }
    return hashOf(Array.from(paths, (path) => this.moduleAt(path).hash));
  }

  private moduleAt(path: string): Module {
    const known = this.modules.get(path);
    if (known) return known;
    const code = codeOf(path);
    const specifiers = Array.from(code.matchAll(IMPORT), ([, specifier]) => specifier);
    const imports = specifiers.filter(isOwn).map((specifier) => pathOf(specifier, path));
    const versions = specifiers.filter((specifier) => !isOwn(specifier)).map(versionOf);
    const module = { hash: sha256([code, ...versions].join("\n")), imports };
    this.modules.set(path, module);
    return module;
  }
}

let build: string | undefined;

/** Of every compiled file, comments and all. It names the build that is running, so it is worked out once. */
export function hashBuild(): string {
  if (build) return build;
  const files = (readdirSync(ROOT, { recursive: true }) as string[]).filter((file) => file.endsWith(".js"));
  return (build = hashOf(files.map((file) => sha256(readFileSync(join(ROOT, file), "utf8")))));
}
