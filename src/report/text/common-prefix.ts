/** The workflows that all of Nextflow's names begin with, such as `NFCORE_RNASEQ:RNASEQ:`. WfFormat has dots there. */
export function commonPrefix(names: readonly string[]): string {
  let prefix = "";
  for (const part of names[0]?.split(/(?<=[:.])/).slice(0, -1) ?? []) {
    if (!names.every((name) => name.startsWith(prefix + part))) break;
    prefix += part;
  }
  return prefix;
}
