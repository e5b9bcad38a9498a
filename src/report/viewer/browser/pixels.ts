import { channelsOf } from "../../figures/colour.js";
import type { Pen, Place } from "./plot.js";

/** In CSS pixels, along a row. On a thin box the stripes would be mere dots, unless they were broader. */
export const STRIPE = { spacing: 7, thickness: 2, onThinBox: 5 };

/** A box that is large enough leaves a gap to its neighbours. */
function beforeGap(from: number, to: number): number {
  return to - from > 4 ? to - 1 : to;
}

/**
 * Boxes on whole pixels of the screen, placed in CSS pixels. A canvas takes several times as long over tens of thousands
 * of small ones.
 */
export class Pixels {
  /** Asking the window for each box would be slow. */
  private readonly scale = devicePixelRatio;
  private readonly image: ImageData;
  private readonly words: Uint32Array;

  constructor(
    private readonly width: number,
    private readonly height: number,
  ) {
    this.image = new ImageData(width, height);
    this.words = new Uint32Array(this.image.data.buffer);
  }

  static inkOf(colour: string): number {
    return new Uint32Array(Uint8Array.of(...channelsOf(colour), 255).buffer)[0];
  }

  fits({ width, height }: HTMLCanvasElement): boolean {
    return width === this.width && height === this.height && devicePixelRatio === this.scale;
  }

  /** A box that covers at least one pixel each way. */
  unmissable(left: number, top: number, wide: number, tall: number): Place {
    const pixel = 1 / this.scale;
    return [Math.min(left, (this.width - 1) * pixel), top, Math.max(pixel, wide), Math.max(pixel, tall)];
  }

  fill(ink: number, left: number, top: number, wide: number, tall: number): void {
    const firstX = this.round(left);
    const firstY = this.round(top);
    const endX = beforeGap(firstX, this.round(left + wide));
    const endY = beforeGap(firstY, this.round(top + tall));
    for (let y = firstY; y < endY; y++) for (let x = firstX; x < endX; x++) this.words[y * this.width + x] = ink;
  }

  /** Lays diagonal stripes over what fill() has drawn. */
  hatch(ink: number, thickness: number, [left, top, wide, tall]: Place): void {
    const inked = Math.max(1, this.round(thickness));
    const spacing = this.round(STRIPE.spacing);
    const firstX = this.round(left);
    const firstY = this.round(top);
    const endX = beforeGap(firstX, this.round(left + wide));
    const endY = beforeGap(firstY, this.round(top + tall));
    for (let y = firstY; y < endY; y++) {
      for (let x = firstX; x < endX; x++) if ((x + y) % spacing < inked) this.words[y * this.width + x] = ink;
    }
  }

  /** Copies the boxes to the canvas, and starts afresh. */
  flush(pen: Pen): void {
    pen.putImageData(this.image, 0, 0);
    this.words.fill(0);
  }

  private round(length: number): number {
    return Math.round(length * this.scale);
  }
}
