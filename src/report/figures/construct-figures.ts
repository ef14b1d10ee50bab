import { direction } from "../../ensembles/means.js";
import type { Construction, ConstructionRow, TestedMethod } from "../../experiments/construction.js";
import { paperValue } from "../../experiments/paper.js";
import { confidenceInterval } from "../../experiments/statistics.js";
import { methodLabel, percent } from "../format.js";
import { COLOURS, colourOf } from "../render.js";
import { logSizeAxis, type StudyFigures, scoreAxis, seriesColour, sizeAxis } from "./study-figures.js";

/** Up to this many sizes fit on a linear axis, each with a point. */
const FEW_SIZES = 20;

const DASHES: Partial<Record<TestedMethod, number[]>> = { gain: [6, 3], random: [2, 2], relative: [9, 5] };

/** The paper's section 7. */
export const CONSTRUCT_FIGURES: StudyFigures<Construction> = {
  "fig7.svg": ({ plan, rows, references: [reference] }, table, { scoring }) => {
    const trainShare = reference.train_share;
    const all = rows.filter((row) => row.train_share === trainShare);
    // The smallest random ensembles are so poor that they would flatten every other curve.
    const firstRandom = Math.ceil(plan.maxSize / FEW_SIZES);
    const shown = all.filter(({ metric, size }) => metric !== "random" || size >= firstRandom);
    const isPapersMethod = scoring.name === "mean" && !plan.distinct;
    const values = shown.map(({ metric, size, mean_fitness, standard_error }) => ({
      series: methodLabel(metric),
      size,
      score: mean_fitness,
      ...confidenceInterval(mean_fitness, standard_error),
      paper: isPapersMethod ? paperValue(table, metric, trainShare, size) : undefined,
    }));
    const papers = values.filter(({ paper }) => paper !== undefined);
    const methods: TestedMethod[] = [...plan.methods, "random"];
    const { scale, ...series } = seriesColour(
      Object.fromEntries(methods.map((m) => [methodLabel(m), colourOf(m)])),
    );
    const y = (field: string) => ({
      ...scoreAxis(table, field, "Mean test"),
      scale: { padding: 14, nice: false },
    });
    const levels = [
      { score: reference.oracle, label: "oracle" },
      { score: reference.single_best, label: `best single ${table.words.algorithm}` },
    ];
    const x = plan.maxSize <= FEW_SIZES ? sizeAxis(values) : logSizeAxis(plan.maxSize);
    const line = { type: "line", strokeWidth: 2, point: plan.maxSize <= FEW_SIZES } as const;
    return {
      title: `Ensembles built on ${percent(trainShare)} of the data, tested on the rest`,
      notes: [
        `Means of ${plan.repeats} splits, with 95% confidence bands.` +
          (shown.length < all.length ? ` Random starts at size ${firstRandom}.` : ""),
        ...describeOverlaps(methods, all),
        ...(papers.length > 0 ? ["Diamonds are the paper's values, from its Table 2."] : []),
      ],
      spec: {
        width: 460,
        height: 360,
        data: { values },
        resolve: { legend: { fill: "independent" } },
        layer: [
          {
            mark: { type: "area", opacity: 0.13 },
            encoding: { x, y: y("low"), y2: { field: "high" }, fill: { ...series, scale, legend: null } },
          },
          {
            data: { values: levels },
            mark: { type: "rule", color: COLOURS.oracle, strokeWidth: 0.7 },
            encoding: { y: y("score") },
          },
          {
            mark: line,
            encoding: {
              x,
              y: y("score"),
              color: {
                ...series,
                scale,
                legend: {
                  columns: methods.some((m) => m !== "gain" && methodLabel(m) !== m) ? 3 : 4,
                  columnPadding: 18,
                  symbolType: "stroke",
                  symbolSize: 400,
                },
              },
              strokeDash: {
                ...series,
                scale: { domain: scale.domain, range: methods.map((m) => DASHES[m] ?? [1, 0]) },
              },
            },
          },
          {
            data: { values: papers },
            mark: {
              type: "point",
              shape: "diamond",
              size: 70,
              opacity: 1,
              stroke: "black",
              strokeWidth: 0.8,
            },
            encoding: { x, y: y("paper"), fill: { ...series, scale, legend: null } },
          },
          ...levels.map((level, i) => ({
            data: { values: [level] },
            mark: {
              type: "text",
              x: i === 0 ? 4 : "width",
              align: i === 0 ? "left" : "right",
              dy: direction(table) * (i === 0 ? -8 : 9),
              color: "black",
              fontSize: 12,
            } as const,
            encoding: { y: y("score"), text: { field: "label" } },
          })),
        ],
      },
    };
  },
};

/** Methods that always chose alike hide each other's curves, so a note names them. */
function describeOverlaps(methods: readonly TestedMethod[], rows: readonly ConstructionRow[]): string[] {
  const curves = methods.map((method) =>
    rows.flatMap((row) => (row.metric === method ? row.mean_fitness : [])).join(),
  );
  return [...new Set(curves)]
    .map((curve) => methods.filter((_, i) => curves[i] === curve))
    .flatMap((alike) => (alike.length > 1 ? `One curve stands for ${alike.join(", ")}.` : []));
}
