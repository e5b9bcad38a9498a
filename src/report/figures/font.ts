// The one font of all figures. It has the measures of Helvetica and Arial, which stand in for it in SVG.

import { codePointOf } from "../text/escape.js";
import { UNITS_PER_EM, WIDTH_RUNS } from "./font-widths.js";

export const FONT_FAMILY = "Arimo, Helvetica, Arial, sans-serif";

/** In ems, by code point. */
const WIDTHS = new Map(
  WIDTH_RUNS.flatMap(([first, ...widths]) => widths.map((width, index) => [first + index, width / UNITS_PER_EM])),
);

/** Room for a character that another font will draw. */
const UNKNOWN_WIDTH = 1.2;

/** Where this font is the only one, a character that it lacks is shown by its code point. */
export function drawable(text: string): string {
  return text.replace(/[^\s -~]/gu, (character) =>
    WIDTHS.has(character.codePointAt(0)!) ? character : codePointOf(character),
  );
}

export function fontWidth(text: string, size: number): number {
  let ems = 0;
  for (const character of text) ems += WIDTHS.get(character.codePointAt(0)!) ?? UNKNOWN_WIDTH;
  return ems * size;
}
