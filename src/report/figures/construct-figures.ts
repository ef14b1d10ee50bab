import type { Construction, ConstructionRow } from "../../experiments/construction.js";
import { paperValue } from "../../experiments/paper.js";
import type { TestedMethod } from "../../experiments/splits.js";
import { confidenceInterval } from "../../experiments/statistics.js";
import { methodLabel, percent } from "../format.js";
import { COLOURS, colourOf } from "../render.js";
import { type Line, lineLayer } from "./lines.js";
import { type StudyFigures, scoreAxis, sizeAxis } from "./study-figures.js";

/** Beyond this many sizes the axis is logarithmic, which gives room to the small ones where methods differ most. */
const FEW_SIZES = 20;
const LOG_TICKS = [2, 3, 5, 10, 20, 30, 50, 100, 200, 500, 1000];

const DASHES: Partial<Record<TestedMethod, number[]>> = { gain: [6, 4], random: [1, 4], relative: [9, 5] };

/** The paper's section 7. */
export const CONSTRUCT_FIGURES: StudyFigures<Construction> = {
  "fig7.svg": ({ plan, rows, references: [reference] }, setting) => {
    const { table, scoring } = setting;
    const trainShare = reference.train_share;
    const all = rows.filter((row) => row.train_share === trainShare);
    // The smallest random ensembles are so poor that they would flatten every other curve.
    const firstRandom = Math.ceil(plan.maxSize / FEW_SIZES);
    const shown = all.filter(({ metric, size }) => metric !== "random" || size >= firstRandom);
    const isPapersMethod = scoring.name === "mean" && !plan.distinct;
    const values = shown.map(({ metric, size, mean_fitness, standard_error }) => ({
      metric,
      colour: colourOf(metric),
      size,
      score: mean_fitness,
      ...confidenceInterval(mean_fitness, standard_error),
      paper: isPapersMethod ? paperValue(table, metric, trainShare, size) : undefined,
    }));
    const papers = values.filter(({ paper }) => paper !== undefined);
    const methods: TestedMethod[] = [...plan.methods, "random"];
    const curves = methods.map((method): Line => {
      const points = values
        .filter(({ metric }) => metric === method)
        .map(({ size, score }) => [size, score] as const);
      return { label: methodLabel(method), colour: colourOf(method), width: 2, dash: DASHES[method], points };
    });
    const level = (label: string, score: number, dash?: number[]): Line => {
      const points = [2, Math.max(plan.maxSize, 3)].map((size) => [size, score] as const);
      return { label, colour: COLOURS.oracle, width: 1, dash, points };
    };
    const best = level(`best single ${table.words.algorithm}`, reference.single_best, [4, 4]);
    const linear = sizeAxis(values);
    const logarithmic = {
      title: "Ensemble size (log scale)",
      axis: { ...linear.axis, values: LOG_TICKS },
      scale: { ...linear.scale, type: "log" },
    } as const;
    const x = { ...linear, ...(plan.maxSize > FEW_SIZES && logarithmic) };
    const y = (field: string) => ({
      ...scoreAxis(setting, field, "Mean test"),
      scale: { padding: 14, nice: false },
    });
    const fill = { field: "colour", type: "nominal", scale: null } as const;
    const diamond = { shape: "diamond", size: 70, opacity: 1, stroke: "black", strokeWidth: 0.8 };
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
        layer: [
          {
            data: { values },
            mark: { type: "area", opacity: 0.13 },
            encoding: { x, y: y("low"), y2: { field: "high" }, fill, detail: { field: "metric" } },
          },
          lineLayer(
            [level("oracle", reference.oracle), ...curves, best],
            { x, y: y("score") },
            { columns: 3 },
          ),
          {
            data: { values: papers },
            mark: { type: "point", ...diamond },
            encoding: { x, y: y("paper"), fill },
          },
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
