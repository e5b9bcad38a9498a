// The one font of all figures. It has the measures of Helvetica and Arial, which stand in for it in SVG.

import { createRequire } from "node:module";
import { openSync, type Font } from "fontkit";
import { codePointOf } from "../text/escape.js";

export const FONT_FAMILY = "Arimo, Helvetica, Arial, sans-serif";
export const FONT_FILE = createRequire(import.meta.url).resolve(
  "@expo-google-fonts/arimo/400Regular/Arimo_400Regular.ttf",
);

const font = openSync(FONT_FILE) as Font;

/** Where this font is the only one, a character that it lacks is shown by its code point. */
export function drawable(text: string): string {
  return text.replace(/[^\s -~]/gu, (character) =>
    font.hasGlyphForCodePoint(character.codePointAt(0)!) ? character : codePointOf(character),
  );
}

export function fontWidth(text: string, size: number): number {
  let ems = 0;
  for (const character of text) {
    const glyph = font.glyphForCodePoint(character.codePointAt(0)!);
    ems += glyph.id === 0 ? 1.2 : glyph.advanceWidth / font.unitsPerEm;
  }
  return ems * size;
}
