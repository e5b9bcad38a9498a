// The sandbox's part of the page: a frame that only starts and stops workers, and the workers' script.
import { bundled } from "../../report/page/bundled.js";
import { dataScript, scriptSource } from "../../report/page/html.js";
import { escapeHtml } from "../../report/text/escape.js";
import { ELEMENTS } from "./messages.js";

/**
 * The workers inherit the frame's policy, which names no address. They need eval for the user's code. The frame in turn
 * inherits the page's, so the page must allow as much.
 */
export function sandboxParts(): { html: string; csp: Record<string, string[]> } {
  const relay = bundled("frame.mjs");
  const csp = { "script-src": [scriptSource(relay), "'unsafe-eval'"], "worker-src": ["blob:"] };
  const directives = Object.entries(csp).map(([directive, sources]) => `${directive} ${sources.join(" ")}`);
  const policy = ["default-src 'none'", ...directives].join("; ");
  const frame = `<!doctype html><meta http-equiv="Content-Security-Policy" content="${policy}"><script type="module">${relay}</script>`;
  const html = [
    dataScript(ELEMENTS.frame, frame),
    dataScript(ELEMENTS.script, bundled("worker.gz.base64")),
    `<pre id="licences" hidden>${escapeHtml(bundled("licences.txt"))}</pre>`,
  ].join("\n");
  return { html, csp };
}
