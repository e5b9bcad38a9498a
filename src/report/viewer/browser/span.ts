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

  /** Moves and widens only as far as needed. */
  reveal(from: number, to: number): void {
    if (from >= this.from && to <= this.to) return;
    const length = Math.max(this.length, 1.2 * (to - from));
    this.show((from + to - length) / 2, length);
  }

  private clamp(length: number): number {
    return Math.max(this.shortest, Math.min(this.end, length));
  }
}
