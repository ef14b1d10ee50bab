import { quantile } from "simple-statistics";
import type { Comparison, ComparisonRow } from "../../experiments/comparison.js";
import { COLOURS, colourOf } from "../render.js";
import { type Figure, type StudyFigures, scoreAxis, seriesColour, sizeAxis } from "./study-figures.js";

const { elite, random } = COLOURS;

const LINES = { type: "line", point: { size: 28 } } as const;

/** The paper's section 6. */
export const COMPARE_FIGURES: StudyFigures<Comparison> = {
  "fig2.svg": (comparison, setting) => ({
    title: "Random against elite ensembles",
    notes: [`Elite: the best individuals. Random: the median of ${repeatsOf(comparison)} ensembles.`],
    spec: {
      data: { values: curves(comparison.featured) },
      mark: LINES,
      encoding: {
        x: sizeAxis(comparison.featured),
        y: scoreAxis(setting, "score", "Ensemble"),
        color: seriesColour({ elite, random }),
      },
    },
  }),

  "fig3.svg": ({ featured, individuals }, setting) => {
    const { table, scoring } = setting;
    const series = `one ${table.words.algorithm}, by rank`;
    const largest = featured[featured.length - 1].size;
    const alone = individuals.slice(0, largest).map((score, i) => ({ series, size: i + 1, score }));
    return {
      title: "Ensembles against individuals",
      notes: ["The elite ensemble of each size holds the individuals up to that rank."],
      spec: {
        data: { values: [...curves(featured), ...alone] },
        mark: { type: "line", point: { size: 14 } },
        encoding: {
          x: { ...sizeAxis(alone), title: `Ensemble size, or rank of the ${table.words.algorithm}` },
          y: scoreAxis(setting, "score", scoring.name === "mean" ? "Mean" : "Ensemble or individual"),
          color: seriesColour({ elite, random, [series]: "#aa9944" }),
        },
      },
    };
  },

  "fig4.svg": (comparison, setting) => {
    const { featured, runs } = comparison;
    const boxes = featured.map((row) => {
      const scores = runs.filter(({ size }) => size === row.size).map((run) => run.ensemble_fitness);
      return { ...row, low: quantile(scores, 0.05), high: quantile(scores, 0.95), series: "random" };
    });
    const y = (field: string) => scoreAxis(setting, field, "Ensemble");
    const size = Math.min(24, 240 / featured.length);
    const color = seriesColour({ elite, random });
    return {
      title: "Spread of the random ensembles",
      notes: [`Median, quartiles, and 5th to 95th percentile of ${repeatsOf(comparison)} ensembles.`],
      spec: {
        data: { values: boxes },
        encoding: { x: sizeAxis(featured, size), color },
        layer: [
          { mark: "rule", encoding: { y: y("low"), y2: { field: "high" } } },
          {
            mark: { type: "bar", size },
            encoding: { y: y("random_lower_quartile"), y2: { field: "random_upper_quartile" } },
          },
          {
            mark: { type: "tick", orient: "horizontal", size, thickness: 2, opacity: 1 },
            encoding: { y: y("random_median"), color: { value: "black" } },
          },
          {
            data: { values: featured.map((row) => ({ ...row, series: "elite" })) },
            mark: LINES,
            encoding: { y: y("elite_fitness") },
          },
        ],
      },
    };
  },

  "fig5.svg": ({ featured, runs }, setting) => {
    const shown = new Set(featured.map(({ size }) => size));
    const drawn = runs.filter(({ size }) => shown.has(size)).map((run) => ({ ...run, series: "random" }));
    const best = featured.map(({ size, elite_fitness, elite_member_fitness }) => {
      return { size, ensemble_fitness: elite_fitness, member_fitness: elite_member_fitness, series: "elite" };
    });
    const [first, last] = [best[0], best[best.length - 1]];
    return {
      title: "Members against their ensemble",
      notes: [
        `Each dot is an ensemble of ${first.size} to ${last.size} members.`,
        `The elite line is labelled with its first and last size.`,
      ],
      spec: {
        encoding: {
          x: {
            ...scoreAxis(setting, "member_fitness", "Average member"),
            scale: { padding: 30, nice: false },
            axis: { tickCount: 6 },
          },
          y: { ...scoreAxis(setting, "ensemble_fitness", "Ensemble"), scale: { padding: 12, nice: false } },
          color: seriesColour({ elite, random }),
        },
        layer: [
          { data: { values: drawn }, mark: { type: "circle", size: 16, opacity: 0.4 } },
          { data: { values: best }, mark: LINES, encoding: { order: { field: "size" } } },
          {
            data: { values: [first, last] },
            mark: { type: "text", align: "left", dy: -5, dx: 6, fontSize: 12, fontWeight: "bold" },
            encoding: { text: { field: "size" } },
          },
        ],
      },
    };
  },

  "fig6a.svg": ({ featured }, { table: { words } }) =>
    diversityRatio(featured, "fitness", `Euclidean distance in ${words.measure}`),
  "fig6b.svg": ({ featured }) =>
    diversityRatio(featured, "disagree", "disagreement on wins within the ensemble"),
};

function repeatsOf({ runs, rows }: Comparison): number {
  return runs.length / rows.length;
}

function curves(rows: readonly ComparisonRow[]): { series: string; size: number; score: number }[] {
  return rows.flatMap(({ size, elite_fitness, random_median }) => [
    { series: "elite", size, score: elite_fitness },
    { series: "random", size, score: random_median },
  ]);
}

/** The paper's Fig. 6 for one metric. `distance` names it in words. */
function diversityRatio(
  rows: readonly ComparisonRow[],
  metric: "fitness" | "disagree",
  distance: string,
): Figure {
  const values = rows.map((row) => ({ size: row.size, ratio: row[`${metric}_diversity_ratio`] ?? null }));
  const gaps = values.some(({ ratio }) => ratio === null)
    ? ["No ratio is shown where the elite diversity is 0."]
    : [];
  const y = { field: "ratio", type: "quantitative", title: "Random diversity ÷ elite diversity" } as const;
  const top = Math.max(1.1, ...values.map(({ ratio }) => ratio ?? 0));
  return {
    title: `Diversity by the ${metric} metric`,
    notes: [
      `Median pairwise ${distance}.`,
      "Above the dashed line, random ensembles are the more diverse.",
      ...gaps,
    ],
    spec: {
      encoding: { y: { ...y, scale: { domain: [0, top], nice: true } } },
      layer: [
        { data: { values: [{ ratio: 1 }] }, mark: { type: "rule", strokeDash: [5, 4], color: "black" } },
        {
          data: { values },
          mark: { type: "line", color: colourOf(metric), point: { size: 28, color: colourOf(metric) } },
          encoding: { x: sizeAxis(rows) },
        },
      ],
    },
  };
}
