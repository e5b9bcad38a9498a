// What `allot search` does, with fewer steps.
import { SharedLp } from "../../allotment/bound.js";
import { search as searchWorstCase } from "../../analysis/search/search.js";
import { NotApplicable } from "../../base/errors.js";
import { writeInstanceJson } from "../../formats/write.js";
import type { Instance } from "../../model/instance.js";
import type { Policy } from "../../scheduling/policy.js";
import { PolicyError, runPolicy } from "../../scheduling/run.js";
import { faultOf } from "../policy/fault.js";
import { loadOwnPolicy } from "../policy/load.js";
import { FAILS_ONLY_LATER, KEEPS_STATE } from "../policy/repeat.js";
import { UNWATCHED, type Watch } from "../policy/watch.js";
import type { Fault, Find, Jobs, Progress } from "../protocol.js";
import { SEARCH_EFFORT } from "../search-effort.js";
import type { InstanceFile } from "../setup.js";
import { checkSetup } from "./check-setup.js";

/** No instance of a search has more. */
const MOST_TASKS = 100;

/** On a large machine a file can have megabytes. So each is followed by a pause, of one trial for so many characters. */
const CHARACTERS_PER_TRIAL = 2000;

const TRIED = "on an instance that the search has tried";
const DOES_NOT_HOLD = "On the worst case that was found, your policy gives another schedule when it runs alone.";

export async function search(
  { setup, code }: Jobs["search"]["input"],
  onProgress?: Progress,
  watch = UNWATCHED,
): Promise<Find | Fault> {
  checkSetup(setup);
  const { processors, seed } = setup;
  try {
    const policy = await load(code, watch);
    const find = await searchWorstCase(
      { policy, processors, seed, ...SEARCH_EFFORT, onProgress },
      reportingFinds(watch),
    );
    const ratio = "score" in find ? find.score : undefined;
    const ratioAlone = await ratioOf(await load(code, watch), find.instance);
    if (ratioAlone === ratio) return { file: fileOf(find.instance), ...(ratio !== undefined && { ratio }) };
    // The page could not show what was found.
    if ("score" in find) return { kind: "exception", message: `${DOES_NOT_HOLD} ${KEEPS_STATE}` };
    const fault = faultOf(find.failure);
    return { ...fault, message: `It failed ${TRIED}: ${fault.message} ${FAILS_ONLY_LATER}` };
  } catch (error) {
    return faultOf(error);
  }
}

async function load(code: string, watch: Watch): Promise<Policy> {
  watch.enter({ tasks: 0 });
  const policy = await loadOwnPolicy(code);
  watch.enter({ tasks: MOST_TASKS, place: TRIED });
  return policy;
}

/** Undefined if the policy fails or declines. */
async function ratioOf(policy: Policy, instance: Instance): Promise<number | undefined> {
  try {
    return (await runPolicy(policy, new SharedLp(instance))).ratio;
  } catch (error) {
    if (error instanceof PolicyError || error instanceof NotApplicable) return undefined;
    throw error;
  }
}

/** Tells the page of each worse case, which it can then show if the search is stopped. */
function reportingFinds(watch: Watch): (instance: Instance, ratio: number) => void {
  let worst = 0;
  let untold: Instance | undefined;
  let pause = 0;
  return (instance, ratio) => {
    watch.beat();
    if (ratio > worst) {
      worst = ratio;
      untold = instance;
    }
    pause--;
    if (!untold || pause > 0) return;
    const file = fileOf(untold);
    watch.interim({ file, ratio: worst } satisfies Find);
    untold = undefined;
    pause = file.text.length / CHARACTERS_PER_TRIAL;
  };
}

function fileOf(instance: Instance): InstanceFile {
  return { name: "worst.json", text: [...writeInstanceJson(instance, instance.processors)].join("") };
}
