// How the figures of one table are written. Ratios are all near 1, but a user's metric can be of any size.
import { largest } from "../../base/arrays.js";

const USUAL_DECIMALS = 3;
const MOST_DECIMALS = 6;
/** The significant digits that more decimals are added to reach. */
const ENOUGH_DIGITS = 3;
/** Digits that were asked for give way only in a table whose figures are all below this. */
const TINY = 1e-3;
/** From here on a number is not precise enough to have decimals. */
const HUGE = 1e15;

export class FigureStyle {
  private readonly decimals: number;
  private readonly greatest: number;

  /** `digits` is the decimals that the user has asked for. `hasInstants`: large figures may differ only at their end. */
  constructor(
    figures: readonly number[],
    private readonly digits: number | undefined,
    private readonly hasInstants: boolean,
    isOfMetric = false,
  ) {
    this.greatest = largest(figures.map(Math.abs));
    this.decimals = digits ?? decimalsFor(this.greatest, isOfMetric ? ENOUGH_DIGITS : ENOUGH_DIGITS - 1);
  }

  text(figure: number): string {
    return this.needsPower(figure) ? withPower(figure, this.digits ?? USUAL_DECIMALS) : this.fixed(figure);
  }

  /** Half the width of the interval of `figure`. */
  margin(margin: number, figure: number): string {
    return this.needsPower(figure) ? withPower(margin, 1) : this.fixed(margin);
  }

  /** An end of the interval of `figure`. That of a geometric mean can be far from it. */
  end(end: number, figure: number): string {
    const isFar = Math.abs(end) >= HUGE && Math.abs(figure) < HUGE;
    return this.needsPower(figure) || isFar ? withPower(end, this.digits ?? USUAL_DECIMALS) : this.fixed(end);
  }

  /** The number that a reader sees. */
  asPrinted(figure: number): number {
    return Number(this.text(figure));
  }

  private needsPower(figure: number): boolean {
    if (figure === 0) return false;
    // The decimals that were asked for hold, unless they would leave nothing but zeros.
    if (this.digits !== undefined) return this.greatest < TINY && significantDigits(this.greatest, this.digits) === 0;
    if (Math.abs(figure) >= HUGE) return !this.hasInstants;
    return significantDigits(figure, this.decimals) === 0;
  }

  private fixed(value: number): string {
    const text = value.toFixed(this.decimals).replace("e+", "e");
    return Number(text) === 0 ? text.replace("-", "") : text;
  }
}

/**
 * The usual ones, unless they leave the greatest figure fewer than `fewest` digits. Then enough, if a few more will do.
 * Our own columns make do with fewer than a metric, so that tables of them stay as they were released.
 */
function decimalsFor(greatest: number, fewest: number): number {
  if (significantDigits(greatest, USUAL_DECIMALS) >= fewest) return USUAL_DECIMALS;
  for (let decimals = USUAL_DECIMALS; decimals <= MOST_DECIMALS; decimals++) {
    if (significantDigits(greatest, decimals) >= ENOUGH_DIGITS) return decimals;
  }
  return USUAL_DECIMALS;
}

function significantDigits(value: number, decimals: number): number {
  return value.toFixed(decimals).replace(/^[-0.]+|\./g, "").length;
}

function withPower(value: number, decimals: number): string {
  return value === 0 ? "0" : value.toExponential(decimals).replace("e+", "e");
}
