// A generator: a stream of fork-join jobs that arrive as a Poisson process.
//
// The whole stream is one instance. Each job is a piece of its graph, and no edge joins two jobs.

const MEAN_TASK_TIME = 10;
const FEWEST_BRANCHES = 2;
const MOST_BRANCHES = 8;

/** `jobs` is how many arrive, and `rate` how many do in a unit of time. `random` is the study's seeded stream. */
export default function stream({ jobs, rate }, random) {
  const exponential = (mean) => -mean * Math.log(1 - random());
  const between = (least, most) => least + Math.floor(random() * (most - least + 1));

  const tasks = [];
  const edges = [];
  let arrival = 0;
  for (let job = 1; job <= jobs; job++) {
    // In a Poisson process, the gaps between arrivals are exponential.
    arrival += exponential(1 / rate);
    const time = exponential(MEAN_TASK_TIME);
    const graph = forkJoin(`job${job}`, between(FEWEST_BRANCHES, MOST_BRANCHES));

    // Allot keeps to `release`. It gives `data` no meaning, and only carries it to the policies and the metric.
    const data = { job, arrival, work: time * graph.ids.length };
    for (const id of graph.ids) tasks.push({ id, time, release: arrival, data });
    edges.push(...graph.edges);
  }
  return { tasks, edges };
}

function forkJoin(name, width) {
  const fork = `${name}.fork`;
  const join = `${name}.join`;
  const branches = Array.from({ length: width }, (_, index) => `${name}.branch${index + 1}`);
  return {
    ids: [fork, ...branches, join],
    edges: branches.flatMap((branch) => [
      [fork, branch],
      [branch, join],
    ]),
  };
}
