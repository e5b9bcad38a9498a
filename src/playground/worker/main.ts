// The script of a worker in the sandbox. It is handed its channel to the page, and then takes jobs from that.
import { messageOf } from "../../base/errors.js";
import { runJob } from "./jobs.js";
import type { Envelope, Request } from "./messages.js";
import { Reporter } from "./reporter.js";

/** As much of a browser's worker as is used here. The compiler knows only Node's globals. */
interface Port {
  onmessage: ((event: { data: Request }) => void) | null;
  postMessage(envelope: Envelope): void;
}

interface Uncaught extends Event {
  readonly error?: unknown;
  readonly reason?: unknown;
}

interface Scope {
  onmessage: ((event: { ports: Port[] }) => void) | null;
  addEventListener(type: string, listener: (event: Uncaught) => void): void;
}

/**
 * The frame's policy keeps all code from the network. These are the ways in which it could still keep the frame or
 * another worker busy.
 */
const WITHHELD = ["postMessage", "Worker", "SharedWorker", "BroadcastChannel", "reportError"];

/** A policy might use these by a slip, as for a variable that it has not declared. It would then fail under Node. */
const NOT_IN_NODE = ["name", "self", "location", "navigator", "close", "fonts", "scheduler"];

const CONSOLE_METHODS = ["log", "info", "debug", "warn", "error", "dir", "table"];

/** Enough to reach the user's line from deep within the core. */
const STACK_DEPTH = 100;

const scope = globalThis as unknown as Scope;
const { preventDefault } = Event.prototype;
let reporter: Reporter | undefined;

function withhold(name: string): void {
  for (let holder: object | null = scope; holder; holder = Object.getPrototypeOf(holder)) {
    Reflect.deleteProperty(holder, name);
  }
}

function log(...values: unknown[]): void {
  reporter?.log(...values);
}

/** Such as an error in a timer. It would otherwise go on to the frame and to the browser's console. */
function logUncaught(event: Uncaught): void {
  preventDefault.call(event);
  log("Uncaught:", event.error ?? event.reason);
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
for (const name of [...WITHHELD, ...NOT_IN_NODE]) withhold(name);
redirectConsole();
scope.addEventListener("error", logUncaught);
scope.addEventListener("unhandledrejection", logUncaught);
scope.onmessage = ({ ports: [port] }) => {
  scope.onmessage = null;
  const post = port.postMessage.bind(port);
  port.onmessage = ({ data }) => {
    // A later message could hand the port to code that has tampered with events.
    if ("code" in data.input) port.onmessage = null;
    void serve(data, new Reporter(post));
  };
};
