// One schedule on two canvases. The lower is drawn when the view moves, and the upper when another task is picked.
import type { ViewedSchedule } from "./data.js";
import { Pixels } from "./pixels.js";
import { timeText, type State } from "./state.js";

const [LOAD_HEIGHT, AXIS_HEIGHT, STRIP_GAP] = [30, 18, 5];
const [CHAIN_FILL, PICKED, BEFORE_PICKED] = ["#3a3a3a", "#ffe94d", "#ff8a5c"];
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
    const { start, finish, lanes } = this.schedule;
    const holds = (own: readonly number[]): boolean =>
      own.some((from, i) => i % 2 === 0 && from <= lane && lane < own[i + 1]);
    const task = start.findIndex((begin, each) => begin <= time && time < finish[each] && holds(lanes[each]));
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
    this.drawLoad(pen);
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
        this.label(pen, "black", task, ...box);
      });
    }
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
    [this.width, this.height] = [clientWidth, clientHeight - LOAD_HEIGHT - AXIS_HEIGHT - STRIP_GAP];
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
    const { start, finish, lanes } = this.schedule;
    const { from, to } = this.state.time;
    const yOf = (lane: number): number => Math.max(0, Math.min(1, 1 - this.state.lanes.fractionOf(lane))) * this.height;
    for (const task of tasks) {
      if (finish[task] < from || start[task] > to) continue;
      const [left, own] = [this.xOf(start[task]), lanes[task]];
      for (let i = 0; i < own.length; i += 2) {
        const top = yOf(own[i + 1]);
        if (yOf(own[i]) > top) visit(task, left, top, this.xOf(finish[task]) - left, yOf(own[i]) - top);
      }
    }
  }

  /** The mean over each pixel's span of time. */
  private drawLoad(pen: CanvasRenderingContext2D): void {
    const columns = new Float64Array(this.width + 1);
    for (const [from, to, busy] of this.schedule.load) {
      const [left, right] = [this.xOf(from), this.xOf(to)];
      for (let x = Math.floor(left); x < right; x++) columns[x] += busy * (Math.min(right, x + 1) - Math.max(left, x));
    }
    const bottom = this.height + STRIP_GAP + LOAD_HEIGHT;
    pen.fillStyle = "#eee";
    pen.fillRect(0, bottom, this.width, -LOAD_HEIGHT);
    pen.fillStyle = this.schedule.colour;
    columns.forEach((busy, x) => pen.fillRect(x, bottom, 1, (-LOAD_HEIGHT * busy) / this.state.data.processors));
  }

  private drawAxis(pen: CanvasRenderingContext2D): void {
    const { time, data } = this.state;
    const bottom = this.height + STRIP_GAP + LOAD_HEIGHT;
    const [digit, exponent] = ((120 * time.length) / this.width).toExponential(0).split("e");
    const step = Number(`${Number(digit) < 2 ? 1 : Number(digit) < 5 ? 2 : 5}e${exponent}`);
    pen.fillStyle = "black";
    pen.textAlign = "left";
    for (let tick = Math.ceil(time.from / step); tick * step < time.to; tick++) {
      pen.fillRect(this.xOf(tick * step), bottom, 1, 13);
      pen.fillText(timeText(tick * step, 12), this.xOf(tick * step) + 3, bottom + 13);
    }
    if (data.bound < time.from || data.bound > time.to) return;
    for (let y = 0; y < bottom; y += 9) pen.fillRect(this.xOf(data.bound) - 1, y, 2, Math.min(6, bottom - y));
  }
}
