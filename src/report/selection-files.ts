import { ensembleFile } from "../ensembles/ensemble-file.js";
import { SELECT_FIGURES } from "./figures/select-figures.js";
import { drawStudy, type Setting } from "./figures/study-figures.js";
import { type Origin, selectionPage } from "./selection-page.js";
import type { SelectionReport } from "./selection-report.js";

/** Text by file name. A figure that this table does not allow is `null`, which removes an earlier run's. */
export async function selectionFiles(
  report: SelectionReport,
  origin: Origin,
  options: Setting["options"] = {},
): Promise<Record<string, string | null>> {
  const { table, method, scoring } = report;
  const { solved, ...selection } = report.selection;
  const figures = await drawStudy(SELECT_FIGURES, report, { table, scoring, options });
  return {
    "selection.html": selectionPage(report, figures, origin),
    ...ensembleFile({
      ...selection,
      method,
      ...scoreKeys(scoring),
      suite: table.suite,
      made_with: table.madeWith,
    }),
    ...figures,
  };
}

/** Names the score in JSON, unless it is the plain mean. `score` is already taken there, by its value. */
export function scoreKeys({ name, shift }: SelectionReport["scoring"]): {
  scored_by?: string;
  shift?: number;
} {
  return name === "mean" ? {} : { scored_by: name, ...(shift > 0 && { shift }) };
}
