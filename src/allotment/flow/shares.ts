import { NO_TASK, SOURCE, type Network } from "./network.js";

// Tuned for few pivots and few passes over all the benchmark's families. They affect speed, never the answer.
const FIRST_STEP = 0.45;
const LONGEST_STEP = 1.9;
const STEP_UP = 1.45;
const STEP_DOWN = 0.635;
const MOMENTUM = 0.25;
const LARGEST_MOVE = 3;
/** All steps shrink by this factor each pass, down to a tenth. */
const DAMPING = 0.964;
/** How far a node's time leans from its mean arrival to its latest, so that a late branch without flow is noticed. */
const LEAN = 0.1;
/** A share never falls below this, so that it can grow back. */
const LEAST_SHARE = 1e-6;
const TRICKLE = 0.005;
/** An arc is given up when it has less than this share, and arrives so many typical times before the mean. */
const [IDLE_SHARE, IDLE_LEAD] = [0.007, 1.5];

/** The fractions in which each node's flow arrives over its arcs. */
export class Shares {
  /** A share is its arc's weight times its node's `scale`. */
  private readonly weight: Float64Array;
  private readonly scale: Float64Array;
  private readonly step: Float64Array;
  private readonly velocity: Float64Array;
  private readonly scratch: Float64Array;
  /** The arcs that have not been given up, grouped by head like all arcs. */
  private readonly live: Int32Array;
  private readonly firstLive: Int32Array;
  private damping = 1;

  /** At first, flow comes from where the work is: in proportion to the time upstream of each arc. */
  constructor(
    private readonly network: Network,
    times: Float64Array,
  ) {
    const { nodes, arcs, tail, head, taskOf } = network;
    const weight = (this.weight = network.arena.floats(arcs));
    this.scale = network.arena.floats(nodes);
    this.step = network.arena.floats(arcs).fill(FIRST_STEP);
    this.velocity = network.arena.floats(arcs);
    this.live = network.arena.ints(arcs);
    this.firstLive = network.arena.ints(nodes + 1);
    this.firstLive.set(network.firstArc.subarray(0, nodes + 1));
    const upstream = (this.scratch = network.arena.floats(nodes));
    const fanOut = this.scale;
    for (let arc = 0; arc < arcs; arc++) fanOut[tail[(this.live[arc] = arc)]]++;
    for (let arc = 0; arc < arcs; arc++) {
      // The tiny term keeps shares defined where nothing upstream takes time.
      weight[arc] =
        upstream[tail[arc]] / fanOut[tail[arc]] + (taskOf[arc] === NO_TASK ? 0 : times[taskOf[arc]]) + 1e-200;
      upstream[head[arc]] += weight[arc];
    }
    for (let node = SOURCE + 1; node < nodes; node++) this.scale[node] = 1 / upstream[node];
  }

  of(arc: number): number {
    return this.weight[arc] * this.scale[this.network.head[arc]];
  }

  /** When the flow reaches each node, on average. */
  meanArrivals(time: Float64Array): Float64Array {
    const { nodes, arcs, tail, head } = this.network;
    const mean = new Float64Array(nodes);
    for (let arc = 0; arc < arcs; arc++) mean[head[arc]] += this.of(arc) * (mean[tail[arc]] + time[arc]);
    return mean;
  }

  /** Traces `total` back from the sink, writing every arc's flow. */
  spread(total: number, flow: Float64Array): void {
    const { nodes, arcs, tail, head } = this.network;
    const { weight, scale, live, scratch: through } = this;
    through.fill(0);
    flow[arcs] = through[nodes - 1] = total;
    for (let i = this.firstLive[nodes] - 1; i >= 0; i--) {
      const arc = live[i];
      const node = head[arc];
      const amount = weight[arc] * scale[node] * through[node];
      flow[arc] = amount;
      through[tail[arc]] += amount;
    }
  }

  /**
   * Grows the share of each arc by how much later than the mean it arrives, in units of a typical task's time.
   * Too long a step oscillates, so each arc has its own, which shrinks when its direction turns.
   */
  adapt(time: Float64Array, typicalTime: number): void {
    const { nodes, tail } = this.network;
    const { weight, scale, step, velocity, live, firstLive, scratch: arrival } = this;
    const rate = this.damping / typicalTime;
    this.damping = Math.max(0.1, this.damping * DAMPING);
    arrival[SOURCE] = 0;
    for (let node = SOURCE + 1; node < nodes; node++) {
      const first = firstLive[node];
      const end = firstLive[node + 1];
      if (end - first === 1) {
        arrival[node] = arrival[tail[live[first]]] + time[live[first]];
        continue;
      }
      const toShare = scale[node];
      let mean = 0;
      let latest = 0;
      for (let i = first; i < end; i++) {
        const arc = live[i];
        const at = arrival[tail[arc]] + time[arc];
        mean += weight[arc] * at;
        latest = greater(latest, at);
      }
      mean *= toShare;
      arrival[node] = mean + LEAN * (latest - mean);
      const least = LEAST_SHARE / (end - first);
      let total = 0;
      for (let i = first; i < end; i++) {
        const arc = live[i];
        const lateness = (arrival[tail[arc]] + time[arc] - mean) * rate;
        const grown = step[arc] * (STEP_DOWN + (STEP_UP - STEP_DOWN) * +(lateness * velocity[arc] >= 0));
        step[arc] = lesser(grown, LONGEST_STEP) + 1e-9;
        const push = lateness * step[arc] + MOMENTUM * velocity[arc];
        const move = greater(-LARGEST_MOVE, lesser(push, LARGEST_MOVE));
        velocity[arc] = move;
        // 1 + move for a rise and 1/(1 − move) for a fall: like exp(move), but cheaper.
        const size = 2 + Math.abs(move);
        total += weight[arc] = (weight[arc] * toShare * (size + move)) / (size - move) + least;
      }
      scale[node] = 1 / total;
    }
  }

  /** Leaves out of all later passes the arcs that are unlikely ever to matter. The simplex still sees them. */
  thin(time: Float64Array, typicalTime: number, flow: Float64Array): void {
    const { nodes, tail } = this.network;
    const { weight, scale, live, firstLive, scratch: arrival } = this;
    let kept = 0;
    for (let node = SOURCE + 1, i = 0; node < nodes; node++) {
      const end = firstLive[node + 1];
      const early = arrival[node] - IDLE_LEAD * typicalTime;
      const light = IDLE_SHARE / scale[node];
      let total = 0;
      for (firstLive[node] = kept; i < end; i++) {
        const arc = live[i];
        // The latest arc always stays. Branches would be mispredicted here.
        const stays = +(weight[arc] > light) | +(arrival[tail[arc]] + time[arc] >= early);
        total += weight[arc] *= stays;
        flow[arc] *= stays;
        live[kept] = arc;
        kept += stays;
      }
      scale[node] = 1 / total;
    }
    firstLive[nodes] = kept;
  }

  /** Sets to zero the shares that are tiny beside their node's largest, where `mayDrop` allows. */
  prune(mayDrop: (arc: number) => boolean): void {
    const { nodes, firstArc } = this.network;
    const { weight, scale } = this;
    for (let node = SOURCE + 1; node < nodes; node++) {
      let most = 0;
      let total = 0;
      for (let arc = firstArc[node]; arc < firstArc[node + 1]; arc++) if (weight[arc] > most) most = weight[arc];
      for (let arc = firstArc[node]; arc < firstArc[node + 1]; arc++) {
        if (weight[arc] < TRICKLE * most && mayDrop(arc)) weight[arc] = 0;
        total += weight[arc];
      }
      scale[node] = 1 / total;
    }
  }
}

/** Without a branch, which the processor could not predict here. */
function greater(a: number, b: number): number {
  return 0.5 * (a + b + Math.abs(a - b));
}

function lesser(a: number, b: number): number {
  return 0.5 * (a + b - Math.abs(a - b));
}
