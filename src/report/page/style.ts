// The look of the report.

/** Below this many pixels the wide drawings would have text of less than 11 pixels, and the narrow ones are shown. */
const LEAST_WIDE_SCREEN = 800;

export const STYLE = `
:root { --ink: #1c2128; --soft: #555d68; --rule: #d9dde3; --shade: #f4f6f8; --accent: #0b5fa5; --best: #0b6fc51a; }
* { box-sizing: border-box; }
html { -webkit-text-size-adjust: 100%; text-size-adjust: 100%; }
body { font: 16px/1.5 Helvetica, Arial, sans-serif; color: var(--ink); background: white; max-width: 1000px; margin: 0 auto; padding: 2rem 20px 4rem; }
h1, h2, h3, p, figcaption, code, .label { overflow-wrap: anywhere; }
h1 { font-size: 1.75rem; line-height: 1.2; margin: 0 0 0.4rem; }
h2 { font-size: 1.2rem; line-height: 1.3; margin: 2.5rem 0 0.8rem; padding-top: 1.2rem; border-top: 1px solid var(--rule); }
h3 { font-size: 1rem; margin: 1.8rem 0 0.6rem; }
h2, h3 { break-after: avoid; }
p { margin: 0.6rem 0; }
a { color: var(--accent); }
nav { display: flex; flex-wrap: wrap; gap: 0.2rem 1.2rem; margin-top: 1rem; font-size: 0.9rem; }

.answer { margin: 1.2rem 0; padding: 1rem 1.2rem; background: var(--shade); border-left: 4px solid var(--accent); }
.answer span + span { margin-top: 0.5rem; }
.answer span { display: block; }
.answer span:first-child { font-size: 1.2rem; line-height: 1.35; font-weight: bold; }
.alert { padding: 0.5rem 1.2rem; background: #fdf3ea; border-left: 4px solid #d55e00; }
figcaption, .note, .command { color: var(--soft); font-size: 0.875rem; }
.command code { display: block; margin-top: 0.2rem; padding: 0.4rem 0.6rem; background: var(--shade); color: var(--ink); border-radius: 4px; font: 0.8125rem/1.45 Menlo, Consolas, monospace; white-space: pre-wrap; user-select: all; }

figure { margin: 0; break-inside: avoid; }
figcaption { margin-top: 0.5rem; }
figure svg { display: block; width: 100%; height: auto; }
.wide { max-width: calc(var(--points) * 1.65px); }
.narrow { display: none; max-width: calc(var(--points) * 1.9px); }

/* The shadow at the right edge is covered once there is no more to scroll to. */
.scroller { overflow-x: auto; width: fit-content; max-width: 100%; background: linear-gradient(to left, white 50%, transparent) right / 32px 100% no-repeat local, linear-gradient(to left, #0003, transparent) right / 14px 100% no-repeat scroll; }
.scroller.long { max-height: 80vh; overflow-y: auto; border-bottom: 1px solid var(--ink); }
table { border-collapse: separate; border-spacing: 0; font-variant-numeric: tabular-nums; font-size: 0.875rem; line-height: 1.3; }
th, td { padding: 0.35rem 0.7rem; text-align: right; border-bottom: 1px solid var(--rule); }
td { white-space: nowrap; }
td small { font-size: 0.75rem; font-weight: normal; color: var(--soft); }
td.best { background: var(--best); }
thead th { position: sticky; top: 0; z-index: 1; background: white; vertical-align: bottom; border-bottom-color: var(--ink); }
.label { position: sticky; left: 0; padding-left: 0; text-align: left; background: white; }
thead .label { z-index: 2; }
tbody .label { font-weight: normal; }
.label > div { width: max-content; max-width: min(46vw, 30rem); }
.label span { display: inline-block; min-width: calc(var(--room) * 0.92 + 0.4em); }
.crowded th, .crowded td { padding-inline: 0.4rem; }
.crowded .label { padding-left: 0; }
.crowded small { display: block; }

@media screen and (width < ${LEAST_WIDE_SCREEN}px) {
  body { padding: 1.2rem 14px 3rem; }
  h1 { font-size: 1.45rem; }
  .answer, .alert { padding-inline: 0.8rem; }
  .answer span:first-child { font-size: 1.1rem; }
  .wide { display: none; }
  .narrow { display: block; }
  th, td { padding-inline: 0.45rem; }
  td small { display: block; }
  .label { border-right: 1px solid var(--rule); }
  .label > div { max-width: 36vw; }
  .label span { min-width: 0; margin-right: 0.3em; }
  .label span:empty { display: none; }
}
@media print {
  nav { display: none; }
  .scroller, .scroller.long { max-height: none; overflow: visible; }
}`;
