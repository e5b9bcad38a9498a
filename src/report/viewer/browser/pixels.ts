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

  /** A box that is large enough leaves a gap to its neighbours. */
  fill(ink: number, left: number, top: number, right: number, bottom: number): void {
    const [end, last] = [right - Number(right - left > 4), bottom - Number(bottom - top > 4)];
    for (let y = top; y < last; y++) for (let x = left; x < end; x++) this.words[y * this.width + x] = ink;
  }

  /** Copies the boxes to the canvas, and starts afresh. */
  flush(pen: CanvasRenderingContext2D): void {
    pen.putImageData(this.image, 0, 0);
    this.words.fill(0);
  }
}
