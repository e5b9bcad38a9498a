/** A study in memory. Each case is `{ graph, values }`, with a value for each policy; that value is `metric.x`. */
export function studyOf(cases, { drawn = { graph: true }, metrics = ["metric.x"] } = {}) {
  const runs = cases.flatMap(({ graph, values }, index) =>
    Object.entries(values).map(([policy, value]) => ({
      case: `case ${index}`,
      seed: `graph ${graph}`,
      replicate: 1,
      drawn,
      hash: "h",
      policy,
      status: "ok",
      makespan: 1,
      metrics: metrics.map((name) => (name === "metric.x" ? value : 7)),
    })),
  );
  return {
    dir: "d",
    runs,
    policies: Object.keys(cases[0].values),
    parameters: [],
    metrics,
    manifest: { scenario: {} },
  };
}

/** One case for each graph. */
export function graphsOf(rows) {
  return rows.map((values, graph) => ({ graph, values: { ...values } }));
}
