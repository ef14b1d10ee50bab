// The files and the summary of `evolve`.
import type { TopLevelSpec } from "vega-lite";
import type { Evolution, SetScore } from "../evolution/evolve.js";
import { formulaSetJson } from "../formulas/formula-set.js";
import { numpyModule } from "../formulas/numpy.js";
import { csvTable } from "../io/csv.js";
import type { SuiteName } from "../io/manifest.js";
import type { Files } from "../io/output.js";
import { COLOURS, GENERATED_LABEL, renderSvg } from "./render.js";

const SET = "evolved set";

const PARTS = { train: "training", test: "held out" } as const;

/** A set's online score must never be shown without this. */
export const ONLINE_CAUTION =
  "A set takes its best member after the fact, which an online packer cannot do. Much of its lead may be the " +
  "luck of several tries: compare the runs with random ties, which are best fit and nine of Sum of Squares.";

export async function evolutionFiles(evolution: Evolution, suite: SuiteName): Promise<Files> {
  const { online, history, baselines } = evolution;
  const rows = history.flatMap(({ evaluations, size, ...score }) =>
    [{ name: SET, size, ...score }, ...baselines].map(({ name, train, test, ...rest }) => ({
      evaluations,
      series: name,
      size: "size" in rest ? rest.size : undefined,
      train,
      test,
    })),
  );
  const title = "The evolved set as the search went on";
  const notes = [...(online ? [ONLINE_CAUTION] : []), ...(suite === "generated" ? [GENERATED_LABEL] : [])];
  return {
    "heuristics.json": formulaSetJson(evolution),
    "heuristics.py": online ? numpyModule(evolution) : null,
    "evolution.csv": csvTable(rows),
    "evolution.svg": await renderSvg(figure(evolution, rows), title, notes),
  };
}

/** A heading, and a row for the set and for each baseline. */
export function scoreTable(evolution: Evolution): string[][] {
  const { online, score, baselines } = evolution;
  const parts = samplesOf(evolution);
  const text = (value = 0): string => (online ? `${(100 * value).toFixed(3)}%` : value.toFixed(6));
  return [
    [measureOf(evolution), ...parts.map((part) => PARTS[part])],
    ...[{ name: SET, ...score }, ...baselines].map((row) => [
      row.name,
      ...parts.map((part) => text(row[part])),
    ]),
  ];
}

const samplesOf = ({ instances }: Evolution): (keyof SetScore)[] =>
  instances.test > 0 ? ["train", "test"] : ["train"];

const measureOf = ({ online }: Evolution): string =>
  online ? "excess bins, lower is better" : "fitness, higher is better";

function figure(evolution: Evolution, values: readonly object[]): TopLevelSpec {
  const domain = [SET, ...evolution.baselines.map(({ name }) => name)];
  const range = [COLOURS.gain, COLOURS.disagree, COLOURS.oracle, COLOURS.rank];
  return {
    data: { values },
    hconcat: samplesOf(evolution).map((part) => ({
      title: { text: PARTS[part], anchor: "middle", fontSize: 13 },
      width: 300,
      mark: { type: "line", strokeWidth: 2, point: { size: 16 } },
      encoding: {
        x: {
          field: "evaluations",
          type: "quantitative",
          scale: { type: "log", nice: false },
          title: "formulas tried",
        },
        y: {
          field: part,
          type: "quantitative",
          title: measureOf(evolution),
          axis: evolution.online ? { format: ".2%" } : {},
        },
        color: { field: "series", type: "nominal", scale: { domain, range } },
      },
    })),
  };
}
