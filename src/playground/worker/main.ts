// The script of a worker in the sandbox. It is handed its channel to the page, and then takes jobs from that.
import { messageOf } from "../../base/errors.js";
import { valueText } from "../value-text.js";
import { runJob } from "./jobs.js";
import type { Envelope, Request } from "./messages.js";
import { Reporter } from "./reporter.js";

/** As much of a browser's worker as is used here. The compiler knows only Node's globals. */
interface Port {
  onmessage: ((event: { data: Request }) => void) | null;
  postMessage(envelope: Envelope): void;
}

interface Scope {
  onmessage: ((event: { ports: Port[] }) => void) | null;
  addEventListener(type: string, listener: (event: { preventDefault(): void }) => void): void;
}

/**
 * The frame's policy keeps all code from the network. These are the ways in which it could still keep the frame or
 * another worker busy.
 */
const WITHHELD = ["postMessage", "Worker", "SharedWorker", "BroadcastChannel", "reportError"];

const CONSOLE_METHODS = ["log", "info", "debug", "warn", "error", "dir", "table"];

/** Enough to reach the user's line from deep within the core. */
const STACK_DEPTH = 100;

const scope = globalThis as unknown as Scope;
let reporter: Reporter | undefined;

function withhold(name: string): void {
  for (let holder: object | null = scope; holder; holder = Object.getPrototypeOf(holder)) {
    Reflect.deleteProperty(holder, name);
  }
}

function log(...values: unknown[]): void {
  if (!reporter?.takesLogs) return;
  reporter.log(values.map((value) => (typeof value === "string" ? value : valueText(value))).join(" "));
}

/** What is printed goes to the page, and nothing to the browser's console, which a flood would freeze. */
function redirectConsole(): void {
  const methods = Object.keys(console).map((name) => [name, CONSOLE_METHODS.includes(name) ? log : () => {}]);
  globalThis.console = Object.fromEntries(methods);
}

async function serve(request: Request, own: Reporter): Promise<void> {
  reporter = own;
  try {
    own.send("answer", await runJob(request, (done, total) => own.progress(done, total), own));
  } catch (error) {
    own.send("error", messageOf(error));
  }
}

Error.stackTraceLimit = STACK_DEPTH;
for (const name of WITHHELD) withhold(name);
redirectConsole();
scope.addEventListener("error", (event) => event.preventDefault());
scope.addEventListener("unhandledrejection", (event) => event.preventDefault());
scope.onmessage = ({ ports: [port] }) => {
  scope.onmessage = null;
  const post = port.postMessage.bind(port);
  port.onmessage = ({ data }) => {
    // A later message could hand the port to code that has tampered with events.
    if ("code" in data.input) port.onmessage = null;
    void serve(data, new Reporter(post));
  };
};
