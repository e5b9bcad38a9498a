// The colours that one figure has used, and those that are left for it.

import { colourDistance, lightnessOf, toHex } from "./colour.js";

/** A distance that all the colours of Okabe and Ito keep from each other. */
const CLEARLY_APART = 0.14;
/** Spare colours have these values of red, green and blue. */
const LEVELS = [0, 34, 68, 102, 136, 170, 204, 238];
/** Darker lines all look black, and lighter ones fade into the paper. */
const LIGHTNESS = { least: 0.4, most: 0.8 };

export class Palette {
  private readonly used: string[];
  /** Each spare colour's distance from the nearest that is used. Few figures need them. */
  private spares?: Map<string, number>;

  constructor(reserved: readonly string[]) {
    this.used = [...reserved];
  }

  isFree(colour: string): boolean {
    return this.clearanceOf(colour) >= CLEARLY_APART;
  }

  take(colour: string): void {
    this.used.push(colour);
    this.spares?.forEach((clearance, spare, all) => all.set(spare, Math.min(clearance, colourDistance(spare, colour))));
  }

  /** The colour that is least like any that is used. */
  farthest(): string {
    this.spares ??= new Map(spareColours().map((spare) => [spare, this.clearanceOf(spare)]));
    const [colour] = [...this.spares].reduce((best, spare) => (spare[1] > best[1] ? spare : best));
    return colour;
  }

  private clearanceOf(colour: string): number {
    return this.used.reduce((least, other) => Math.min(least, colourDistance(colour, other)), Infinity);
  }
}

function spareColours(): string[] {
  const all = LEVELS.flatMap((red) => LEVELS.flatMap((green) => LEVELS.map((blue) => toHex([red, green, blue]))));
  return all.filter((colour) => lightnessOf(colour) > LIGHTNESS.least && lightnessOf(colour) < LIGHTNESS.most);
}
