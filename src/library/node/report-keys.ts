// What table() and plot() have in common.

export const COMMON_KEYS = [
  "value",
  "statistic",
  "relativeTo",
  "better",
  "policies",
  "where",
  "labels",
  "texLabels",
  "guarantee",
  "show",
  "format",
  "width",
  "onWarning",
];

/** A flag is repeated where an option is a list. */
export const LIST_FLAGS = { "--policy": "policies", "--label": "labels", "--tex-label": "texLabels" };
