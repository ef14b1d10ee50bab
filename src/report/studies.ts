// Each study of a table: what it finds, as results, as JSON and as the files that its command writes.

import { setImmediate } from "node:timers/promises";
import { quantile } from "simple-statistics";
import { type Declarations, manifestEntries, type OptionsOf, PATHS } from "../core/declared-options.js";
import type { Settings } from "../core/doubts.js";
import type { Hooks } from "../core/progress.js";
import { CONTRIBUTION_OPTIONS, contributionsOf } from "../ensembles/contributions.js";
import { ensembleFile } from "../ensembles/ensemble-file.js";
import { bestSingle, mean, oracle, solvedCount } from "../ensembles/means.js";
import { PAPER_METRICS } from "../ensembles/metrics.js";
import { withFullPenalties } from "../ensembles/schedule/schedule.js";
import { lopsidedMeanWarning, type ScoreOptions, scoringOf } from "../ensembles/scoring.js";
import { foldsFor } from "../ensembles/selection/cross-validation.js";
import { SELECT_OPTIONS, type Selection, selectFrom } from "../ensembles/selection/select.js";
import { WIN_OPTIONS, type WinOptions } from "../ensembles/wins.js";
import { COMPARE_OPTIONS, type CompareOptions, runComparison } from "../experiments/comparison.js";
import { CONSTRUCT_OPTIONS, planConstruction, runConstruction } from "../experiments/construction.js";
import { PAPER_TRAIN_SHARES, table2 } from "../experiments/paper.js";
import { SAMPLING_OPTIONS } from "../experiments/sampling.js";
import { judgeClaims } from "../experiments/verdicts.js";
import { type Cell, csvTable } from "../io/csv.js";
import { manifestFile } from "../io/manifest.js";
import { sha256 } from "../io/sha256.js";
import type { Table } from "../matrix/matrix.js";
import { readOracle } from "../matrix/oracle-file.js";
import type { ReadOptions } from "../matrix/read-options.js";
import { POOL_OPTIONS } from "../packing/pool.js";
import type { Reading } from "../packing/rules.js";
import { SECOND, unitNamed } from "../rows/amounts.js";
import { splitUnit } from "../rows/names.js";
import { portfolioFile, programsIn } from "../runs/portfolio.js";
import { ANALYSE_FIGURES } from "./figures/analyse-figures.js";
import { COMPARE_FIGURES } from "./figures/compare-figures.js";
import { CONSTRUCT_FIGURES } from "./figures/construct-figures.js";
import { SELECT_FIGURES } from "./figures/select-figures.js";
import { drawStudy, type Setting } from "./figures/study-figures.js";
import { reportPage } from "./paper-page.js";
import { selectionPage } from "./selection-page.js";
import { selectionReport } from "./selection-report.js";
import { tableManifest } from "./table-origin.js";
import { table2Latex } from "./table2.js";

/** What every study takes: how its table was read, how it is scored, and how the work is done. */
export interface StudyOptions extends ReadOptions, ScoreOptions, WinOptions, Hooks {
  readonly seed: number;
  readonly threads?: number;
}

/** The paper's section 5, and what each algorithm contributes. */
export async function studyPool(table: Table, options: StudyOptions) {
  const setting = settingOf(table, options);
  const { scoring } = setting;
  const pool = contributionsOf(table, options, scoring);
  const best = pool[bestSingle(scoring.terms)];
  const wins = pool.map((row) => row.wins);
  const json = {
    score: scoring.name,
    single_best: { name: best.algorithm, score: best.mean, solved: best.solved },
    oracle: scoring.fromMean(mean(oracle(scoring.terms))),
    oracle_solved: solvedCount(table),
    wins: { lower_quartile: quantile(wins, 0.25), median: quantile(wins, 0.5), most: quantile(wins, 1) },
    never_win: pool.filter((row) => row.wins === 0).length,
    duplicates: pool.filter((row) => row.duplicate_of !== undefined).length,
    dominated: pool.filter((row) => row.dominated_by !== undefined).length,
    pool,
  };
  const contents = {
    // `solved` comes after `suite`, so that every column has the same place whether or not runs can fail.
    "pool.csv": csvTable(
      pool.map(({ solved, ...row }) => ({ ...row, suite: table.suite, ...(table.failed && { solved }) })),
    ),
    ...(await drawStudy(ANALYSE_FIGURES, pool, setting)),
    ...manifestOf("analyse", table, options, CONTRIBUTION_OPTIONS),
  };
  return { setting, results: pool, json, contents };
}

/** The paper's section 6. */
export async function studyComparison(table: Table, options: StudyOptions & CompareOptions) {
  const setting = settingOf(table, options);
  const results = runComparison(table, options);
  const json = {
    score: setting.scoring.name,
    distinct: Boolean(options.distinct),
    comparison: results.rows,
    ...(table.failed && { solved: results.solved, oracle_solved: solvedCount(table) }),
  };
  const contents = {
    "comparison.csv": csvWithSuite(results.rows, table),
    "comparison-runs.csv": csvWithSuite(results.runs, table),
    ...(await drawStudy(COMPARE_FIGURES, results, setting)),
    ...manifestOf("compare", table, options, COMPARE_OPTIONS),
  };
  return { setting, results, json, contents };
}

/** The paper's section 7. */
export async function studyConstruction(
  table: Table,
  options: StudyOptions & OptionsOf<typeof CONSTRUCT_OPTIONS>,
) {
  const setting = settingOf(table, options);
  const known =
    options.oracle === undefined ? undefined : await readOracle(options.oracle, table, options.decimal);
  const settled = { ...options, oracle: known };
  const plan = planConstruction(table, settled);
  const results = await runConstruction(table, plan, settled);
  const { references, ensembles, rows, runs } = results;
  const json = {
    score: setting.scoring.name,
    distinct: Boolean(plan.distinct),
    references,
    solved: table.failed && {
      single_best: solvedCount(table, [bestSingle(setting.scoring.terms)]),
      oracle: solvedCount(table),
    },
    ensembles,
    construction: rows,
  };
  const used = { ...plan, metric: plan.methods, oracle: known && sha256([known.join()]) };
  const contents = {
    "construction.csv": csvWithSuite(rows, table),
    "construction-runs.csv": csvWithSuite(runs, table),
    "ensembles.csv": csvWithSuite(ensembles, table),
    ...(await drawStudy(CONSTRUCT_FIGURES, results, setting)),
    ...manifestOf("construct", table, used, CONSTRUCT_OPTIONS),
  };
  return { setting, results, json, contents };
}

export const PAPER_OPTIONS = {
  reading: POOL_OPTIONS.reading,
  repeats: SAMPLING_OPTIONS.repeats,
  ...WIN_OPTIONS,
};

/** Sections 5 to 7, with Table 2, the verdicts and the report. */
export async function studyPaper(
  table: Table,
  options: StudyOptions & { reading: Reading; repeats: number },
) {
  const { reading, decimals } = options;
  // Section 7 is the longest, so its threads start first and its progress stands for all three.
  const [seven, five, six] = await Promise.all([
    studyConstruction(table, { ...options, metric: [...PAPER_METRICS, "gain"], train: PAPER_TRAIN_SHARES }),
    setImmediate().then(() => studyPool(table, options)),
    setImmediate().then(() => studyComparison(table, { ...options, progress: undefined })),
  ]);
  const evidence = {
    pool: five.results,
    comparison: six.results,
    construction: seven.results,
    table2: table2(table, seven.results),
  };
  const claims = judgeClaims(table, evidence);
  const files = { ...five.contents, ...six.contents, ...seven.contents };
  const contents = {
    ...files,
    ...manifestOf("reproduce", table, options, PAPER_OPTIONS),
    "table2.csv": csvWithSuite(evidence.table2, table),
    "table2.tex": table2Latex(evidence.table2, table.suite),
    "claims.csv": csvWithSuite(claims, table),
    "report.html": reportPage({ ...evidence, ...options, setting: five.setting, claims, files }),
  };
  return { setting: five.setting, json: { suite: table.suite, reading, decimals, claims }, contents };
}

export const PORTFOLIO_OPTIONS = {
  experiment: {
    argument: "<file>",
    help: "the programs behind the table, for the portfolio.yaml that `solve` takes",
    takes: PATHS,
  },
} as const;

export interface SelectionStudyOptions
  extends StudyOptions,
    OptionsOf<typeof SELECT_OPTIONS & typeof PORTFOLIO_OPTIONS> {
  readonly matrix?: string;
  readonly out: string;
  readonly timeLimit: number;
}

/** The best ensemble or schedule, with its page and, if its programs are known, its portfolio. */
export async function studySelection(given: Table, options: SelectionStudyOptions, typed: Settings) {
  const { target, cores, timeLimit, signal } = options;
  const table = cores ? withFullPenalties(given) : given;
  const programs = programsIn(options.experiment, options.matrix ?? options.out);
  const setting = settingOf(table, cores ? { score: "mean", ...options } : options);
  const { scoring } = setting;
  const selection = await selectFrom(table, { ...options, folds: foldsFor(table, options) }, scoring);
  const method = cores ? "schedule" : (options.method ?? SELECT_OPTIONS.method.default);
  const report = await selectionReport(
    { ...setting, method, target, timeLimit, selection, interrupted: Boolean(signal?.aborted) },
    { since: performance.now(), seconds: timeLimit, signal },
  );

  // The key `score` is taken by the score's value, so its name goes in `scored_by`.
  const scoreKeys =
    scoring.name === "mean" ? {} : { scored_by: scoring.name, shift: scoring.shift || undefined };
  const { solved, ...saved } = selection;
  const size = (target ?? cores) === undefined ? selection.members.length : undefined;
  const used = { ...options, size, method, folds: selection.cross_validation?.folds.length, tolerance: 0 };
  const figures = await drawStudy(SELECT_FIGURES, report, setting);
  const timed = inSeconds(selection, table);
  const contents = {
    "selection.csv": csvWithSuite(report.rows, table),
    "selection-instances.csv": csvWithSuite(report.instances, table),
    "selection.html": selectionPage(report, figures, typed),
    ...ensembleFile({ ...saved, method, ...scoreKeys, suite: table.suite, made_with: table.madeWith }),
    ...figures,
    ...(programs && portfolioFile(programs, timed, timed, options.out)),
    ...manifestOf("select", table, used, { ...SELECT_OPTIONS, ...WIN_OPTIONS }),
  };
  return { setting, results: report, json: { method, ...scoreKeys, ...selection }, contents };
}

/** `solve` counts in seconds, but a table's measure may be "time (min)" or "time_ms". */
function inSeconds({ members, schedule }: Selection, { words: { measure }, cutoff }: Table) {
  const unit = unitNamed(splitUnit(measure).unit ?? /[_ -]([nuµm]s)$/i.exec(measure)?.[1] ?? "");
  const factor = unit?.dimension === "time" ? Number(unit.factor) / Number(SECOND.factor) : 1;
  const convert = (time: number): number => Number((time * factor).toPrecision(15));
  return {
    members,
    schedule: schedule?.map((core) => core.map((slice) => ({ ...slice, seconds: convert(slice.seconds) }))),
    cutoff: cutoff && convert(cutoff),
  };
}

function settingOf(table: Table, options: StudyOptions): Setting & { scoreWarning?: string } {
  const scoring = scoringOf(table, options);
  // Someone who asks for the plain mean by name has chosen it, and needs no warning.
  const scoreWarning = options.score ? undefined : lopsidedMeanWarning(table, table.words.instance);
  if (scoreWarning) options.warn?.(scoreWarning);
  return { table, scoring, options, scoreWarning };
}

/** Records a study's options, those with which its table was read, and where the table came from. */
function manifestOf(command: string, table: Table, used: StudyOptions, declared: Declarations) {
  const { options: read, ...origin } = tableManifest(table, used);
  const options = { ...manifestEntries(used, declared), ...read };
  return manifestFile({ command, options, seed: used.seed, ...origin });
}

/** The last column names the suite, so that a copied row still says where it came from. */
function csvWithSuite<Row extends Partial<Record<keyof Row, Cell>>>(
  rows: readonly Row[],
  { suite }: Table,
): string {
  return csvTable(rows.map((row) => ({ ...row, suite })));
}
