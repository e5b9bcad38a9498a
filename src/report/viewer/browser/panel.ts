// One schedule on two canvases. The lower is drawn when the view moves, and the upper when another attempt is picked.
import type { Steps, ViewedSchedule } from "./data.js";
import { Pixels, STRIPE } from "./pixels.js";
import { timeText, type State } from "./state.js";
import { AXIS_HEIGHT, stripsOf, type Strip } from "./strips.js";

/** Tasks are pale, and no policy has a violet. */
const [CHAIN_FILL, PICKED, BEFORE_PICKED] = ["#3a3a3a", "#6a00f4", "#b266ff"];
/** A failed attempt has dark stripes on a light ground, or light ones where the ground is dark. */
const FAILED = { ground: "#fbe3e3", stripes: "#b30012", lightStripes: "#ffc9c9" };
const RESOURCE_FILL = "#aaaaaa";
const CANVAS_FONT = "11px Helvetica, Arial, sans-serif";

type Place = [left: number, top: number, wide: number, tall: number];
type Visitor = (attempt: number, ...place: Place) => void;

export class Panel {
  readonly surface: HTMLCanvasElement;
  private readonly ground: HTMLCanvasElement;
  private readonly onChain: Set<number>;
  /** By attempt. */
  private readonly inks: number[];
  private readonly failed: number[];
  /** That of the processors, and then those of the resources. */
  private readonly strips: Strip[];
  private pixels?: Pixels;
  private width = 0;
  private height = 0;

  constructor(
    section: Element,
    private readonly schedule: ViewedSchedule,
    private readonly state: State,
  ) {
    [this.ground, this.surface] = section.querySelectorAll("canvas");
    this.onChain = new Set(schedule.chain);
    const { attempts } = state;
    this.inks = schedule.start.map((_, attempt) =>
      Pixels.inkOf(attempts.hasFailed(attempt) ? FAILED.ground : schedule.tints[attempts.taskOf(attempt)]),
    );
    this.failed = [...schedule.start.keys()].filter((attempt) => attempts.hasFailed(attempt));
    this.strips = stripsOf(schedule.resources?.length ?? 0);
    // The plot grows by the strips of the resources, which would otherwise squeeze the processors.
    const growth = this.strips.at(-1)!.bottom - this.strips[0].bottom;
    this.ground.parentElement!.style.setProperty("--strips", `${growth}px`);
  }

  /** Where a pointer is, as fractions of the visible time and of the visible processors. */
  fractionsAt({ offsetX, offsetY }: MouseEvent): [number, number] {
    return [offsetX / this.width, 1 - offsetY / this.height];
  }

  attemptAt(event: MouseEvent): number | undefined {
    const [across, up] = this.fractionsAt(event);
    const [time, lane] = [this.state.time.at(across), this.state.lanes.at(up)];
    const holds = (own: readonly number[]): boolean =>
      own.some(
        (start, i) => i % 4 === 0 && start <= time && time < own[i + 1] && own[i + 2] <= lane && lane < own[i + 3],
      );
    const attempt = this.schedule.boxes.findIndex(holds);
    return attempt < 0 || up < 0 ? undefined : attempt;
  }

  drawGround(): void {
    const pen = this.prepare(this.ground);
    if (this.pixels?.width !== this.ground.width || this.pixels.height !== this.ground.height) {
      this.pixels = new Pixels(this.ground.width, this.ground.height);
    }
    const { pixels, inks, state } = this;
    const [chainInk, scale] = [Pixels.inkOf(CHAIN_FILL), devicePixelRatio];
    const labelled: Parameters<Visitor>[] = [];
    this.eachBox(inks.keys(), (attempt, left, top, wide, tall) => {
      pixels.fill(
        inks[attempt],
        Math.round(left * scale),
        Math.round(top * scale),
        Math.round((left + wide) * scale),
        Math.round((top + tall) * scale),
      );
      if (wide > 24 && tall > 12) labelled.push([attempt, left, top, wide, tall]);
    });
    this.eachBox(state.showsChain ? this.schedule.chain : [], (_, left, top, wide, tall) => {
      const [x, y] = [Math.round(left * scale), Math.round(top * scale)];
      pixels.fill(chainInk, x, y, Math.round((left + wide) * scale), Math.max(y + 1, Math.round((top + tall) * scale)));
    });
    this.hatchFailed(pixels);
    pixels.flush(pen);
    for (const box of labelled) {
      if (this.isDark(box[0])) this.label(pen, "white", CHAIN_FILL, ...box);
      else this.label(pen, "black", FAILED.ground, ...box);
    }
    this.drawStrips(pen);
    for (const time of new Set(state.data.releases)) this.markRelease(pen, time, 4);
    this.drawAxis(pen);
  }

  /** All attempts of the picked task and of its predecessors. Among several, the picked one has a frame. */
  drawPicked(): void {
    const pen = this.prepare(this.surface);
    const { current, data, attempts } = this.state;
    if (current === undefined) return;
    const task = attempts.taskOf(current);
    const own = attempts.allOf(task);
    const before = data.predecessors[task].flatMap((other) => attempts.allOf(other));
    this.highlight(pen, before, BEFORE_PICKED);
    this.highlight(pen, own, PICKED);
    if (own.length > 1) {
      pen.lineWidth = 3;
      this.eachBox([current], (_, ...place) => pen.strokeRect(...visible(place)));
      pen.lineWidth = 1;
    }
    this.markRelease(pen, data.releases?.[task] ?? 0, 9, PICKED);
  }

  private highlight(pen: CanvasRenderingContext2D, attempts: readonly number[], colour: string): void {
    let stripes: CanvasPattern | undefined;
    this.eachBox(attempts, (attempt, ...place) => {
      const box = visible(place);
      pen.fillStyle = this.state.attempts.hasFailed(attempt) ? (stripes ??= stripesOn(pen, colour)) : colour;
      pen.fillRect(...box);
      pen.strokeRect(...box);
      this.label(pen, "white", colour, attempt, ...box);
    });
  }

  private isDark(attempt: number): boolean {
    return this.state.showsChain && this.onChain.has(attempt);
  }

  /** A failed attempt keeps a pixel each way, however thin it is. One that could fall between two stripes is solid. */
  private hatchFailed(pixels: Pixels): void {
    const darkInk = Pixels.inkOf(FAILED.stripes);
    const lightInk = Pixels.inkOf(FAILED.lightStripes);
    const toPixel = (length: number): number => Math.round(length * devicePixelRatio);
    this.eachBox(this.failed, (attempt, left, top, wide, tall) => {
      const x = Math.min(pixels.width - 1, toPixel(left));
      const y = toPixel(top);
      const right = Math.max(x + 1, toPixel(left + wide));
      const bottom = Math.max(y + 1, toPixel(top + tall));
      const isDark = this.isDark(attempt);
      if (Math.max(wide, tall) < STRIPE.spacing) {
        pixels.fill(darkInk, x, y, right, bottom);
      } else if (isDark) {
        pixels.hatch(lightInk, STRIPE.thickness, x, y, right, bottom);
      } else {
        const isThin = Math.min(wide, tall) < STRIPE.spacing;
        pixels.hatch(darkInk, isThin ? STRIPE.onThinBox : STRIPE.thickness, x, y, right, bottom);
      }
    });
  }

  private markRelease(pen: CanvasRenderingContext2D, time: number, size: number, colour = "black"): void {
    if (time === 0 || time < this.state.time.from || time > this.state.time.to) return;
    pen.fillStyle = colour;
    pen.fill(new Path2D(`M${this.xOf(time) - size},0h${2 * size}l${-size},${1.6 * size}z`));
  }

  /** Text cannot be read on stripes, so on a failed attempt it has a patch of `ground` behind it. */
  private label(
    pen: CanvasRenderingContext2D,
    colour: string,
    ground: string,
    ...[attempt, left, top, wide, tall]: Parameters<Visitor>
  ): void {
    const { data, attempts } = this.state;
    if (tall <= 12) return;
    const id = data.ids[attempts.taskOf(attempt)];
    const { width } = pen.measureText(id);
    if (width >= wide - 4) return;
    const x = left + wide / 2;
    const y = top + tall / 2;
    if (attempts.hasFailed(attempt)) {
      pen.fillStyle = ground;
      pen.fillRect(x - width / 2 - 2, y - 6, width + 4, 12);
    }
    pen.fillStyle = colour;
    pen.textAlign = "center";
    pen.fillText(id, x, y + 4);
  }

  private prepare(canvas: HTMLCanvasElement): CanvasRenderingContext2D {
    const { clientWidth, clientHeight } = canvas;
    [this.width, this.height] = [clientWidth, clientHeight - AXIS_HEIGHT - this.strips.at(-1)!.bottom];
    const [wide, tall] = [clientWidth, clientHeight].map((length) => Math.round(length * devicePixelRatio));
    if (canvas.width !== wide || canvas.height !== tall) [canvas.width, canvas.height] = [wide, tall];
    const pen = canvas.getContext("2d")!;
    pen.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
    pen.clearRect(0, 0, clientWidth, clientHeight);
    pen.font = CANVAS_FONT;
    return pen;
  }

  private xOf(time: number): number {
    return Math.max(0, Math.min(1, this.state.time.fractionOf(time))) * this.width;
  }

  private eachBox(attempts: Iterable<number>, visit: Visitor): void {
    const { start, finish, boxes } = this.schedule;
    const { from, to } = this.state.time;
    const yOf = (lane: number): number => Math.max(0, Math.min(1, 1 - this.state.lanes.fractionOf(lane))) * this.height;
    for (const attempt of attempts) {
      if (finish[attempt] < from || start[attempt] > to) continue;
      const own = boxes[attempt];
      for (let i = 0; i < own.length; i += 4) {
        const [left, top] = [this.xOf(own[i]), yOf(own[i + 3])];
        if (yOf(own[i + 2]) > top && own[i + 1] >= from && own[i] <= to) {
          visit(attempt, left, top, this.xOf(own[i + 1]) - left, yOf(own[i + 2]) - top);
        }
      }
    }
  }

  private drawStrips(pen: CanvasRenderingContext2D): void {
    const { load, colour, resources = [] } = this.schedule;
    const { processors } = this.state.data;
    const [first, ...others] = this.strips;
    const heights = this.meansOf(load).map((busy) => (first.height * busy) / processors);
    this.drawStrip(pen, first, heights, colour);
    resources.forEach(({ label, use }, index) => {
      const strip = others[index];
      // Whole pixels make neighbours alike, which keeps a dozen strips quick.
      const rounded = this.meansOf(use).map((share) => Math.round(strip.height * share));
      this.drawStrip(pen, strip, rounded, RESOURCE_FILL);
      pen.fillStyle = "black";
      pen.textAlign = "left";
      pen.fillText(label, 3, this.height + strip.bottom - strip.height + 11);
    });
  }

  /** The mean over each pixel's span of time. */
  private meansOf(steps: Steps): Float64Array {
    const columns = new Float64Array(this.width + 1);
    for (const [from, to, busy] of steps) {
      const left = this.xOf(from);
      const right = this.xOf(to);
      for (let x = Math.floor(left); x < right; x++) columns[x] += busy * (Math.min(right, x + 1) - Math.max(left, x));
    }
    return columns;
  }

  /** Neighbours of the same height are drawn as one. */
  private drawStrip(pen: CanvasRenderingContext2D, strip: Strip, heights: Float64Array, colour: string): void {
    const bottom = this.height + strip.bottom;
    pen.fillStyle = "#eee";
    pen.fillRect(0, bottom, this.width, -strip.height);
    pen.fillStyle = colour;
    let left = 0;
    for (let x = 1; x <= heights.length; x++) {
      if (heights[x] === heights[left]) continue;
      pen.fillRect(left, bottom, x - left, -heights[left]);
      left = x;
    }
  }

  private drawAxis(pen: CanvasRenderingContext2D): void {
    const { time, data } = this.state;
    const bottom = this.height + this.strips.at(-1)!.bottom;
    const [digit, exponent] = ((120 * time.length) / this.width).toExponential(0).split("e");
    const step = Number(`${Number(digit) < 2 ? 1 : Number(digit) < 5 ? 2 : 5}e${exponent}`);
    pen.fillStyle = "black";
    pen.textAlign = "left";
    const { tickAtOrigin } = data;
    for (let tick = Math.ceil((tickAtOrigin + time.from) / step); tick * step < tickAtOrigin + time.to; tick++) {
      const x = this.xOf(tick * step - tickAtOrigin);
      pen.fillRect(x, bottom, 1, 13);
      // A number that is cut off reads as another.
      const text = timeText(tick * step, 12);
      if (x + 3 + pen.measureText(text).width <= this.width) pen.fillText(text, x + 3, bottom + 13);
    }
    const line = (at: number | undefined, dash: number): void => {
      if (at === undefined || at < time.from || at > time.to) return;
      for (let y = 0; y < bottom; y += dash + 3) pen.fillRect(this.xOf(at) - 1, y, 2, Math.min(dash, bottom - y));
    };
    line(data.bound, 6);
    line(data.tightBound, 2);
  }
}

/** Even the smallest attempt has to be seen when it is picked. */
function visible([left, top, wide, tall]: Place): Place {
  return [left, top, Math.max(4, wide), Math.max(4, tall)];
}

/** White stripes on a colour, like those of Pixels. */
function stripesOn(pen: CanvasRenderingContext2D, colour: string): CanvasPattern {
  const { spacing, thickness } = STRIPE;
  const tile = new OffscreenCanvas(spacing, spacing);
  const tilePen = tile.getContext("2d")!;
  for (let y = 0; y < spacing; y++) {
    for (let x = 0; x < spacing; x++) {
      tilePen.fillStyle = (x + y) % spacing < thickness ? "white" : colour;
      tilePen.fillRect(x, y, 1, 1);
    }
  }
  return pen.createPattern(tile, "repeat")!;
}
