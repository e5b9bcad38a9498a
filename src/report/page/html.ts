import { createHash } from "node:crypto";
import { escapeHtml } from "../text/escape.js";

/** What a page may load and run, by the directives of a Content Security Policy. */
type Sources = Readonly<Record<string, readonly string[]>>;

/** The source by which a page may run this very script. */
export function scriptSource(script: string): string {
  return `'sha256-${createHash("sha256").update(script).digest("base64")}'`;
}

/** JSON for the page's script to read. No text in it can end the element. */
export function dataScript(id: string, data: unknown): string {
  return `<script id="${id}" type="application/json">${JSON.stringify(data).replaceAll("<", "\\u003c")}</script>`;
}

function securityPolicy(script: string | undefined, further: Sources): string {
  const all: Record<string, readonly string[]> = {
    "default-src": ["'none'"],
    "style-src": ["'unsafe-inline'"],
    "img-src": ["data:"],
  };
  if (script) all["script-src"] = [scriptSource(script)];
  for (const [directive, sources] of Object.entries(further)) all[directive] = [...(all[directive] ?? []), ...sources];
  return Object.entries(all)
    .map(([directive, sources]) => `${directive} ${sources.join(" ")}`)
    .join("; ");
}

/** A page that may load nothing, and may run no script but `script`, except as `further` allows. */
export function offlinePage(
  title: string,
  style: string,
  body: string,
  script?: string,
  further: Sources = {},
): string {
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="${securityPolicy(script, further)}">
<link rel="icon" href="data:,">
<title>${escapeHtml(title)}</title>
<style>${style}
</style>
</head>
<body>
${body}
${script ? `<script type="module">${script}</script>\n` : ""}</body>
</html>
`;
}
