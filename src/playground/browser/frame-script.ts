// The script of the sandbox's frame. Workers that it starts have its opaque origin and its policy.
import type { Order } from "../worker/messages.js";

const workers = new Map<number, Worker>();
let address = "";

addEventListener("message", ({ source, data, ports }: MessageEvent<Order>) => {
  if (source !== parent) return;
  if ("script" in data) {
    address = URL.createObjectURL(new Blob([data.script], { type: "text/javascript" }));
  } else if ("start" in data) {
    const worker = new Worker(address);
    worker.postMessage(null, [...ports]);
    workers.set(data.start, worker);
  } else {
    workers.get(data.stop)?.terminate();
    workers.delete(data.stop);
  }
});
