import type { Contribution } from "../../ensembles/contributions.js";
import { direction } from "../../ensembles/means.js";
import type { Table } from "../../matrix/matrix.js";
import { capitalised, shortLabels } from "../format.js";
import {
  barsByName,
  DARK,
  type Figure,
  NAME_AXIS,
  type StudyFigures,
  scoreAxis,
  scoreWord,
} from "./study-figures.js";

/** Up to this many algorithms are shown by name. More make a histogram. */
const NAMED = 20;

/** The paper's section 5, and what each algorithm contributes. */
export const ANALYSE_FIGURES: StudyFigures<readonly Contribution[]> = {
  "fig1a.svg": (pool, { table }) => {
    const { algorithm, instance, measure } = table.words;
    const rows = pool
      .map((row) => ({ algorithm: row.algorithm, value: row.wins }))
      .sort((a, b) => b.value - a.value);
    const axis = { tickMinStep: 1, format: "d" };
    return {
      title: `Wins of each ${algorithm}`,
      notes: [`A win is to reach the best ${measure} on one ${instance}.`],
      spec: poolChart(
        table,
        rows,
        { field: "value", type: "quantitative", title: `Wins, out of ${table.instances.length}`, axis },
        "bar",
      ),
    };
  },

  "fig1b.svg": (pool, setting) => {
    const { table, scoring } = setting;
    // The paper sums its fitness. The other scores are shown as they are.
    const [kind, factor] = scoring.name === "mean" ? ["Summed", table.instances.length] : ["Individual", 1];
    const rows = pool
      .map(({ algorithm, mean }) => ({ algorithm, value: mean * factor }))
      .sort((a, b) => direction(scoring.terms) * (b.value - a.value));
    return {
      title: `${kind} ${scoreWord(setting)} of each ${table.words.algorithm}`,
      notes: [],
      spec: poolChart(table, rows, scoreAxis(setting, "value", kind), "circle"),
    };
  },

  "contributions.svg": (pool, { table: { words, algorithms }, scoring }) => {
    const label = shortLabels(algorithms);
    const shown = pool.toSorted((a, b) => b.shapley - a.shapley).slice(0, NAMED);
    return {
      title: `What each ${words.algorithm} adds to the pool`,
      notes:
        shown.length < pool.length ? [`The ${NAMED} with the largest Shapley value, of ${pool.length}.`] : [],
      spec: barsByName(
        shown.map(({ algorithm }) => label(algorithm)),
        { title: `Contribution to ${scoring.name === "mean" ? `mean ${words.measure}` : "the score"}` },
        {
          "Shapley value": shown.map((row) => row.shapley),
          "marginal: lost without it": shown.map((row) => row.marginal),
        },
      ),
    };
  },
};

/** Shows how one value of each algorithm is spread over the pool. */
function poolChart(
  { words, algorithms }: Table,
  values: readonly { algorithm: string; value: number }[],
  x: { field: string; type: "quantitative"; title: string; axis?: object },
  type: "bar" | "circle",
): Figure["spec"] {
  if (values.length <= NAMED) {
    const scale = type === "bar" ? { zero: true } : { padding: 12 };
    const encoding = { x: { ...x, scale, axis: { ...x.axis, tickCount: 5 } }, y: NAME_AXIS };
    const label = shortLabels(algorithms);
    return {
      data: { values: values.map(({ algorithm, value }) => ({ algorithm: label(algorithm), value })) },
      width: 340,
      mark: { type, color: DARK, opacity: 1, ...(type === "circle" && { size: 90 }) },
      encoding,
    };
  }
  const title = `${capitalised(words.algorithm)} count`;
  return {
    data: { values },
    transform: [
      { bin: { maxbins: 60 }, field: "value", as: "bin" },
      { aggregate: [{ op: "count", as: "count" }], groupby: ["bin", "bin_end"] },
    ],
    mark: { type: "rect", color: DARK, stroke: "white", strokeWidth: 0.7 },
    encoding: {
      x: { ...x, field: "bin", scale: { nice: false }, axis: { ...x.axis, grid: false, labelFlush: false } },
      x2: { field: "bin_end" },
      y: { field: "count", type: "quantitative", title, scale: { zero: true }, axis: { tickMinStep: 1 } },
      y2: { datum: 0 },
    },
  };
}
