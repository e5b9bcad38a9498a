import { escapeLatex } from "./escape.js";

/** In ems of Computer Modern at 8 points, which is wider than the other usual fonts and than itself at other sizes. */
const WIDTHS: [characters: RegExp, width: number][] = [
  [/[.,:;!'`[\]|il]/, 0.3],
  [/[- fj]/, 0.36],
  [/[()rstI]/, 0.42],
  [/[cez]/, 0.48],
  [/[\d/agov†*$]/, 0.535],
  [/[mw%#&@+=<>±≤≥×~]/, 0.885],
  [/[a-z]/, 0.59],
  [/[MW…—→∞]/, 1.25],
  [/[α-ω]/, 0.7],
];

/** An estimate, from above, of the points that a text takes in LaTeX. */
export function latexWidth(text: string, size: number): number {
  let ems = 0;
  for (const character of text.normalize("NFC")) {
    const isSpelt = character > "~" && escapeLatex(character).includes("U+");
    ems += isSpelt ? 5.2 : (WIDTHS.find(([characters]) => characters.test(character))?.[1] ?? 0.85);
  }
  return ems * size;
}
