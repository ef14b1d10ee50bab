import { basename } from "node:path";
import { setImmediate as pause } from "node:timers/promises";
import type { Hooks } from "../core/progress.js";
import type { RecordStore } from "../engine/record-store.js";
import { csvTable } from "../io/csv.js";
import { manifestFile } from "../io/manifest.js";
import { type Files, writeFiles } from "../io/output.js";
import { MATRIX_FORMATS, MATRIX_WRITERS } from "../matrix/write.js";
import type { Scores } from "../packing/fitness.js";
import { poolNames } from "../packing/pool.js";
import type { EvaluationPlan } from "./plan.js";
import { type Tally, tally } from "./tally.js";
import { optimumIn, optimumKey, scoresIn, scoresKey, scoresLength } from "./tasks.js";

/** The records are read once for the tally, and once for each of the two matrices. */
const PASSES = 3;

/** Progress is shown, and Ctrl-C is let through, each time this many cells have been read. */
const CELLS_BETWEEN_PAUSES = 1_000_000;

export interface SavedEvaluation {
  readonly plan: EvaluationPlan;
  /** The rows of `heuristics.csv` and `instances.csv`. A shard has none. */
  readonly tally?: Tally;
  readonly files: string[];
}

/** Writes the files of a finished evaluation, streaming the matrices from the store. */
export async function writeResults(
  plan: EvaluationPlan,
  store: RecordStore,
  { folder, command, progress, signal }: Hooks & { folder: string; command: "evaluate" | "merge" },
): Promise<SavedEvaluation> {
  const { options, seed, suite, input_sha256, format, prove, questions } = plan;
  const heuristics = poolNames(options);
  const instances = plan.instances.map((instance, index) => ({
    ...instance,
    optimum: instance.optimum ?? (prove ? optimumIn(store.get(optimumKey(index))) : undefined),
  }));

  let rowsRead = 0;
  async function* pass<Row>(pick: (scores: Scores) => Row): AsyncIterable<Row> {
    const body = new Uint8Array(scoresLength(heuristics.length));
    const row = pick(scoresIn(body));
    for (const [index, { name }] of instances.entries()) {
      if (store.get(scoresKey(index), body) !== body)
        throw new Error(`the saved scores of ${name} have gone; run again`);
      yield row;
      if (++rowsRead % Math.ceil(CELLS_BETWEEN_PAUSES / heuristics.length) > 0) continue;
      progress?.(Math.floor(rowsRead / PASSES), instances.length, "", "Writing");
      await pause(undefined, { signal });
    }
  }

  const rows = pass((scores) => scores);
  const sums = await tally(instances, heuristics, rows);
  const write = MATRIX_WRITERS[format];
  const names = { algorithms: heuristics, instances: instances.map(({ name }) => name) };
  const inputs = plan.inputs?.map((layout) => ({ ...layout, file: basename(layout.file) })); // A manifest holds no path.
  const run = { options: { ...options, format, prove }, seed, suite, input_sha256, inputs, questions };
  const stale = MATRIX_FORMATS.flatMap((other) => [`fitness.${other}`, `bins.${other}`]);
  const files: Files = {
    ...Object.fromEntries(stale.map((name) => [name, null])),
    [`fitness.${format}`]: write({ ...names, type: "<f8", rows: pass(({ fitness }) => fitness) }),
    [`bins.${format}`]: write({ ...names, type: "<u4", rows: pass(({ bins }) => bins) }),
    "heuristics.csv": csvTable(sums.heuristics),
    "instances.csv": csvTable(sums.instances),
    ...manifestFile({ command: "evaluate", ...run }),
    ...(command === "merge" ? manifestFile({ command, ...run }) : { "merge.json": null }),
  };
  return { plan, tally: sums, files: await writeFiles(folder, files) };
}
