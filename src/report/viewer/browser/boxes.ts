// The tasks of one schedule.
import type { Attempts } from "./attempts.js";
import { FAILED, INK, SHADE, TaskColours } from "./colours.js";
import type { ViewedSchedule } from "./data.js";
import { drawLabel, mayHoldLabel } from "./labels.js";
import { Pixels, STRIPE } from "./pixels.js";
import type { Pen, Place, Plot, Visitor } from "./plot.js";

const toPixel = (length: number): number => Math.round(length * devicePixelRatio);

export class Boxes {
  private readonly colours: TaskColours;
  /** By attempt. */
  private readonly inks: number[];
  /** For the attempts of the critical chain. */
  private readonly chainInks: Map<number, number>;

  constructor(schedule: ViewedSchedule, attempts: Attempts) {
    const colours = new TaskColours(schedule, attempts);
    this.colours = colours;
    this.inks = schedule.start.map((_, attempt) => Pixels.inkOf(colours.usual(attempt)));
    this.chainInks = new Map(schedule.chain.map((attempt) => [attempt, Pixels.inkOf(colours.onChain(attempt))]));
  }

  /** This replaces all that is on the canvas. While several tasks match a search, the others are faint. */
  draw(pen: Pen, pixels: Pixels, plot: Plot): void {
    const { attempts, matches, showsChain } = plot.state;
    const all = [...this.inks.keys()];
    const shown = matches.length > 1 ? matches.flatMap((task) => attempts.allOf(task)) : all;
    const isDark = (attempt: number): boolean => showsChain && this.chainInks.has(attempt);
    const faint = Pixels.inkOf(SHADE);
    const labelled: Parameters<Visitor>[] = [];

    if (shown !== all) plot.eachBox(all, (_, ...place) => fill(pixels, faint, place));
    plot.eachBox(shown, (attempt, ...place) => {
      fill(pixels, this.inks[attempt], shown === all ? place : atLeastOnePixel(pixels, place));
      if (mayHoldLabel(place[2], place[3])) labelled.push([attempt, ...place]);
    });
    plot.eachBox(shown.filter(isDark), (attempt, ...place) => {
      fill(pixels, this.chainInks.get(attempt)!, atLeastOnePixel(pixels, place));
    });
    const failed = shown.filter((attempt) => attempts.hasFailed(attempt));
    plot.eachBox(failed, (attempt, ...place) => hatch(pixels, place, isDark(attempt)));
    pixels.flush(pen);

    for (const [attempt, ...place] of labelled) {
      const look = isDark(attempt)
        ? { ink: "white", ground: this.colours.onChain(attempt) }
        : { ink: INK, ground: FAILED.ground };
      drawLabel(pen, plot, attempt, place, look);
    }
  }
}

function edgesOf([left, top, wide, tall]: Place): [left: number, top: number, right: number, bottom: number] {
  return [toPixel(left), toPixel(top), toPixel(left + wide), toPixel(top + tall)];
}

function fill(pixels: Pixels, ink: number, place: Place): void {
  const [left, top, right, bottom] = edgesOf(place);
  pixels.fill(ink, left, top, right, bottom);
}

/** What stands out from the other tasks must not vanish, however thin it is. */
function atLeastOnePixel(pixels: Pixels, [left, top, wide, tall]: Place): Place {
  const pixel = 1 / devicePixelRatio;
  return [Math.min(left, (pixels.width - 1) * pixel), top, Math.max(pixel, wide), Math.max(pixel, tall)];
}

/** A failed attempt that could fall between two stripes is solid. */
function hatch(pixels: Pixels, place: Place, isDark: boolean): void {
  const [, , wide, tall] = place;
  const edges = edgesOf(atLeastOnePixel(pixels, place));
  if (Math.max(wide, tall) < STRIPE.spacing) {
    pixels.fill(Pixels.inkOf(FAILED.stripes), ...edges);
  } else if (isDark) {
    pixels.hatch(Pixels.inkOf(FAILED.lightStripes), STRIPE.thickness, ...edges);
  } else {
    const isThin = Math.min(wide, tall) < STRIPE.spacing;
    pixels.hatch(Pixels.inkOf(FAILED.stripes), isThin ? STRIPE.onThinBox : STRIPE.thickness, ...edges);
  }
}
