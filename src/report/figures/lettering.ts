// Fits a figure's text into the room that it has.

import { largest } from "../../base/arrays.js";
import { printable, shorten } from "../text/escape.js";
import { INK, type Caption } from "./chart.js";

export type TextWidth = (text: string, size: number) => number;

/** From one line of text to the next, in points. */
export const LINE = 1.25 * INK.font;

const MOST_LINES = 3;
const MOST_CHARACTERS = 300;
/** A line may end after a space or a sign that joins words, but not inside a number or a setting such as `m = 8`. */
const BREAK = /(?<=[^=] )(?!= )|(?<=[a-z][-_/])/i;

export class Lettering {
  constructor(
    private readonly textWidth: TextWidth,
    private readonly mostLines = MOST_LINES,
  ) {}

  widthOf(text: string): number {
    return this.textWidth(printable(text), INK.font);
  }

  widest(lines: readonly string[]): number {
    return largest(lines.map((line) => this.widthOf(line)));
  }

  /** The text in lines that each fit `room`. What still does not fit loses its middle. */
  wrap(text: string, room: number, mostLines = this.mostLines): string[] {
    const fits = (line: string): boolean => this.widthOf(line.trimEnd()) <= room;
    const lines: string[] = [];
    for (const word of shorten(text, MOST_CHARACTERS).split(BREAK)) {
      const last = lines.length - 1;
      if (last >= 0 && (lines.length >= mostLines || fits(lines[last] + word))) lines[last] += word;
      else lines.push(word);
    }
    return lines.map((line) => shortenTo(line.trimEnd(), fits)).filter(Boolean);
  }
}

/** Lines of text whose middle is at the given place. */
export function paragraph(lines: readonly string[], place: Omit<Caption, "text">): Caption[] {
  return lines.map((text, index) => {
    const offset = LINE * (index - (lines.length - 1) / 2);
    return place.isUpright ? { ...place, text, x: place.x + offset } : { ...place, text, y: place.y + offset };
  });
}

export function shortenTo(text: string, fits: (text: string) => boolean): string {
  let most = Math.min(MOST_CHARACTERS, text.length);
  while (most > 3 && !fits(shorten(text, most))) most--;
  return shorten(text, most);
}
