// Chooses how a path is read as a pipeline.
import { statSync } from "node:fs";
import { dirname } from "node:path";
import type { Warn } from "../../base/errors.js";
import { fail } from "../../base/fields.js";
import { isFile } from "../../system/files.js";
import type { Pipeline } from "../pipeline.js";
import { pipelineOfFiles, type PipelineOptions } from "./files.js";
import { isNextflowFolder, pipelineOfNextflow } from "./nextflow.js";
import { isSnakemakeFolder, pipelineOfSnakemake, withSnakemakeSetup } from "./snakemake.js";

const SOURCE_CODE = /(^|[\\/])[Ss]nakefile$|\.(smk|nf)$/;

/** From what a run left behind, or from a graph and its measurements. */
export function readPipeline(path: string, options: PipelineOptions, warn: Warn): Pipeline {
  if (SOURCE_CODE.test(path) && isFile(path)) {
    fail(path, "this is the pipeline's code; give the folder in which it ran, or its graph with --scaling");
  }
  const hasScaling = [options.scaling ?? []].flat().length > 0;
  if (hasScaling) refuseFolderOfRun(path);
  else if (isNextflowFolder(path)) return pipelineOfNextflow(path, options, warn);
  else if (isSnakemakeFolder(path)) return pipelineOfSnakemake(path, options, warn);
  return withWorkingFolder(pipelineOfFiles(path, options, warn), path, warn);
}

/** All of its files would be taken for one table of tasks. */
function refuseFolderOfRun(path: string): void {
  const isFolder = statSync(path, { throwIfNoEntry: false })?.isDirectory();
  if (isFolder && (isNextflowFolder(path) || isSnakemakeFolder(path))) {
    fail(path, "the folder of a run has its own measurements; leave out --scaling, or give a graph in its place");
  }
}

/** Snakemake ran where its graph was saved, or else where the user now is. */
function withWorkingFolder(pipeline: Pipeline, graph: string, warn: Warn): Pipeline {
  for (const folder of new Set([dirname(graph), "."])) {
    const found = withSnakemakeSetup(pipeline, folder, warn);
    if (found.setup) return found;
  }
  return pipeline;
}
