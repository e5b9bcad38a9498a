// What a study's rows say: the figure of `allot plot`, and the verdicts of `allot compare --policy`.
import { comparePolicies, duelsOf } from "../../analysis/compare.js";
import { InputError } from "../../base/errors.js";
import { svgFile } from "../../report/figures/chart.js";
import { chartSvg, studyChart } from "../../report/figures/study-chart.js";
import { comparisonNotes, comparisonTable } from "../../report/tables/comparison-table.js";
import { COLUMN_WIDTH } from "../../report/text/length.js";
import { parseStoredCsv } from "../../store/parse-csv.js";
import { studyRows, type StoredStudy } from "../../store/study-rows.js";
import type { Jobs, StudyAnswer } from "../protocol.js";
import { planSetup } from "./plan.js";
import { scopeNotes, verdictSentence } from "./verdict-words.js";

export async function judge({ setup, rows }: Jobs["judge"]["input"]): Promise<StudyAnswer> {
  const { plan } = await planSetup(setup, rows.policy, () => {});
  const study: StoredStudy = {
    ...studyRows(plan, (required, convert) => parseStoredCsv(rows.csv, required, convert)),
    dir: "the study",
    manifest: plan,
  };
  if (study.runs.every(({ makespan }) => makespan === null)) {
    throw new InputError("no policy gave a schedule on any case, so there is nothing to draw or to compare");
  }
  const chart = studyChart(study, {});
  const svg = svgFile(await chartSvg(chart, { width: COLUMN_WIDTH }));
  const { notes, ...compared } = compareWithRivals(study);
  return { svg, caption: chart.notes.join(" "), ...compared, notes: [...scopeNotes(plan, study.runs), ...notes] };
}

function compareWithRivals(study: StoredStudy): Pick<StudyAnswer, "verdicts" | "comparison" | "notes"> {
  const [own, ...rivals] = study.policies;
  if (rivals.length === 0) {
    return { verdicts: [], comparison: { header: [], rows: [] }, notes: ["Choose a rival to get a verdict."] };
  }
  const comparisons = comparePolicies(study, duelsOf(study, { policy: own }));
  const {
    header,
    rows,
    notes = [],
  } = comparisonTable(comparisons, ["policy", "against"], comparisonNotes(comparisons));
  const isTested = comparisons.some(({ p }) => p !== null);
  return {
    verdicts: comparisons.map((comparison) => ({
      rival: comparison.labels[1],
      verdict: comparison.verdict,
      sentence: verdictSentence(comparison, study.runs),
    })),
    comparison: { header, rows: rows.map((row) => row.map((cell) => (typeof cell === "string" ? cell : cell.text))) },
    notes: isTested ? notes : notes.filter((note) => !note.startsWith("p tests")),
  };
}
