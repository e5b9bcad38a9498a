// Workloads of independent jobs: the Standard Workload Format, Batsim, and lists of moldable jobs.
import { parseDecimal } from "../../base/decimal.js";
import { entriesOf, numberAt, textAt, valueAt } from "../../base/entries.js";
import { plural, type Warn } from "../../base/errors.js";
import { asObject, asProcessors, asTime, expected, fail, isObject, optional } from "../../base/fields.js";
import { parseSizes } from "../../model/json/limits.js";
import { parseTimes } from "../../model/json/reader.js";
import type { SizeRule } from "../../model/size-rule.js";
import { PowerLaw } from "../../model/speedup/laws.js";
import type { OwnLimits } from "../../model/json/stated-limits.js";
import type { Workflow } from "../../model/workflow.js";
import { WorkflowBuilder } from "../builder.js";
import { ReadContext } from "../fields/context.js";
import { wordsByLine } from "../text/text.js";

const RIGID = new PowerLaw(0);

/** Makes the limits of rigid jobs, of which many share a size. */
function rigidLimits(): (size: number, release: number | undefined, place: string) => OwnLimits {
  const rules = new Map<number, SizeRule>();
  return (size, release, place) => ({
    sizes: rules.get(size) ?? rules.set(size, parseSizes([size], place)).get(size),
    release: optional(release, `${place}: the release`, asTime),
  });
}

/** Independence is the point of these formats, and needs no remark. */
const quietly =
  (warn: Warn): Warn =>
  (message) =>
    void (/has no edges/.test(message) || warn(message));

export function readSwf(text: string, { warn, account }: ReadContext): Workflow {
  const [builder, limitsOf, edges] = [new WorkflowBuilder("trace"), rigidLimits(), [] as [string, string, string][]];
  let [untimed, thinking] = [0, 0];
  for (const { place, words } of wordsByLine(text.replace(/^\s*;.*/gm, (comment) => comment.replace(/[^\n]/g, "")))) {
    if (words.length !== 18) fail(place, `expected the 18 fields of a job, found ${words.length}`);
    const field = (number: number): number | undefined => {
      const value = parseDecimal(words[number - 1], place, `field ${number}`);
      return value < 0 ? undefined : value;
    };
    const [time, size, kilobytes] = [field(4), field(5) || field(8), field(7) ?? field(10)];
    if (time === undefined || !size) {
      untimed++;
      continue;
    }
    const memory = kilobytes ? { base: 0, perProcessor: kilobytes / 1024 } : undefined;
    builder.addTask(words[0], place, { time, law: RIGID, limits: { ...limitsOf(size, field(2), place), memory } });
    if (field(17)) edges.push([words[16], words[0], place]);
    if (field(17) && field(18)) thinking++;
  }
  const known = edges.filter(([from]) => builder.has(from));
  for (const edge of known) builder.addEdge(...edge);
  account.leaveOut(untimed, "job", "without a time or a size");
  account.leaveOut(edges.length - known.length, "edge", "from a job that is not there");
  if (thinking > 0) warn(`ignored the think time of ${plural(thinking, "job")}, which may limit the real schedule`);
  account.state(
    {
      id: "field 1",
      release: "field 2",
      time: "field 4",
      processors: "field 5, or 8",
      memory: "field 7, or 10",
      predecessors: "field 17",
    },
    [3, 6, 9, 11, 12, 13, 14, 15, 16, 18].map((number) => `field ${number}`),
  );
  const machine = /^\s*;\s*MaxProcs:\s*(\d+)/im.exec(text) ?? /^\s*;\s*MaxNodes:\s*(\d+)/im.exec(text);
  return builder.finish(quietly(warn), {
    processors: machine ? asProcessors(Number(machine[1]), "MaxProcs") : undefined,
  });
}

export function readBatsim(json: unknown, { warn, account, demands }: ReadContext): Workflow {
  const document = { fields: asObject(json, ""), place: "" };
  const [builder, limitsOf, profiles] = [
    new WorkflowBuilder("model"),
    rigidLimits(),
    asObject(document.fields.profiles, "profiles"),
  ];
  for (const job of entriesOf(document.fields.jobs, "jobs")) {
    account.see(Object.keys(job.fields));
    const kind = textAt(job, "profile");
    const profile = {
      fields: asObject(Object.hasOwn(profiles, kind) ? profiles[kind] : undefined, `profiles.${kind}`),
      place: `profiles.${kind}`,
    };
    const time = /^delay(profile)?$/i.test(String(profile.fields.type)) ? numberAt(profile, "delay") : undefined;
    const size = numberAt(job, "res") ?? expected(`${job.place}.res`, "a number", undefined);
    // Batsim itself knows no GPUs, but passes a job's further fields on to its scheduler.
    const sources = [job.fields, job.fields.extra_data, profile.fields].filter(isObject);
    builder.addTask(textAt(job, "id"), job.place, {
      time,
      kind,
      law: RIGID,
      limits: demands.addFrom(limitsOf(size, numberAt(job, "subtime"), job.place), sources, job.place),
    });
  }
  account.use({ id: "id", kind: "profile", processors: "res", release: "subtime" });
  account.state({ time: "delay" });
  return builder.finish(quietly(warn), { processors: optional(numberAt(document, "nb_res"), "nb_res", asProcessors) });
}

export function readMoldable(json: unknown, { warn, account, demands }: ReadContext): Workflow {
  const [document, builder] = [{ fields: asObject(json, ""), place: "" }, new WorkflowBuilder("model")];
  for (const [index, job] of entriesOf(valueAt(document.fields, "jobs"), "jobs").entries()) {
    account.see(Object.keys(job.fields));
    const law = parseTimes(valueAt(job.fields, "processingtimes"), `${job.place}.processingTimes`);
    builder.addTask(valueAt(job.fields, "id") === undefined ? String(index) : textAt(job, "id"), job.place, {
      time: law.at(1),
      law,
      limits: demands.addFrom(undefined, [job.fields], job.place),
    });
  }
  account.use({ id: "id", time: "processingTimes" });
  return builder.finish(quietly(warn), {
    processors: optional(numberAt(document, "machines"), "machines", asProcessors),
  });
}
