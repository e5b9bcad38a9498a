// A table in the report. On a narrow screen its figures scroll, while the label of each row stays in view.
import { largest } from "../../base/arrays.js";
import { plural } from "../../base/errors.js";
import { notesOf, type Cell, type Table } from "../tables/table.js";
import { escapeHtml } from "../text/escape.js";

/** With more columns of figures, each interval goes below its figure on any screen. */
const MOST_ROOMY_COLUMNS = 6;
/** A longer table scrolls under its header. */
const MOST_UNSCROLLED_ROWS = 30;
/** Labels line up, unless they have more characters than this. */
const MOST_ALIGNED = 24;

export function tableHtml(table: Table): string {
  const { header, rows, labelColumns } = table;
  const labels = rows.map((row) => labelsOf(table, row));
  const widths = labels[0].map((_, column) => largest(labels.map((own) => own[column].length)));
  const titles = header.slice(labelColumns).map((title) => `<th scope="col">${escapeHtml(title)}</th>`);
  const corner = `<th scope="col" class="label">${labelColumns === 1 ? escapeHtml(header[0]) : "setting"}</th>`;
  const lines = rows.map((row, index) => {
    const label = `<th scope="row" class="label"><div>${labelHtml(labels[index], widths)}</div></th>`;
    return `<tr>${label}${row.slice(labelColumns).map(cellHtml).join("")}</tr>`;
  });
  const classes = ["scroller"];
  if (rows.some((row) => row.filter((cell) => typeof cell !== "string").length > MOST_ROOMY_COLUMNS)) {
    classes.push("crowded");
  }
  const notes = [...notesOf(table)];
  if (rows.length > MOST_UNSCROLLED_ROWS) {
    classes.push("long");
    notes.unshift(`The table scrolls through ${plural(rows.length, "row")}.`);
  }
  return `<div class="${classes.join(" ")}" tabindex="0"><table>
<thead><tr>${corner}${titles.join("")}</tr></thead>
<tbody>
${lines.join("\n")}
</tbody>
</table></div>
<p class="note">${escapeHtml(notes.join(" "))}</p>`;
}

/** All the labels of a row share one cell, so each but the first says what it is of. Empty where the row has none. */
function labelsOf({ header, labelColumns }: Table, row: readonly Cell[]): string[] {
  return row.slice(0, labelColumns).map((cell, column) => {
    const text = typeof cell === "string" ? cell : cell.text;
    if (column === 0) return text;
    return text === "-" ? "" : `${header[column]} = ${text}`;
  });
}

function labelHtml(labels: readonly string[], widths: readonly number[]): string {
  const spans = labels.map(
    (text, column) => `<span style="--room:${Math.min(widths[column], MOST_ALIGNED)}ch">${escapeHtml(text)}</span>`,
  );
  return spans.join(" ");
}

/** What follows a figure, such as its interval, is set apart from it. */
function cellHtml(cell: Cell): string {
  if (typeof cell === "string") return `<td>${escapeHtml(cell)}</td>`;
  const [figure, ...rest] = cell.text.split(" ").map(escapeHtml);
  const html = rest.length > 0 ? `${figure} <small>${rest.join(" ")}</small>` : figure;
  return cell.isBest ? `<td class="best"><b>${html}</b></td>` : `<td>${html}</td>`;
}
