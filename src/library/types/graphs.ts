// The graphs that a workload can ask for. They are no interfaces, so that each is also a Record<string, unknown>.
import type { Amount, Axis, Count, Share } from "./values.js";

/** A family of graphs that Allot generates, with its parameters. */
export type BuiltInGraph =
  | LayeredGraph
  | ErdosRenyiGraph
  | SeriesParallelGraph
  | ForkJoinGraph
  | TreeGraph
  | PlainGraph
  | TiledGraph
  | FftGraph
  | StrassenGraph;

/** The name of a family of graphs. */
export type GraphType = BuiltInGraph["type"];

/** Levels of tasks with edges between them, as DAGGEN makes them. */
export type LayeredGraph = {
  /** Levels of tasks with edges between them, as DAGGEN makes them. */
  readonly type: "layered";
  /** The number of tasks. */
  readonly tasks: Axis<Count>;
  /** A level holds about tasks^width tasks. Default 0.5. */
  readonly width?: Axis<Share>;
  /** The greatest share of the level above that a task has as parents. Default 0.5. */
  readonly density?: Axis<Share>;
  /** The sizes of the levels vary by ±(1 − regularity). Default 0.9. */
  readonly regularity?: Axis<Share>;
  /** How many levels above a task its parents may be. Default 1. */
  readonly jump?: Axis<Count>;
  /** The most parents of a task. Without it, the edges grow as tasks^1.5. */
  readonly maxParents?: Axis<Count>;
};

/** Each pair of tasks is an edge with the same probability. */
export type ErdosRenyiGraph = {
  /** Each pair of tasks is an edge with the same probability. */
  readonly type: "erdos-renyi";
  /** The number of tasks. */
  readonly tasks: Axis<Count>;
  /** The mean number of edges for each task. Default 2. */
  readonly edgesPerTask?: Axis<Amount>;
  /** The probability of each edge, in place of `edgesPerTask`. */
  readonly probability?: Axis<Share>;
};

/** A series-parallel graph with one source and one sink. */
export type SeriesParallelGraph = {
  /** A series-parallel graph with one source and one sink. */
  readonly type: "series-parallel";
  /** The number of tasks. */
  readonly tasks: Axis<Count>;
  /** The probability that a new task goes beside an edge, and not into it. Default 0.5. */
  readonly parallel?: Axis<Share>;
};

/** Stages of equal width between single tasks. */
export type ForkJoinGraph = {
  /** Stages of equal width between single tasks. */
  readonly type: "fork-join";
  /** The number of tasks. */
  readonly tasks: Axis<Count>;
  /** The number of stages. Default 1. */
  readonly stages?: Axis<Count>;
};

/** A random tree. */
export type TreeGraph = {
  /** A random tree. The root of an in-tree runs last, and that of an out-tree first. */
  readonly type: "in-tree" | "out-tree";
  /** The number of tasks. */
  readonly tasks: Axis<Count>;
  /** A task hangs from one that is at most so many places nearer the root. Default: any. */
  readonly reach?: Axis<Count>;
};

/** Tasks in one line, or tasks without edges. */
export type PlainGraph = {
  /** Tasks in one line, or tasks without edges. */
  readonly type: "chain" | "independent";
  /** The number of tasks. */
  readonly tasks: Axis<Count>;
};

/** A tiled factorisation of a matrix. */
export type TiledGraph = {
  /** A tiled factorisation of a matrix. Its tasks have kinds, such as `gemm`. */
  readonly type: "cholesky" | "lu";
  /** The matrix has tiles × tiles tiles. */
  readonly tiles: Axis<Count>;
};

/** A fast Fourier transform. */
export type FftGraph = {
  /** A fast Fourier transform: recursive calls, and then butterflies. */
  readonly type: "fft";
  /** The number of points, a power of two. */
  readonly points: Axis<Count>;
};

/** Strassen's multiplication of matrices. */
export type StrassenGraph = {
  /** Strassen's multiplication of matrices. */
  readonly type: "strassen";
  /** The depth of the recursion, which gives 4·7^levels − 3 tasks. Default 1. */
  readonly levels?: Axis<Count>;
};

/** Several families of graphs, with parameters that all of them have. */
export type GraphFamilies = {
  /** A study runs each of these families. */
  readonly type: readonly GraphType[];
  /** The number of tasks. */
  readonly tasks?: Axis<Count>;
  /** For trees: a task hangs from one that is at most so many places nearer the root. */
  readonly reach?: Axis<Count>;
  /** For factorisations: the matrix has tiles × tiles tiles. */
  readonly tiles?: Axis<Count>;
};

/** Your own generator. */
export type ModuleGraph = {
  /** The path of a module whose default export is a `GraphGenerator`. */
  readonly module: string;
  /**
   * Only a built-in family has a type. That tells the compiler which of the two was meant.
   * @hidden
   */
  readonly type?: undefined;
  /** Any other key is a parameter of the generator. A list is an axis. */
  readonly [parameter: string]: unknown;
};
