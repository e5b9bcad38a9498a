// The page's side of the sandbox's frame.
import { ELEMENTS, type Order } from "../worker/messages.js";

function dataOf(id: string): string {
  return JSON.parse(document.getElementById(id)!.textContent!);
}

async function workersScript(): Promise<string> {
  const letters = atob(dataOf(ELEMENTS.script));
  const bytes = new Uint8Array(letters.length);
  for (let index = 0; index < letters.length; index++) bytes[index] = letters.charCodeAt(index);
  return new Response(new Response(bytes).body!.pipeThrough(new DecompressionStream("gzip"))).text();
}

/** A worker in the frame. */
export interface Line {
  readonly port: MessagePort;
  /** As the frame's. */
  readonly lost: AbortSignal;
  close(): void;
}

/** The frame has crashed, or has never started. */
export class FrameLost extends Error {
  override message =
    "The simulations cannot run. The browser may be out of memory, or may not let this page start a worker.";
}

/** The frame is asked whether it is there, and is lost after so many questions without an answer. */
const PULSE = { ms: 500, mostMissed: 10 };

export class Frame {
  private readonly element = document.createElement("iframe");
  private readonly loaded: Promise<void>;
  private readonly loss = new AbortController();
  /** It is aborted with a FrameLost. */
  readonly lost = this.loss.signal;
  private workers = 0;

  constructor() {
    const { element } = this;
    // Without allow-same-origin, it shares neither the document nor the storage with the page.
    element.setAttribute("sandbox", "allow-scripts");
    element.hidden = true;
    element.srcdoc = dataOf(ELEMENTS.frame);
    const hasLoaded = new Promise((resolve) => element.addEventListener("load", resolve));
    // Outside the body, it outlasts whatever the page does to that.
    document.documentElement.append(element);
    const { port1, port2 } = new MessageChannel();
    this.loaded = Promise.all([workersScript(), hasLoaded]).then(([script]) => this.post({ script }, [port2]));
    this.followPulse(port1);
  }

  /** The port can be used at once. What is sent waits in it for the worker. */
  startWorker(): Line {
    const id = ++this.workers;
    const { port1, port2 } = new MessageChannel();
    void this.loaded.then(() => this.post({ start: id }, [port2]));
    const close = (): void => {
      port1.close();
      void this.loaded.then(() => this.post({ stop: id }));
    };
    return { port: port1, lost: this.lost, close };
  }

  /** No event tells a page that its frame has crashed. */
  private followPulse(port: MessagePort): void {
    let missed = 0;
    port.onmessage = () => (missed = 0);
    const timer = setInterval(() => {
      missed++;
      if (missed <= PULSE.mostMissed) return port.postMessage(null);
      clearInterval(timer);
      this.element.remove();
      this.loss.abort(new FrameLost());
    }, PULSE.ms);
  }

  private post(order: Order, ports: MessagePort[] = []): void {
    // An opaque origin cannot be named.
    this.element.contentWindow?.postMessage(order, "*", ports);
  }
}
