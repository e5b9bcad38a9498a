// A figure of the report. It is drawn twice, since a drawing that is scaled to a phone has text too small to read.
import type { Drawing } from "../figures/chart.js";
import { CENTIMETRE } from "../text/length.js";
import type { PrintedCommand } from "./commands.js";

/** In points. The page's style shows each at 11/8 pixels a point or more, which makes text of 8 points 11 pixels. */
export const WIDTHS = { wide: 19 * CENTIMETRE, narrow: 240 };

export interface Picture {
  /** For a desktop, and for the folder of figures. */
  readonly wide: Drawing;
  readonly narrow: Drawing;
}

export interface Figure {
  /** Its file's name, without .svg. Never made of users' text. */
  readonly name: string;
  readonly title: string;
  readonly caption: string;
  /** Absent where the caption says why there is none. */
  readonly picture?: Picture;
  readonly command?: PrintedCommand;
}

export async function drawTwice(draw: (width: number) => Promise<Drawing> | Drawing): Promise<Picture> {
  const wide = await draw(WIDTHS.wide);
  const narrow = await draw(WIDTHS.narrow);
  return { wide, narrow };
}
