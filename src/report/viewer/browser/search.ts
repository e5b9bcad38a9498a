import type { ViewerData } from "./data.js";

/** The tasks whose name or kind holds the query. The very name comes first, then the very kind, then short names. */
export function matchesOf({ ids, kinds }: ViewerData, query: string): number[] {
  const typed = query.trim();
  const wanted = typed.toLowerCase();
  if (wanted === "") return [];
  const rankOf = (task: number): number | undefined => {
    const name = ids[task].toLowerCase();
    const kind = kinds?.[task].toLowerCase() ?? "";
    if (ids[task] === typed) return -2;
    if (name === wanted) return -1;
    if (kind === wanted) return 0;
    return name.includes(wanted) || kind.includes(wanted) ? name.length : undefined;
  };
  const ranks = ids.map((_, task) => rankOf(task));
  return [...ids.keys()].filter((task) => ranks[task] !== undefined).sort((a, b) => ranks[a]! - ranks[b]!);
}
