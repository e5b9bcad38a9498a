// Task Graphs For Free: blocks of tasks and arcs, and tables in which a task's TYPE picks a row.
import { isDecimal, parseDecimal } from "../../base/decimal.js";
import { listed, plural, quote, type Warn } from "../../base/errors.js";
import { fail } from "../../base/fields.js";
import { checkLimit } from "../../base/limits.js";
import type { Workflow } from "../../model/workflow.js";
import { WorkflowBuilder } from "../builder.js";
import type { ReadContext } from "../fields/context.js";
import { isTimeName, plainName } from "../fields/names.js";
import { announceTime, assignRoles } from "../fields/roles.js";
import { secondsFrom } from "../time-field.js";

interface Line {
  readonly place: string;
  readonly words: string[];
}

interface Block {
  readonly title: string;
  readonly number: number;
  readonly lines: Line[];
  /** Those of the comment that begins with "type", and the rows under it. */
  columns?: string[];
  readonly rows: Line[];
}

const isKeyword = (word: string | undefined, keyword: string): boolean => word?.toUpperCase() === keyword;

export function readTgff(text: string, context: ReadContext): Workflow {
  const blocks = readBlocks(text);
  const graphs = blocks.filter(({ lines }) => lines.some(({ words }) => isKeyword(words[0], "TASK")));
  const graph =
    choose(graphs, context.taskGraph, "task graph", "--task-graph", context.warn) ?? fail("", "there are no tasks");
  const after = ({ place, words }: Line, keyword: string): string => {
    const at = words.findIndex((word, index) => index > 1 && isKeyword(word, keyword));
    return (at > 0 && words[at + 1]) || fail(place, `expected ${keyword} and a value after it`);
  };
  const odd = graph.lines.filter(({ words }) => !/^(TASK|ARC|A?PERIOD\w*|\w*DEADLINE)$/i.test(words[0]));
  if (odd.length > 0) {
    context.warn(`${odd[0].place}: ignored ${plural(odd.length, "line")} such as ${quote(odd[0].words[0])}`);
  }
  const tasks = graph.lines.filter(({ words }) => isKeyword(words[0], "TASK"));

  // The other tables are those of arcs and of links.
  const tables = blocks.filter(
    ({ title, columns = [] }) =>
      !/^@(COMM|LINK|BUS|ARC|EDGE|WIR)/i.test(title) &&
      columns.some((name) =>
        context.columns.time === undefined ? isTimeName(name) : plainName(name) === plainName(context.columns.time),
      ),
  );
  if (tables.length === 0 && context.columns.time !== undefined) {
    fail("", `no table of task types has the column ${quote(context.columns.time)}`);
  }
  const table = choose(tables, context.timeTable, "table of times", "--time-table", context.warn);
  const columns = (table?.columns ?? []).map((name, index) => ({ name, index, values: () => [] }));
  const { time } = assignRoles(columns, context, { open: ["time"] });
  context.account.see([...columns.map(({ name }) => name), ...graph.lines.map(({ words }) => words[0])]);
  context.account.use({ id: "TASK", kind: "type", time: time?.name, source: "ARC", status: "valid" });
  if (time) announceTime(time.name, context);
  const rowOf = table && validRows(table);
  const toSeconds = secondsFrom(time?.name, context);

  const builder = new WorkflowBuilder("model");
  for (const line of tasks) {
    const kind = after(line, "TYPE");
    const row = rowOf?.get(Number(kind));
    if (table && !row) {
      const types = tasks.map((task) => Number(after(task, "TYPE")));
      fail(line.place, `${table.title} has no valid row for TYPE ${kind}${adviceOnTables(tables, types)}`);
    }
    builder.addTask(line.words[1], line.place, {
      time: toSeconds(row && parseDecimal(row.words[time!.index] ?? "", row.place, time!.name)),
      kind,
    });
  }
  for (const line of graph.lines) {
    if (isKeyword(line.words[0], "ARC")) builder.addEdge(after(line, "FROM"), after(line, "TO"), line.place);
  }
  return builder.finish(context.warn, { timeAttribute: time?.name });
}

/** By type. Of several rows the first counts, and a processor that cannot run a type says so under "valid". */
function validRows({ columns = [], rows }: Block): Map<number, Line> {
  const valid = columns.findIndex((name) => isKeyword(name, "VALID"));
  const firstRows = new Map(rows.toReversed().map((row) => [Number(row.words[0]), row]));
  return new Map([...firstRows].filter(([, { words }]) => valid < 0 || Number(words[valid]) !== 0));
}

/** Names a table that has all these types, if its number picks it. */
function adviceOnTables(tables: readonly Block[], types: readonly number[]): string {
  const isPicked = (table: Block): boolean => tables.find(({ number }) => number === table.number) === table;
  const complete = tables.filter(isPicked).find((table) => {
    const rows = validRows(table);
    return types.every((type) => rows.has(type));
  });
  return complete ? `; --time-table ${complete.number} has one for every task` : "";
}

function choose(
  blocks: readonly Block[],
  wanted: number | undefined,
  what: string,
  flag: string,
  warn: Warn,
): Block | undefined {
  const titles = listed(blocks.map(({ title }) => title));
  if (wanted !== undefined) {
    return (
      blocks.find(({ number }) => number === wanted) ??
      fail("", `there is no ${what} ${wanted}${titles && `, only ${titles}`}`)
    );
  }
  if (blocks.length > 1) {
    warn(`took the first ${what} of ${blocks.length} (${titles}); ${flag} chooses another by its number`);
  }
  return blocks[0];
}

function readBlocks(text: string): Block[] {
  const blocks: Block[] = [];
  let open: Block | undefined;
  text.split("\n").forEach((raw, index) => {
    const [place, [content, comment]] = [`line ${index + 1}`, raw.split("#", 2)];
    const words = content.replace(/[{}]/g, " ").split(/\s+/).filter(Boolean);
    if (words[0]?.startsWith("@")) {
      if (open && content.includes("{")) fail(place, `${open.title} is never closed`);
      blocks.push({ title: words.join(" "), number: Number(words[1]), lines: [], rows: [] });
    } else if (open && words.length > 0) {
      checkLimit("edges", (open.columns && isDecimal(words[0]) ? open.rows : open.lines).push({ place, words }));
    } else if (open && open.rows.length === 0 && /^\s*type\s/i.test(comment ?? "")) {
      open.columns = comment.trim().split(/\s+/);
    }
    if (content.includes("{")) open = blocks.at(-1);
    if (content.includes("}")) open = undefined;
  });
  if (open) fail("", `${open.title} is never closed`);
  return blocks;
}
