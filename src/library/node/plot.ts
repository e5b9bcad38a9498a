import { extname } from "node:path";
import { quote } from "../../base/errors.js";
import { asChoice, asText, fail, optional, type Fields } from "../../base/fields.js";
import { processWarning } from "../../base/warning.js";
import type { PlotFormat } from "../../report/figures/picture.js";
import { checkDestination, formatOfOutput } from "../../report/outputs/destination.js";
import { writeAtomically } from "../../system/atomic.js";
import { optionsOf } from "../options.js";
import type { CheckedOptions } from "../types/checked.js";
import { Wording } from "../wording.js";
import { COMMON_KEYS, LIST_FLAGS } from "./report-keys.js";
import type { PlotOptions } from "./types/reports.js";

/** What plot() returns for these options: text for SVG and pgfplots, and bytes for PDF and PNG. */
export type PlotContent<Options> = Options extends { format: "pdf" | "png" } | { out: `${string}.${"pdf" | "png"}` }
  ? Uint8Array
  : Options extends { format: "svg" | "tex" } | { out: `${string}.${"svg" | "tex"}` }
    ? string
    : [keyof Options & ("format" | "out")] extends [never]
      ? string
      : string | Uint8Array;

const FIGURE_KEYS = ["kind", "x", "facet", "policy", "against", "logY", "yRange", "colour", "highlight", "height"];
const KEYS = ["out", ...FIGURE_KEYS, ...COMMON_KEYS, "onCaption"];
const WORDING = Wording.ofOptions(KEYS, LIST_FLAGS);

/**
 * A figure of the study in the folder `dir`: what `allot plot` writes. It returns text for SVG and pgfplots, and bytes
 * for PDF and PNG. With the option `out`, it also writes that file.
 */
export async function plot<const Given>(
  dir: string,
  options?: CheckedOptions<Given, PlotOptions>,
): Promise<PlotContent<Given>> {
  const known = optionsOf("plot", options as PlotOptions | undefined, KEYS);
  try {
    return (await draw(asText(dir, "dir"), known)) as PlotContent<Given>;
  } catch (error) {
    throw WORDING.error(error);
  }
}

async function draw(dir: string, options: PlotOptions): Promise<string | Uint8Array> {
  // Figures are slow to load, and most callers of the library draw none.
  const { PLOT_FORMATS } = await import("../../report/figures/picture.js");
  const { plotOutput } = await import("../../report/outputs/plot.js");
  const out = optional(options.out, "out", asText);
  const path = pathFor(out, options.format, PLOT_FORMATS);
  if (out !== undefined) checkDestination(out, new Set());
  const figure = plotOutput(outputKeys(options), path);
  const { content, caption = "" } = await figure.render(dir, WORDING.warn(options.onWarning ?? processWarning));
  if (out !== undefined) writeAtomically(out, content);
  options.onCaption?.(WORDING.text(caption));
  return content;
}

/** A name whose extension says the format. */
function pathFor(out: string | undefined, given: unknown, formats: readonly PlotFormat[]): string {
  const format = optional(given, "format", (value, place) => asChoice(value, place, "format", formats));
  if (out === undefined || (format && extname(out) === "")) return `figure.${format ?? "svg"}`;
  const named = formatOfOutput(out, "out", formats);
  if (format && format !== named) fail("format", `it says ${format}, but ${quote(out)} says ${named}`);
  return out;
}

/** The options as a scenario's figure has them, so that both get the same checks. */
function outputKeys(options: PlotOptions): Fields {
  const { policy, policies, labels, texLabels } = options;
  if (policy !== undefined && policies !== undefined) fail("policy", "it means the same as policies, so give only one");
  const apart = ["out", "format", "onCaption", "onWarning", "policies", "labels", "texLabels"];
  const alike = Object.entries(options).filter(([key]) => KEYS.includes(key) && !apart.includes(key));
  const renamed = Object.entries({ policy: policy ?? policies, label: labels, texLabel: texLabels });
  return Object.fromEntries([...alike, ...renamed].filter(([, value]) => value !== undefined));
}
