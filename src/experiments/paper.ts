// What the paper ran and printed: its settings, and its Table 2 beside the one measured here.

import { PAPER_METRICS } from "../ensembles/metrics.js";
import type { Table } from "../matrix/matrix.js";
import { PAPER_POOL } from "../packing/pool.js";
import { type Construction, rowAt } from "./construction.js";
import type { TestedMethod } from "./splits.js";

export const PAPER_TRAIN_SHARES = [0.5, 0.6, 0.7];
const TABLE_2_SIZES = [10, 20, 30];

/** Table 2 of Hart and Sim (2018): for each size, the mean test fitness at each training share. */
const TABLE_2: Partial<Record<TestedMethod, Record<number, readonly number[]>>> = {
  ochiai: { 10: [0.9263, 0.9263, 0.9262], 20: [0.927, 0.9269, 0.9271], 30: [0.93, 0.9301, 0.9305] },
  disagree: { 10: [0.9337, 0.9337, 0.9339], 20: [0.9341, 0.9341, 0.9342], 30: [0.9342, 0.9342, 0.9344] },
  fitness: { 10: [0.9278, 0.9278, 0.9279], 20: [0.9299, 0.9299, 0.9297], 30: [0.9307, 0.9308, 0.9308] },
  relative: { 10: [0.9301, 0.9303, 0.9303], 20: [0.9314, 0.9314, 0.9315], 30: [0.9317, 0.9317, 0.9318] },
  rank: { 10: [0.9312, 0.9313, 0.9314], 20: [0.9325, 0.9325, 0.9326], 30: [0.9329, 0.9329, 0.933] },
  random: { 10: [0.9306, 0.9304, 0.931], 20: [0.9321, 0.9324, 0.9327], 30: [0.933, 0.9332, 0.9335] },
};

/** The paper's own value, if it gives one and the table is its experiment under any reading. */
export function paperValue(
  table: Table,
  method: TestedMethod,
  trainShare: number,
  size: number,
): number | undefined {
  return isPapersMatrix(table)
    ? TABLE_2[method]?.[size]?.[PAPER_TRAIN_SHARES.indexOf(trainShare)]
    : undefined;
}

export function isPapersMatrix({ suite, minimise, madeWith }: Table): boolean {
  const settings = ["pool", "rules", "length", "exponent"] as const;
  const isPapersPool = settings.every((key) => String(madeWith?.[key]) === String(PAPER_POOL[key]));
  return suite === "paper" && isPapersPool && !minimise;
}

export type Table2Row = ReturnType<typeof table2>[number];

/** The cells of Table 2 as measured here, beside the paper's, with `gain` as one more column. */
export function table2(table: Table, construction: Construction) {
  const cell = (size: number, trainShare: number, metric: TestedMethod) => {
    const row = rowAt(construction, metric, trainShare, size);
    const { mean_fitness, standard_error, p_vs_random, versus_random } = row;
    const paper = paperValue(table, metric, trainShare, size);
    return {
      size,
      train_share: trainShare,
      metric,
      paper,
      measured: mean_fitness,
      difference: paper && mean_fitness - paper,
      standard_error,
      p_vs_random,
      versus_random,
      /** The paper stars a metric that is significantly better than random. */
      mark: versus_random === "better" ? "*" : "",
    };
  };
  const methods: TestedMethod[] = [...PAPER_METRICS, "random", "gain"];
  return TABLE_2_SIZES.flatMap((size) =>
    PAPER_TRAIN_SHARES.flatMap((trainShare) => methods.map((method) => cell(size, trainShare, method))),
  );
}
