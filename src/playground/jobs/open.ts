// All that the page shows of a case before any policy has run.
import { viewerData } from "../../report/viewer/content.js";
import { graphPicture } from "../graph-picture.js";
import type { Jobs, OpenedCase } from "../protocol.js";
import { caseOf } from "./case.js";

export async function open({ setup }: Jobs["open"]["input"]): Promise<OpenedCase> {
  const { name, runner, warnings } = await caseOf(setup);
  const { instance } = runner.lp;
  const { value, durations } = runner.bound;
  return {
    instance: name,
    tasks: instance.size,
    edges: instance.graph.edgeCount,
    lowerBound: instance.clock.reading(value),
    viewer: viewerData(instance, value, durations, []),
    graph: graphPicture(instance),
    warnings,
  };
}
