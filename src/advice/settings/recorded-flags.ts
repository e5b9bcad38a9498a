// What a new command of Snakemake repeats of a recorded one. The log has lost its quotes, so a word may be part of
// another flag's value, as in --apptainer-args "-e -p". Only flags that are known here are repeated.

interface Flag {
  readonly names: RegExp;
  /** The most values that it takes. */
  readonly values: number;
  /** False if ours replace it, or if it was meant for that run alone. */
  readonly isKept: boolean;
}

const kept = (values: number, names: RegExp): Flag => ({ names, values, isKept: true });
const dropped = (values: number, names: RegExp): Flag => ({ names, values, isKept: false });

const CORES = /^(-c(\d+|all)?|--cores)$/;
const JOBS = /^(-j(\d+|all)?|--jobs)$/;
const PROFILE = /^--profile$/;

const FLAGS: readonly Flag[] = [
  kept(0, /^--use-(conda|singularity|apptainer|envmodules)$/),
  kept(0, /^(-k|-p|--keep-going|--printshellcmds|--rerun-incomplete|--ri|--notemp|--nt|--show-failed-logs)$/),
  kept(1, /^(-s|--snakefile|--workflow-profile|--max-threads|-w|--latency-wait|-T|--retries|--scheduler)$/),
  kept(1, /^--(conda-frontend|conda-prefix|singularity-prefix|apptainer-prefix)$/),
  kept(Infinity, /^(-C|--config|--configfiles?|--sdm|--software-deployment-method|--rerun-triggers)$/),
  kept(1, JOBS),
  kept(1, PROFILE),
  dropped(0, /^(-F|-f|--forceall|--force|-c(\d+|all))$/),
  dropped(1, /^(-c|--cores)$/),
  dropped(Infinity, /^(-R|-U|-q|--set-threads|--resources|--res|--set-resources|--forcerun|--until|--quiet)$/),
];

export interface Repeated {
  /** The targets, and then the flags, so that no flag takes a target for its value. */
  readonly words: readonly string[];
  /** The first flag that is not known. It and all after it are left to the user. */
  readonly stoppedAt?: string;
}

/** The recorded profile stays unless the new command `namesProfile`. It may be one that is not in the folder. */
export function repeatedOf(command: readonly string[], namesProfile = false): Repeated {
  const nameOf = (word: string): string => word.split("=")[0];
  // Without --cores, --jobs stands for it. Beside ours it would become a limit on the number of jobs.
  const jobsAreCores = !command.some((word) => CORES.test(nameOf(word)));
  const isReplaced = (name: string): boolean =>
    (jobsAreCores && JOBS.test(name)) || (namesProfile && PROFILE.test(name));
  const targets: string[] = [];
  const flags: string[] = [];
  let isKept = false;
  let valuesLeft = 0;
  for (const word of command) {
    if (word === "--") {
      valuesLeft = 0;
    } else if (word.startsWith("-")) {
      const name = nameOf(word);
      const flag = FLAGS.find(({ names }) => names.test(name));
      if (!flag) return { words: [...targets, ...flags], stoppedAt: name };
      isKept = flag.isKept && !isReplaced(name);
      const hasOwnValue = word !== name || /^-j./.test(word);
      valuesLeft = hasOwnValue ? 0 : flag.values;
      if (isKept) flags.push(word);
    } else if (valuesLeft > 0) {
      valuesLeft--;
      if (isKept) flags.push(word);
    } else {
      targets.push(word);
    }
  }
  return { words: [...targets, ...flags] };
}
