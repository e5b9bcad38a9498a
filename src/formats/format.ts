// The names of the formats, as --format takes them.

export const FORMATS = [
  "json",
  "wfformat",
  "dot",
  "daggen",
  "stg",
  "dax",
  "csv",
  "edges",
  "gml",
  "graphml",
  "gxl",
  "node-link",
  "pegasus",
  "dslab",
  "tgff",
  "nextflow",
  "nextflow-report",
  "mermaid",
  "cytoscape",
  "psplib",
  "patterson",
  "swf",
  "batsim",
  "moldable",
  "snakemake",
  "snakemake-log",
  "sacct",
  "hyperfine",
  "google-benchmark",
] as const;

/** A format of files that Allot reads. */
export type Format = (typeof FORMATS)[number];
