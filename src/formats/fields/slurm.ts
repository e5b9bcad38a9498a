// GPUs as Slurm writes them: in lists of generic or trackable resources, and in the options of sbatch.
import { sum } from "../../base/arrays.js";

/** Such as gpu, gpu:2, gres/gpu:a100:2 or gres/gpu:a100=2; but not gres/gpumem, which is a measurement. */
const GPU_ENTRY = /^(?:per_(node|job):)?(?:gres[/:])?gpu(?::([^:=]+))??(?:([:=])(\d+))?$/i;

/** Of all types together, or undefined if the list has none. A count after a colon is for each of `nodes`. */
export function gpusInList(list: string, nodes: number): number | undefined {
  // sacct ends a value that is too wide for its column with a plus, and what it has cut off is unknown.
  if (list.endsWith("+")) return NaN;
  const counts: number[] = [];
  for (const entry of list.replace(/\([^()]*\)/g, "").split(/[\s,;]+/)) {
    const found = GPU_ENTRY.exec(entry);
    if (!found) continue;
    const [, scope, type, sign, count = "1"] = found;
    // Accounting lists the total, and then the same GPUs again by their types.
    if (sign === "=" && type === undefined) return Number(count);
    const isForAllNodes = sign === "=" || scope?.toLowerCase() === "job";
    counts.push(Number(count) * (isForAllNodes ? 1 : nodes));
  }
  return counts.length > 0 ? sum(counts) : undefined;
}

/** From options such as --gres=gpu:2 or --gpus a100:2. */
export function gpusInOptions(options: string, nodes: number): number | undefined {
  const valueOf = (option: string): string | undefined =>
    new RegExp(`(?:^|[\\s'"])${option}[= ]([^\\s'"]+)`).exec(options)?.[1];
  const asList = (counts: string): string => counts.replace(/[^,]+/g, "gpu:$&");
  const total = valueOf("(?:--gpus|-G)");
  if (total !== undefined) return gpusInList(asList(total), 1);
  const perNode = valueOf("--gpus-per-node");
  return gpusInList(perNode === undefined ? (valueOf("--gres") ?? "") : asList(perNode), nodes);
}
