// The columns that sacct writes, and how it writes their values.
import { decimalOf } from "../../base/decimal.js";
import { memoryOf } from "../../model/json/limits.js";
import type { Signature } from "./signature.js";

const words = (text: string): string[] => text.trim().split(/\s+/);

/** What Snakemake's Slurm plugin adds. */
const OF_EFFICIENCY_REPORT = words("RuleName MainJobID Elapsed_sec TotalCPU_sec MaxRSS_MB RequestedMem_MB");

export const SACCT: Signature = {
  proofs: ["JobID", "JobIDRaw"].flatMap((id) => ["Elapsed", "ElapsedRaw", "ExitCode"].map((other) => [id, other])),
  coined: words(`
    JobIDRaw ElapsedRaw AllocCPUS AllocTRES AllocGRES AllocNodes ReqCPUS ReqTRES ReqGRES CPUTimeRAW TimelimitRaw
    DerivedExitCode AveRSS AveCPU AveVMSize MaxVMSize MaxRSSNode MaxRSSTask TRESUsageInTot`),
  spelled: words("JobID JobName NCPUS MaxRSS TotalCPU"),
  common: words(`
    Account AdminComment AssocID AveCPUFreq AveDiskRead AveDiskWrite AvePages Cluster Comment Constraints ConsumedEnergy
    ConsumedEnergyRaw Container CPUTime DBIndex Eligible End Extra FailedNode Flags GID Group Layout Licenses
    MaxDiskRead MaxDiskReadNode MaxDiskReadTask MaxDiskWrite MaxDiskWriteNode MaxDiskWriteTask MaxPages MaxPagesNode
    MaxPagesTask MaxVMSizeNode MaxVMSizeTask MCSLabel MinCPU MinCPUNode MinCPUTask NNodes NodeList NTasks Partition
    Planned Priority QOS Reason ReqMem ReqNodes Reservation Reserved Restarts Start State Submit SubmitLine Suspended
    SystemCPU Timelimit UID User UserCPU WCKey WorkDir BlockID Deadline SLUID SystemComment`).concat(
    OF_EFFICIENCY_REPORT,
  ),
  family: /^(TRESUsage|ReqCPUFreq|ResvCPU|PlannedCPU|Std(In|Out|Err)|QOS|WCKey|Reservation)/i,
  outcome: "State",
};

const SECONDS_IN = { day: 86400, hour: 3600, minute: 60 };
const MIB_IN_BYTE = memoryOf("1B");

/** [DD-[HH:]]MM:SS[.fff], or plain seconds. */
export function slurmTime(text: string): number {
  const found = /^(?:(\d+)-)?(?:(\d+):)?(\d+):(\d+(?:\.\d+)?)$/.exec(text);
  if (!found) return decimalOf(text);
  const [days, hours, minutes, seconds] = found.slice(1).map((part) => Number(part ?? 0));
  return days * SECONDS_IN.day + hours * SECONDS_IN.hour + minutes * SECONDS_IN.minute + seconds;
}

/**
 * In seconds, from Slurm's usual date or from Unix time. NaN for anything else, such as a spreadsheet's count of days.
 * A date has no zone, so the reader's own must have no part in it.
 */
export function slurmMoment(text: string): number {
  const date = /^(\d{4}-\d\d-\d\d)[T ](\d\d:\d\d:\d\d)$/.exec(text);
  if (date) return Date.parse(`${date[1]}T${date[2]}Z`) / 1000;
  return /^\d{9,10}$/.test(text) ? Number(text) : NaN;
}

export function slurmMemory(text: string): number {
  return memoryOf(text, MIB_IN_BYTE);
}

/** From a list such as `billing=16,cpu=16,mem=32G`. A count at the end of a list that is cut short may lack digits. */
export function cpusInList(list: string): number | undefined {
  const count = /(?:^|,)cpu=(\d+)(?:,|$)/.exec(list)?.[1];
  return count === undefined ? undefined : Number(count);
}

/** Slurm may write a count of 2,048 nodes or tasks as 2K. */
export function slurmCount(text: string): number {
  return text.endsWith("K") ? Math.round(1024 * decimalOf(text.slice(0, -1))) : decimalOf(text);
}
