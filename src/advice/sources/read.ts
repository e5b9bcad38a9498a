// Chooses how a path is read as a pipeline.
import type { Warn } from "../../base/errors.js";
import type { Pipeline } from "../pipeline.js";
import { pipelineOfFiles, type PipelineOptions } from "./files.js";
import { isNextflowFolder, pipelineOfNextflow } from "./nextflow.js";

/** From what a run left behind, or from a graph and its measurements. */
export function readPipeline(path: string, options: PipelineOptions, warn: Warn): Pipeline {
  const isAlone = [options.scaling ?? []].flat().length === 0;
  if (isAlone && isNextflowFolder(path)) return pipelineOfNextflow(path, options, warn);
  return pipelineOfFiles(path, options, warn);
}
