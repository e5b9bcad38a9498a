/** In CSS pixels, along a row. On a thin box the stripes would be mere dots, unless they were broader. */
export const STRIPE = { spacing: 7, thickness: 2, onThinBox: 5 };

/** A box that is large enough leaves a gap to its neighbours. */
function beforeGap(from: number, to: number): number {
  return to - from > 4 ? to - 1 : to;
}

/** Boxes on whole pixels. A canvas takes several times as long over tens of thousands of small ones. */
export class Pixels {
  private readonly image: ImageData;
  private readonly words: Uint32Array;

  constructor(
    readonly width: number,
    readonly height: number,
  ) {
    this.image = new ImageData(width, height);
    this.words = new Uint32Array(this.image.data.buffer);
  }

  static inkOf(colour: string): number {
    const channels = [1, 3, 5].map((at) => parseInt(colour.slice(at, at + 2), 16));
    return new Uint32Array(Uint8Array.of(...channels, 255).buffer)[0];
  }

  fill(ink: number, left: number, top: number, right: number, bottom: number): void {
    const end = beforeGap(left, right);
    const last = beforeGap(top, bottom);
    for (let y = top; y < last; y++) for (let x = left; x < end; x++) this.words[y * this.width + x] = ink;
  }

  /** Lays diagonal stripes over what fill() has drawn. */
  hatch(ink: number, thickness: number, left: number, top: number, right: number, bottom: number): void {
    const inked = Math.max(1, Math.round(thickness * devicePixelRatio));
    const spacing = Math.round(STRIPE.spacing * devicePixelRatio);
    const end = beforeGap(left, right);
    const last = beforeGap(top, bottom);
    for (let y = top; y < last; y++) {
      for (let x = left; x < end; x++) if ((x + y) % spacing < inked) this.words[y * this.width + x] = ink;
    }
  }

  /** Copies the boxes to the canvas, and starts afresh. */
  flush(pen: CanvasRenderingContext2D): void {
    pen.putImageData(this.image, 0, 0);
    this.words.fill(0);
  }
}
