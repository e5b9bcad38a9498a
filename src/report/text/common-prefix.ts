/** The workflows that all of Nextflow's names begin with, such as `NFCORE_RNASEQ:RNASEQ:`. */
export function commonPrefix(names: readonly string[], afterSeparator = /(?<=:)/): string {
  let prefix = "";
  for (const part of names[0]?.split(afterSeparator).slice(0, -1) ?? []) {
    if (!names.every((name) => name.startsWith(prefix + part))) break;
    prefix += part;
  }
  return prefix;
}

/** What a picture may leave out of its tasks' ids. WfFormat has dots between the workflows. */
export function needlessPrefix(ids: readonly string[]): string {
  const prefix = commonPrefix(ids, /(?<=[:.])/);
  // What is left of "task.1" would be taken for a task's number.
  return ids.some((id) => /^\d*$/.test(id.slice(prefix.length))) ? "" : prefix;
}
