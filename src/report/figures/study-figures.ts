// What the figures of analyse, compare, construct and select share: their axes, and notes on how they were made.

import type { TopLevelSpec } from "vega-lite";
import { typedForms } from "../../core/doubts.js";
import type { Scoring } from "../../ensembles/scoring.js";
import type { WinOptions } from "../../ensembles/wins.js";
import type { Table } from "../../matrix/matrix.js";
import type { ReadOptions } from "../../matrix/read-options.js";
import { capitalised, counted, shortened, wrapped } from "../format.js";
import { renderSvg, tableNotes } from "../render.js";

/** A note on the reader's options is cut to two lines. The manifest has them all. */
const LONGEST_NOTE = 150;

export interface Figure {
  readonly title: string;
  /** Small print under the title. */
  readonly notes: readonly string[];
  readonly spec: TopLevelSpec;
}

/** All that a study's results depend on, besides its own options. */
export interface Setting {
  readonly table: Table;
  readonly scoring: Scoring;
  readonly options: WinOptions & ReadOptions & { readonly distinct?: boolean };
}

/** Figures by file name. */
export type StudyFigures<Results> = Record<
  string,
  (results: Results, setting: Setting) => Figure | undefined
>;

/** Gives the SVG text by file name. A figure that does not apply is `null`, which removes an earlier run's file. */
export async function drawStudy<Results>(
  figures: StudyFigures<Results>,
  results: Results,
  setting: Setting,
): Promise<Record<string, string | null>> {
  const notes = [...describeOptions(setting), ...describeScoring(setting), ...tableNotes(setting.table)];
  const files: Record<string, string | null> = {};
  for (const [name, make] of Object.entries(figures)) {
    const figure = make(results, setting);
    files[name] = figure ? await renderSvg(figure.spec, figure.title, [...figure.notes, ...notes]) : null;
  }
  return files;
}

/** Lines on the score and on what counts as a win. The defaults need none. */
export function describeScoring({ table, scoring, options: { tolerance, decimals } }: Setting): string[] {
  const better = scoring.terms.minimise ? "lower" : "higher";
  return [
    scoring.name !== "mean" && `Score: ${scoring.label(table.words.measure)}; ${better} is better.`,
    decimals !== undefined && `Wins are judged at ${counted(decimals, "decimal")}.`,
    tolerance && `A value within ${tolerance} of the best wins.`,
  ].flatMap((line) => (line ? wrapped(line) : []));
}

/** A figure may be shared without the summary, so it names the options that changed the values or chose among them. */
function describeOptions({ options }: Setting): string[] {
  const { sheet, where, columns, exclude, failed, cutoff, par, missing } = options;
  const flags = typedForms({ sheet, where, columns, exclude, failed, cutoff, par, missing });
  const notes = [
    flags.length > 0 && `read with ${flags.join(" ")}`,
    options.distinct && "random members are drawn without replacement",
  ];
  return notes.flatMap((note) => (note ? `${shortened(capitalised(note), LONGEST_NOTE)}.` : []));
}

/** What a score is called on an axis. The plain mean takes the table's own word. */
export function scoreWord({ table, scoring }: Setting): string {
  return scoring.name === "mean" ? table.words.measure : "score";
}

export function scoreAxis(setting: Setting, field: string, whose: string) {
  const title = `${whose} ${scoreWord(setting)}${setting.scoring.terms.minimise ? " (lower is better)" : ""}`;
  return { field, type: "quantitative", title } as const;
}

/** An axis of ensemble sizes that spans just those given, with a margin in pixels. */
export function sizeAxis(rows: readonly { size: number }[], padding = 8) {
  const sizes = new Set(rows.map(({ size }) => size));
  const ticks = sizes.size <= 12 ? { values: [...sizes] } : { tickMinStep: 1, tickCount: 10 };
  const axis = { ...ticks, format: ".0f", grid: false, labelOverlap: true, labelFlush: false };
  const scale = { nice: false, padding };
  return { field: "size", type: "quantitative", title: "Ensemble size", axis, scale } as const;
}

/** Colours the field `series`, with a legend. */
export function seriesColour(colours: Readonly<Record<string, string>>) {
  const scale = { domain: Object.keys(colours), range: Object.values(colours) };
  return { field: "series", type: "nominal", scale } as const;
}

/** Colours that stand for no method. */
export const DARK = "#334e68";
const LIGHT = "#9fb3c8";

export const NAME_AXIS = {
  field: "algorithm",
  type: "nominal",
  sort: null,
  title: null,
  axis: { ticks: false, labelPadding: 6, labelLimit: 0 },
} as const;

/** A dark bar for each name. Of two series, the first is light and lies under the second. */
export function barsByName(
  names: readonly string[],
  { title, axis }: { title: string; axis?: object },
  series: Readonly<Record<string, readonly number[]>>,
) {
  const labels = Object.keys(series);
  const values = labels.flatMap((label) =>
    series[label].map((value, place) => ({ algorithm: names[place], series: label, value })),
  );
  const x = { field: "value", type: "quantitative", title, stack: null, scale: { zero: true } } as const;
  const color = seriesColour({ [labels[0]]: LIGHT, [labels[labels.length - 1]]: DARK });
  const encoding = { y: NAME_AXIS, x: { ...x, axis: { tickCount: 5, ...axis } }, color };
  return { data: { values }, width: 340, mark: "bar", encoding } as const;
}
