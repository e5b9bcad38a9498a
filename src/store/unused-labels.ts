import { listed, type Warn } from "../base/errors.js";
import { instanceId, type Plan } from "../scenario/plan.js";

/** Of a stored row. Its parameters begin with those of the plan's columns. */
interface Labels {
  readonly instance: string;
  readonly parameters: readonly string[];
}

/** Earlier releases labelled rows with a law or a time that none of their tasks used. The plan leaves those out. */
export function remarkOnUnusedLabels(dir: string, plan: Plan, rows: readonly Labels[], warn: Warn): void {
  const lacking = plan.settings.filter(({ parameters }) => plan.columns.some((column) => !(column in parameters)));
  if (lacking.length === 0) return;
  const settings = new Map(lacking.map((setting) => [instanceId(setting, 1), setting]));
  const columns = new Set<string>();
  const workloads = new Set<string>();
  for (const row of rows) {
    const setting = settings.get(row.instance);
    if (!setting) continue;
    for (const [index, column] of plan.columns.entries()) {
      if (row.parameters[index] === "" || column in setting.parameters) continue;
      columns.add(column);
      workloads.add(setting.workload);
    }
  }
  if (columns.size === 0) return;
  warn(
    `${dir}: the rows of ${listed([...workloads])} have values of ${listed([...columns])} that none of their tasks used. ` +
      `To replace a file's own law or times, add "override" to its workload, and run the study again`,
  );
}
