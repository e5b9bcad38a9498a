// What `allot search` does, with fewer steps.
import { search as searchWorstCase } from "../../analysis/search/search.js";
import { writeInstanceJson } from "../../formats/write.js";
import type { Instance } from "../../model/instance.js";
import { faultOf } from "../policy/fault.js";
import { loadOwnPolicy } from "../policy/load.js";
import { UNWATCHED } from "../policy/watch.js";
import type { Fault, Find, Jobs, Progress } from "../protocol.js";
import { SEARCH_EFFORT } from "../search-effort.js";
import type { InstanceFile } from "../setup.js";
import { checkSetup } from "./check-setup.js";

/** No instance of a search has more. */
const MOST_TASKS = 100;

export async function search(
  { setup, code }: Jobs["search"]["input"],
  onProgress?: Progress,
  watch = UNWATCHED,
): Promise<Find | Fault> {
  checkSetup(setup);
  const { processors, seed } = setup;
  let worst = 0;
  const onScore = (instance: Instance, ratio: number): void => {
    watch.beat();
    if (ratio <= worst) return;
    worst = ratio;
    watch.interim({ file: fileOf(instance), ratio } satisfies Find);
  };
  try {
    watch.enter({ tasks: 0 });
    const policy = await loadOwnPolicy(code);
    watch.enter({ tasks: MOST_TASKS, place: "on an instance that the search has tried" });
    const find = await searchWorstCase({ policy, processors, seed, ...SEARCH_EFFORT, onProgress }, onScore);
    return { file: fileOf(find.instance), ...("score" in find && { ratio: find.score }) };
  } catch (error) {
    return faultOf(error);
  }
}

function fileOf(instance: Instance): InstanceFile {
  return { name: "worst.json", text: [...writeInstanceJson(instance, instance.processors)].join("") };
}
