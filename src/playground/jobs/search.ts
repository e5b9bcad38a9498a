// What `allot search` does, with fewer steps.
import { search as searchWorstCase } from "../../analysis/search/search.js";
import { writeInstanceJson } from "../../formats/write.js";
import type { Instance } from "../../model/instance.js";
import { faultOf } from "../policy/fault.js";
import { loadOwnPolicy } from "../policy/load.js";
import { UNWATCHED, type Watch } from "../policy/watch.js";
import type { Fault, Find, Jobs, Progress } from "../protocol.js";
import { SEARCH_EFFORT } from "../search-effort.js";
import type { InstanceFile } from "../setup.js";
import { checkSetup } from "./check-setup.js";

/** No instance of a search has more. */
const MOST_TASKS = 100;

/** On a large machine a file can have megabytes. So each is followed by a pause, of one trial for so many characters. */
const CHARACTERS_PER_TRIAL = 2000;

export async function search(
  { setup, code }: Jobs["search"]["input"],
  onProgress?: Progress,
  watch = UNWATCHED,
): Promise<Find | Fault> {
  checkSetup(setup);
  const { processors, seed } = setup;
  try {
    watch.enter({ tasks: 0 });
    const policy = await loadOwnPolicy(code);
    watch.enter({ tasks: MOST_TASKS, place: "on an instance that the search has tried" });
    const find = await searchWorstCase(
      { policy, processors, seed, ...SEARCH_EFFORT, onProgress },
      reportingFinds(watch),
    );
    return { file: fileOf(find.instance), ...("score" in find && { ratio: find.score }) };
  } catch (error) {
    return faultOf(error);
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
