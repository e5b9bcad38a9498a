export type Stretch = readonly [from: number, to: number];

/** The share of the visible part that is left between a stretch and the edge. */
const MARGIN = 0.05;

/** The visible part of an axis that runs from 0 to `end`. */
export class Span {
  from = 0;
  length: number;

  constructor(
    readonly end: number,
    private readonly shortest: number,
  ) {
    this.length = end;
  }

  get to(): number {
    return this.from + this.length;
  }

  get isWhole(): boolean {
    return this.length === this.end;
  }

  /** The value at a fraction of the visible part. */
  at(fraction: number): number {
    return this.from + fraction * this.length;
  }

  fractionOf(value: number): number {
    return (value - this.from) / this.length;
  }

  show(from: number, length: number): void {
    this.length = this.clamp(length);
    this.from = Math.max(0, Math.min(this.end - this.length, from));
  }

  /** What is at `fraction` stays there. */
  zoom(factor: number, fraction = 0.5): void {
    const length = this.clamp(this.length / factor);
    this.show(this.at(fraction) - fraction * length, length);
  }

  pan(fraction: number): void {
    this.show(this.at(fraction), this.length);
  }

  /** Moves only as far as needed to show a stretch, or to be filled by it. */
  bring([from, to]: Stretch): void {
    const margin = Math.max(0, Math.min(MARGIN * this.length, (this.length - (to - from)) / 2));
    const [atLeft, atRight] = [from - margin, to + margin - this.length];
    const [least, most] = [Math.min(atLeft, atRight), Math.max(atLeft, atRight)];
    this.show(Math.max(least, Math.min(most, this.from)), this.length);
  }

  /** Shows a stretch in the middle of so long a part. Nothing moves if it is in view at that length already. */
  centre([from, to]: Stretch, length: number): void {
    if (length === this.length && from >= this.from && to <= this.to) return;
    this.show((from + to - length) / 2, length);
  }

  private clamp(length: number): number {
    return Math.max(this.shortest, Math.min(this.end, length));
  }
}
