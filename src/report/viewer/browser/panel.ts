// One schedule on two canvases. The lower is drawn when the view moves, and the upper when another task is picked.
import type { Steps, ViewedSchedule } from "./data.js";
import { Pixels } from "./pixels.js";
import { timeText, type State } from "./state.js";

const [LOAD_HEIGHT, AXIS_HEIGHT, STRIP_GAP] = [30, 18, 5];
/** Tasks are pale, and no policy has a violet. */
const [CHAIN_FILL, PICKED, BEFORE_PICKED] = ["#3a3a3a", "#6a00f4", "#b266ff"];
const CANVAS_FONT = "11px Helvetica, Arial, sans-serif";

type Visitor = (task: number, left: number, top: number, wide: number, tall: number) => void;

export class Panel {
  readonly surface: HTMLCanvasElement;
  private readonly ground: HTMLCanvasElement;
  private readonly onChain: Set<number>;
  private readonly inks: number[];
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
    this.inks = schedule.tints.map(Pixels.inkOf);
  }

  /** Where a pointer is, as fractions of the visible time and of the visible processors. */
  fractionsAt({ offsetX, offsetY }: MouseEvent): [number, number] {
    return [offsetX / this.width, 1 - offsetY / this.height];
  }

  taskAt(event: MouseEvent): number | undefined {
    const [across, up] = this.fractionsAt(event);
    const [time, lane] = [this.state.time.at(across), this.state.lanes.at(up)];
    const holds = (own: readonly number[]): boolean =>
      own.some(
        (start, i) => i % 4 === 0 && start <= time && time < own[i + 1] && own[i + 2] <= lane && lane < own[i + 3],
      );
    const task = this.schedule.boxes.findIndex(holds);
    return task < 0 || up < 0 ? undefined : task;
  }

  drawGround(): void {
    const pen = this.prepare(this.ground);
    if (this.pixels?.width !== this.ground.width || this.pixels.height !== this.ground.height) {
      this.pixels = new Pixels(this.ground.width, this.ground.height);
    }
    const { pixels, inks, state } = this;
    const [chainInk, scale] = [Pixels.inkOf(CHAIN_FILL), devicePixelRatio];
    const labelled: Parameters<Visitor>[] = [];
    this.eachBox(inks.keys(), (task, left, top, wide, tall) => {
      pixels.fill(
        inks[task],
        Math.round(left * scale),
        Math.round(top * scale),
        Math.round((left + wide) * scale),
        Math.round((top + tall) * scale),
      );
      if (wide > 24 && tall > 12) labelled.push([task, left, top, wide, tall]);
    });
    this.eachBox(state.showsChain ? this.schedule.chain : [], (_, left, top, wide, tall) => {
      const [x, y] = [Math.round(left * scale), Math.round(top * scale)];
      pixels.fill(chainInk, x, y, Math.round((left + wide) * scale), Math.max(y + 1, Math.round((top + tall) * scale)));
    });
    pixels.flush(pen);
    for (const box of labelled) {
      this.label(pen, state.showsChain && this.onChain.has(box[0]) ? "white" : "black", ...box);
    }
    this.drawLoad(pen, this.schedule.load, state.data.processors, 1);
    if (this.schedule.memory) this.drawLoad(pen, this.schedule.memory, 1, 2);
    for (const time of new Set(state.data.releases)) this.markRelease(pen, time, 4);
    this.drawAxis(pen);
  }

  drawPicked(): void {
    const pen = this.prepare(this.surface);
    const { current, data } = this.state;
    if (current === undefined) return;
    for (const [tasks, colour] of [
      [data.predecessors[current], BEFORE_PICKED],
      [[current], PICKED],
    ] as const) {
      this.eachBox(tasks, (task, left, top, wide, tall) => {
        pen.fillStyle = colour;
        // Even the smallest task has to be seen.
        const box = [left, top, Math.max(4, wide), Math.max(4, tall)] as const;
        pen.fillRect(...box);
        pen.strokeRect(...box);
        this.label(pen, "white", task, ...box);
      });
    }
    this.markRelease(pen, data.releases?.[current] ?? 0, 9, PICKED);
  }

  private markRelease(pen: CanvasRenderingContext2D, time: number, size: number, colour = "black"): void {
    if (time === 0 || time < this.state.time.from || time > this.state.time.to) return;
    pen.fillStyle = colour;
    pen.fill(new Path2D(`M${this.xOf(time) - size},0h${2 * size}l${-size},${1.6 * size}z`));
  }

  /** Below the processors, or below so many strips. */
  private bottomOf(strips = this.schedule.memory ? 2 : 1): number {
    return this.height + strips * (STRIP_GAP + LOAD_HEIGHT);
  }

  private label(
    pen: CanvasRenderingContext2D,
    colour: string,
    ...[task, left, top, wide, tall]: Parameters<Visitor>
  ): void {
    const id = this.state.data.ids[task];
    [pen.fillStyle, pen.textAlign] = [colour, "center"];
    if (tall > 12 && pen.measureText(id).width < wide - 4) pen.fillText(id, left + wide / 2, top + tall / 2 + 4);
  }

  private prepare(canvas: HTMLCanvasElement): CanvasRenderingContext2D {
    const { clientWidth, clientHeight } = canvas;
    [this.width, this.height] = [clientWidth, clientHeight - AXIS_HEIGHT - (this.bottomOf() - this.height)];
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

  private eachBox(tasks: Iterable<number>, visit: Visitor): void {
    const { start, finish, boxes } = this.schedule;
    const { from, to } = this.state.time;
    const yOf = (lane: number): number => Math.max(0, Math.min(1, 1 - this.state.lanes.fractionOf(lane))) * this.height;
    for (const task of tasks) {
      if (finish[task] < from || start[task] > to) continue;
      const own = boxes[task];
      for (let i = 0; i < own.length; i += 4) {
        const [left, top] = [this.xOf(own[i]), yOf(own[i + 3])];
        if (yOf(own[i + 2]) > top && own[i + 1] >= from && own[i] <= to) {
          visit(task, left, top, this.xOf(own[i + 1]) - left, yOf(own[i + 2]) - top);
        }
      }
    }
  }

  /** The mean over each pixel's span of time. */
  private drawLoad(pen: CanvasRenderingContext2D, steps: Steps, capacity: number, strip: number): void {
    const columns = new Float64Array(this.width + 1);
    for (const [from, to, busy] of steps) {
      const [left, right] = [this.xOf(from), this.xOf(to)];
      for (let x = Math.floor(left); x < right; x++) columns[x] += busy * (Math.min(right, x + 1) - Math.max(left, x));
    }
    const bottom = this.bottomOf(strip);
    pen.fillStyle = "#eee";
    pen.fillRect(0, bottom, this.width, -LOAD_HEIGHT);
    pen.fillStyle = strip === 1 ? this.schedule.colour : "#888888";
    columns.forEach((busy, x) => pen.fillRect(x, bottom, 1, (-LOAD_HEIGHT * busy) / capacity));
  }

  private drawAxis(pen: CanvasRenderingContext2D): void {
    const { time, data } = this.state;
    const bottom = this.bottomOf();
    const [digit, exponent] = ((120 * time.length) / this.width).toExponential(0).split("e");
    const step = Number(`${Number(digit) < 2 ? 1 : Number(digit) < 5 ? 2 : 5}e${exponent}`);
    pen.fillStyle = "black";
    pen.textAlign = "left";
    const { tickAtOrigin } = data;
    for (let tick = Math.ceil((tickAtOrigin + time.from) / step); tick * step < tickAtOrigin + time.to; tick++) {
      const x = this.xOf(tick * step - tickAtOrigin);
      pen.fillRect(x, bottom, 1, 13);
      pen.fillText(timeText(tick * step, 12), x + 3, bottom + 13);
    }
    const line = (at: number | undefined, dash: number): void => {
      if (at === undefined || at < time.from || at > time.to) return;
      for (let y = 0; y < bottom; y += dash + 3) pen.fillRect(this.xOf(at) - 1, y, 2, Math.min(dash, bottom - y));
    };
    line(data.bound, 6);
    line(data.tightBound, 2);
  }
}
