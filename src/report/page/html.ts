import { createHash } from "node:crypto";
import { escapeHtml } from "../text/escape.js";

/** A page that may load nothing, and may run no script but `script`. */
export function offlinePage(title: string, style: string, body: string, script?: string): string {
  const allowed = script ? `; script-src 'sha256-${createHash("sha256").update(script).digest("base64")}'` : "";
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; img-src data:${allowed}">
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
