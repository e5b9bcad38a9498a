// The script of the sandbox's frame. Workers that it starts have its opaque origin and its policy.
import type { Order } from "../worker/messages.js";

const workers = new Map<number, Worker>();
let address = "";
let isBroken = false;

function start(id: number, port: MessagePort): void {
  try {
    const worker = new Worker(address);
    // A worker that has started keeps its errors to itself.
    worker.onerror = () => (isBroken = true);
    worker.postMessage(null, [port]);
    workers.set(id, worker);
  } catch {
    isBroken = true;
  }
}

addEventListener("message", ({ source, data, ports }: MessageEvent<Order>) => {
  if (source !== parent) return;
  if ("script" in data) {
    address = URL.createObjectURL(new Blob([data.script], { type: "text/javascript" }));
    const [pulse] = ports;
    pulse.onmessage = () => {
      if (!isBroken) pulse.postMessage(null);
    };
  } else if ("start" in data) {
    start(data.start, ports[0]);
  } else {
    workers.get(data.stop)?.terminate();
    workers.delete(data.stop);
  }
});
