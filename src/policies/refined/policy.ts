import { roundAtCriticalPoint } from "../../allotment/rounding.js";
import { execute } from "../../engine/execute.js";
import type { Instance } from "../../model/instance.js";
import { listSchedule } from "../list.js";
import type { PlanningTools, PolicyType } from "../policy.js";
import { sequenceOf, SequenceScheduler, type Sequence } from "../sequence.js";
import { Placer, R } from "./placer.js";

export async function refine(instance: Instance, tools: PlanningTools, steps: number): Promise<Sequence> {
  const m = instance.processors,
    n = instance.size;
  const { random } = tools;
  let best: Sequence | undefined;
  for (const cap of [1, 0.5, 0.33, 0.2])
    for (const workWeight of [1, 1.15]) {
      const x = await tools.fractionalDurations({ cap: Math.ceil(cap * m), workWeight });
      const s = sequenceOf(instance, execute(instance, listSchedule(instance, roundAtCriticalPoint(instance, x, 0.5))));
      if (!best || s.makespan < best.makespan) best = s;
    }
  const bound = await tools.lowerBound();
  const graphs = [instance.graph, instance.graph.reversed()];
  let dir = 0;
  const P = new Placer(instance);
  const order = Int32Array.from(best!.order),
    wanted = Int32Array.from(best!.allotment);
  const S = new Float64Array(n),
    F = new Float64Array(n),
    Z = new Int32Array(n),
    pos = new Int32Array(n),
    saved = new Int32Array(n);
  let energy = 0,
    mk = 0;
  const en = (x: number): number => x + R.ALPHA * P.work + R.BETA * P.area;
  const accept = (x: number): void => {
    mk = x;
    energy = en(x);
    S.set(P.start);
    F.set(P.finish);
    Z.set(P.size);
    saved.set(order);
    for (let i = 0; i < n; i++) pos[order[i]] = i;
    if (x < best!.makespan)
      best = {
        order: dir ? order.slice().sort((a, b) => F[b] - F[a]) : order.slice(),
        allotment: Z.slice(),
        makespan: x,
      };
  };
  accept(P.place(graphs[0], order, wanted, 0, Infinity));
  const period = Math.ceil(steps / R.FLIPS);
  const unit = bound / Math.sqrt(n);
  for (let step = 1; step <= steps; step++) {
    const T = unit * R.T0 * (R.T1 / R.T0) ** (step / steps);
    if (step % period === 0) {
      dir ^= 1;
      order.sort((a, b) => F[b] - F[a]);
      if (R.START) wanted.set(Z);
      accept(P.place(graphs[dir], order, wanted, 0, Infinity));
    }
    const g = graphs[dir];
    const i = Math.floor(n * random() ** R.FL),
      task = order[i];
    let from = i,
      other = task;
    const old = wanted[task];
    let oldOther = old;
    const u = random();
    if (u < R.PM) {
      let lo = 0,
        hi = n - 1;
      for (let e = g.incoming.start[task]; e < g.incoming.start[task + 1]; e++)
        lo = Math.max(lo, pos[g.incoming.tasks[e]] + 1);
      for (let e = g.outgoing.start[task]; e < g.outgoing.start[task + 1]; e++)
        hi = Math.min(hi, pos[g.outgoing.tasks[e]] - 1);
      lo = Math.max(lo, i - Math.round(R.REACH));
      hi = Math.min(hi, i + Math.round(R.REACH));
      if (lo === hi) continue;
      let j = lo + Math.floor(random() * (hi - lo));
      if (j >= i) j++;
      if (j < i) {
        order.copyWithin(j + 1, j, i);
        from = j;
      } else order.copyWithin(i, i + 1, j + 1);
      order[j] = task;
    } else {
      const d = (1 + Math.floor(random() ** 2 * 0.4 * Z[task])) * (random() < 0.5 ? -1 : 1);
      const w = Z[task] + d;
      if (w < 1 || w > m) continue;
      if (u < R.PM + R.PP * (1 - R.PM)) {
        const j = i + Math.floor(random() * 13) - 6;
        if (j < 0 || j >= n || j === i) continue;
        other = order[j];
        oldOther = wanted[other];
        if (Z[other] - d < 1 || Z[other] - d > m) continue;
        wanted[other] = Z[other] - d;
        from = Math.min(i, j);
      }
      wanted[task] = w;
    }
    const limit = energy - T * Math.log(random());
    const x = P.place(g, order, wanted, from, Infinity);
    if (en(x) <= limit) accept(x);
    else {
      wanted[other] = oldOther;
      wanted[task] = old;
      order.set(saved);
      P.start.set(S);
      P.finish.set(F);
      P.size.set(Z);
    }
  }
  return mk ? best! : best!;
}

export const refined: PolicyType<{ steps?: number }> = {
  summary: "",
  options: { steps: { min: 0, help: "" } },
  create: ({ steps = 1e5 }) => ({
    plan: async (instance, tools) => new SequenceScheduler(await refine(instance, tools, steps)),
  }),
};
