// Writes src/report/figures/font-widths.ts from the figures' font. Run it after that font's package has changed.
import { writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { openSync } from "fontkit";
import { format } from "prettier";

const TARGET = new URL("../src/report/figures/font-widths.ts", import.meta.url);

const font = openSync(
  createRequire(import.meta.url).resolve("@expo-google-fonts/arimo/400Regular/Arimo_400Regular.ttf"),
);

/** Each is its first code point, and then the widths from there on. */
const runs = [];
for (const code of font.characterSet.toSorted((a, b) => a - b)) {
  if (!font.hasGlyphForCodePoint(code)) continue;
  if (!font.hasGlyphForCodePoint(code - 1)) runs.push([code]);
  runs.at(-1).push(font.glyphForCodePoint(code).advanceWidth);
}

const source = `// Written by scripts/font-widths.js, so that a figure can be laid out without the font's file.

export const UNITS_PER_EM = ${font.unitsPerEm};

/** Each run is a code point, followed by the widths of its character and of the next ones. */
export const WIDTH_RUNS: readonly (readonly number[])[] = ${JSON.stringify(runs)};
`;
writeFileSync(TARGET, await format(source, { parser: "typescript", printWidth: 120 }));
