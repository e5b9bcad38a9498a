// The tasks of one schedule.
import type { Attempts } from "./attempts.js";
import { FAILED, INK, SHADE, TaskColours } from "./colours.js";
import type { ViewedSchedule } from "./data.js";
import { drawLabel, mayHoldLabel } from "./labels.js";
import { Pixels, STRIPE } from "./pixels.js";
import type { Pen, Place, Plot, Visitor } from "./plot.js";

const FAINT = Pixels.inkOf(SHADE);
const DARK_STRIPES = Pixels.inkOf(FAILED.stripes);
const LIGHT_STRIPES = Pixels.inkOf(FAILED.lightStripes);

export class Boxes {
  private readonly colours: TaskColours;
  /** By attempt. */
  private readonly inks: number[];
  /** For the attempts of the critical chain. */
  private readonly chainInks: Map<number, number>;
  private readonly all: readonly number[];
  private readonly failed: readonly number[];

  constructor(schedule: ViewedSchedule, attempts: Attempts) {
    const colours = new TaskColours(schedule, attempts);
    this.colours = colours;
    this.all = [...schedule.start.keys()];
    this.failed = this.all.filter((attempt) => attempts.hasFailed(attempt));
    this.inks = this.all.map((attempt) => Pixels.inkOf(colours.usual(attempt)));
    this.chainInks = new Map(schedule.chain.map((attempt) => [attempt, Pixels.inkOf(colours.onChain(attempt))]));
  }

  /** This replaces all that is on the canvas. While several tasks match a search, the others are faint. */
  draw(pen: Pen, pixels: Pixels, plot: Plot): void {
    const { attempts, matches, showsChain } = plot.state;
    const found = matches.length > 1 ? new Set(matches.flatMap((task) => attempts.allOf(task))) : undefined;
    const isShown = (attempt: number): boolean => found?.has(attempt) ?? true;
    const isDark = (attempt: number): boolean => showsChain && this.chainInks.has(attempt);
    const labelled: Parameters<Visitor>[] = [];

    // This runs for every box in each frame, so it makes no lists.
    plot.eachBox(this.all, (attempt, left, top, wide, tall) => {
      pixels.fill(found ? FAINT : this.inks[attempt], left, top, wide, tall);
      if (mayHoldLabel(wide, tall) && isShown(attempt)) labelled.push([attempt, left, top, wide, tall]);
    });
    plot.eachBox(found ?? [], (attempt, ...place) => pixels.fill(this.inks[attempt], ...pixels.unmissable(...place)));
    plot.eachBox(showsChain ? plot.schedule.chain.filter(isShown) : [], (attempt, ...place) => {
      pixels.fill(this.chainInks.get(attempt)!, ...pixels.unmissable(...place));
    });
    plot.eachBox(this.failed.filter(isShown), (attempt, ...place) => {
      hatch(pixels, pixels.unmissable(...place), isDark(attempt));
    });
    pixels.flush(pen);

    for (const [attempt, ...place] of labelled) {
      const look = isDark(attempt)
        ? { ink: "white", ground: this.colours.onChain(attempt) }
        : { ink: INK, ground: FAILED.ground };
      drawLabel(pen, plot, attempt, place, look);
    }
  }
}

/** A failed attempt that could fall between two stripes is solid. */
function hatch(pixels: Pixels, place: Place, isDark: boolean): void {
  const [, , wide, tall] = place;
  const isThin = Math.min(wide, tall) < STRIPE.spacing;
  if (Math.max(wide, tall) < STRIPE.spacing) pixels.fill(DARK_STRIPES, ...place);
  else if (isDark) pixels.hatch(LIGHT_STRIPES, STRIPE.thickness, place);
  else pixels.hatch(DARK_STRIPES, isThin ? STRIPE.onThinBox : STRIPE.thickness, place);
}
