// Fits a graph's picture into a box, with the largest marks that have room. All lengths are in pixels.
import { largest, sum } from "../base/arrays.js";
import { membersOf, type GraphPicture } from "./pictures.js";

export interface Point {
  readonly x: number;
  readonly y: number;
}

export interface Size {
  readonly width: number;
  readonly height: number;
}

/** What a task is drawn as. */
export interface Mark extends Size {
  /** The size of its name. A dot has none. */
  readonly font?: number;
}

/** An edge, from the rim of one mark to the rim of the other. */
export interface Route {
  readonly points: readonly Point[];
  /** The direction in which it passes each of them. */
  readonly heading: Point;
}

export interface FittedGraph {
  readonly mark: Mark;
  /** By task: the middle of its mark. */
  readonly places: readonly Point[];
  route(from: number, to: number, bends?: readonly number[]): Route;
}

const FONTS = [11, 9.5];
const DOTS = [12, 11, 10, 9, 8, 7, 6, 5, 4, 3];
const RIGHT = { x: 1, y: 0 };
const DOWN = { x: 0, y: 1 };
/** The room between two marks, and the further room for arrows between two layers, in heights of a mark. */
const GAP = 0.25;
const ARROW_ROOM = 0.7;
/** Layers are no further apart than this. */
const MOST_SPAN = 90;
/** A layer that stands in several files hides edges, so marks this much smaller are better if they avoid that. */
const FOLDING_COST = 0.5;
/** Marks with names are better than dots, unless they stand in so many files that siblings look like chains. */
const NAMES_WORTH = 3;
const MOST_NAMED_FILES = 2;
/** The files of a lone layer are moved apart by up to this factor, to fill the box. */
const MOST_STRETCH = 2.5;

/** Smaller marks would be hidden by arrowheads. */
export function hasArrows({ height }: Mark): boolean {
  return height >= 8;
}

/** `nameWidth` is that of the longest name, in a font of size 1. */
export function fitGraph(picture: GraphPicture, box: Size, nameWidth: number): FittedGraph {
  const marks: Mark[] = [
    ...FONTS.map((font) => ({ width: Math.max(font + 7, font * (nameWidth + 0.7)), height: font * 1.55, font })),
    ...DOTS.map((size) => ({ width: size, height: size })),
  ];
  const members = membersOf(picture.layers);
  const isChain = members.every((own) => own.length === 1) && picture.edges.length < members.length;
  if (isChain) return snake(members.flat(), box, marks);
  const plans = marks.flatMap((mark) => [RIGHT, DOWN].map((heading) => new Plan(members, box, mark, heading)));
  const fitting = plans.filter((plan) => plan.crowding <= 1);
  if (fitting.length === 0) return plans.reduce((a, b) => (b.crowding < a.crowding ? b : a)).place(picture);
  return fitting.reduce((a, b) => (b.merit > a.merit ? b : a)).place(picture);
}

/** One way to draw the layers. "Along" is the heading, and a layer that is too wide stands in several files. */
class Plan {
  /** The length that it needs, as a share of the length that there is. */
  readonly crowding: number;
  readonly merit: number;
  private readonly length: number;
  private readonly breadth: number;
  /** From one mark to the next in the same layer. */
  private readonly stepAlong: number;
  private readonly stepAcross: number;
  private readonly files: number[];

  constructor(
    private readonly members: readonly (readonly number[])[],
    box: Size,
    private readonly mark: Mark,
    private readonly heading: Point,
  ) {
    const gap = GAP * mark.height;
    const isRight = heading === RIGHT;
    this.length = isRight ? box.width : box.height;
    this.breadth = isRight ? box.height : box.width;
    this.stepAlong = gap + (isRight ? mark.width : mark.height);
    this.stepAcross = gap + (isRight ? mark.height : mark.width);
    const perFile = Math.max(1, Math.floor(this.breadth / this.stepAcross));
    this.files = members.map((own) => Math.ceil(own.length / perFile));
    const arrowRoom = hasArrows(mark) ? ARROW_ROOM * mark.height : 0;
    const needed = sum(this.files) * this.stepAlong + (members.length - 1) * arrowRoom;
    this.crowding = Math.max(needed / this.length, this.stepAcross / this.breadth);
    const hidingFiles = members.length > 1 ? largest(this.files) : 1;
    const namesWorth = hidingFiles <= MOST_NAMED_FILES ? NAMES_WORTH : 1 / NAMES_WORTH;
    this.merit = mark.height * (mark.font ? namesWorth : 1) * (hidingFiles > 1 ? FOLDING_COST : 1);
  }

  place(picture: GraphPicture): FittedGraph {
    const { mark, heading, fileStep } = this;
    const middles = this.middles();
    const places = new Array<Point>(picture.layers.length);
    const layers = this.members.map((own, layer) => {
      const tasks = own.toSorted((a, b) => picture.across[a] - picture.across[b]);
      const shares = tasks.map((task) => picture.across[task]);
      const files = this.files[layer];
      const offsets = files > 1 ? this.evenly(tasks.length, files) : this.apart(shares);
      tasks.forEach((task, index) => {
        const aside = (index % files) - (files - 1) / 2;
        places[task] = this.point(middles[layer] + aside * fileStep, offsets[index]);
      });
      return { shares, offsets };
    });
    const route = (from: number, to: number, bends: readonly number[] = []): Route => {
      const between = bends.map((share, index) => {
        const layer = picture.layers[from] + 1 + index;
        return this.point(middles[layer], this.between(share, layers[layer].shares, layers[layer].offsets));
      });
      return { points: [rim(places[from], mark, heading, 1), ...between, rim(places[to], mark, heading, -1)], heading };
    };
    return { mark, places, route };
  }

  /** From one file to the next. Where even the smallest dots have no room, they overlap. */
  private get fileStep(): number {
    const filling = (this.length - this.stepAlong) / Math.max(1, sum(this.files) - 1);
    return Math.min(filling, this.stepAlong * (this.members.length > 1 ? 1 : MOST_STRETCH));
  }

  /** Where each layer is, along. The room that the files leave is shared out between the layers. */
  private middles(): number[] {
    const step = this.fileStep;
    const taken = (sum(this.files) - 1) * step;
    const spans = this.files.length - 1;
    const span = spans > 0 ? Math.min(MOST_SPAN, (this.length - this.stepAlong - taken) / spans) : 0;
    let first = (this.length - taken - spans * span) / 2;
    return this.files.map((files) => {
      const middle = first + ((files - 1) * step) / 2;
      first += files * step + span;
      return middle;
    });
  }

  private offsetOf(share: number): number {
    return this.stepAcross / 2 + share * (this.breadth - this.stepAcross);
  }

  /** The files are staggered, so that edges pass between the marks. A lone layer has no edges, and is a grid. */
  private evenly(count: number, files: number): number[] {
    const rows = Math.ceil(count / files);
    const isGrid = this.members.length === 1 || (count - 1) / files > this.breadth / this.stepAcross - 1;
    return Array.from({ length: count }, (_, index) =>
      this.offsetOf(isGrid && rows > 1 ? Math.floor(index / files) / (rows - 1) : index / (count - 1)),
    );
  }

  /** As near to these rising shares as the marks can be without touching. It is the mean of pushing either way. */
  private apart(shares: readonly number[]): number[] {
    const { stepAcross } = this;
    const [low, high] = [this.offsetOf(0), this.offsetOf(1)];
    const last = shares.length - 1;
    const wished = shares.map((share, index) =>
      Math.max(low + index * stepAcross, Math.min(high - (last - index) * stepAcross, this.offsetOf(share))),
    );
    const up = wished.slice();
    const down = wished.slice();
    for (let index = 1; index <= last; index++) up[index] = Math.max(up[index], up[index - 1] + stepAcross);
    for (let index = last - 1; index >= 0; index--) down[index] = Math.min(down[index], down[index + 1] - stepAcross);
    return up.map((offset, index) => (offset + down[index]) / 2);
  }

  /** A bend moves with the marks beside it, and so stays between them. */
  private between(share: number, shares: readonly number[], offsets: readonly number[]): number {
    const next = shares.findLastIndex((other) => other <= share) + 1;
    const [fromShare, from] = next > 0 ? [shares[next - 1], offsets[next - 1]] : [0, this.offsetOf(0)];
    const [toShare, to] = next < shares.length ? [shares[next], offsets[next]] : [1, this.offsetOf(1)];
    const offset = toShare > fromShare ? from + ((to - from) * (share - fromShare)) / (toShare - fromShare) : from;
    const clearance = this.stepAcross / 2;
    const least = next > 0 ? from + clearance : 0;
    const most = next < shares.length ? to - clearance : this.breadth;
    return Math.max(least, Math.min(most, offset));
  }

  private point(along: number, across: number): Point {
    return this.heading === RIGHT ? { x: along, y: across } : { x: across, y: along };
  }
}

/** A chain goes back and forth in rows, since a single row would leave its marks no room. */
function snake(tasks: readonly number[], box: Size, marks: readonly Mark[]): FittedGraph {
  const pitchOf = ({ width, height }: Mark): Size => ({ width: width + height, height: 2 * height });
  const columnsOf = (mark: Mark): number => Math.floor(box.width / pitchOf(mark).width);
  const fits = (mark: Mark): boolean => Math.ceil(tasks.length / columnsOf(mark)) * pitchOf(mark).height <= box.height;
  const mark = marks.find(fits) ?? marks.at(-1)!;
  const rows = Math.ceil(tasks.length / Math.max(1, columnsOf(mark)));
  const columns = Math.ceil(tasks.length / rows);
  const places = new Array<Point>(tasks.length);
  tasks.forEach((task, index) => {
    const row = Math.floor(index / columns);
    const column = row % 2 === 0 ? index % columns : columns - 1 - (index % columns);
    places[task] = { x: ((column + 0.5) * box.width) / columns, y: ((row + 0.5) * box.height) / rows };
  });
  const route = (from: number, to: number): Route => {
    const heading = places[from].y === places[to].y ? { x: Math.sign(places[to].x - places[from].x), y: 0 } : DOWN;
    return { points: [rim(places[from], mark, heading, 1), rim(places[to], mark, heading, -1)], heading };
  };
  return { mark, places, route };
}

/** `side` is 1 for where edges leave, and -1 for where they arrive. */
function rim({ x, y }: Point, mark: Mark, heading: Point, side: 1 | -1): Point {
  return { x: x + (side * heading.x * mark.width) / 2, y: y + (side * heading.y * mark.height) / 2 };
}
