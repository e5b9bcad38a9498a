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
  close(): void;
}

export class Frame {
  private readonly element = document.createElement("iframe");
  private readonly loaded: Promise<void>;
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
    this.loaded = Promise.all([workersScript(), hasLoaded]).then(([script]) => this.post({ script }));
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
    return { port: port1, close };
  }

  private post(order: Order, ports: MessagePort[] = []): void {
    // An opaque origin cannot be named.
    this.element.contentWindow?.postMessage(order, "*", ports);
  }
}
