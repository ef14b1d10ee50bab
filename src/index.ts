// The public API. What is listed here must keep working in every later release, so it is kept small.
export { InputError } from "./core/errors.js";
export type { Contribution } from "./ensembles/contributions.js";
export type { OwnDistance } from "./ensembles/diverse.js";
export { contributions, type RowOptions, type Rows, select } from "./ensembles/library.js";
export type { Schedule, Slice } from "./ensembles/schedule/schedule.js";
export type { Selection, SelectOptions } from "./ensembles/selection/select.js";
export { type EvaluateOptions, type Evaluation, evaluate } from "./evaluation/evaluate.js";
export { type SaveOptions, saveEvaluation } from "./evaluation/save.js";
export { type Evolution, type EvolveOptions, evolve } from "./evolution/evolve.js";
export type { CompareOptions } from "./experiments/comparison.js";
export type { ConstructOptions } from "./experiments/construction.js";
export { compare, construct } from "./experiments/library.js";
export { generatedSuite } from "./instances/generated.js";
export type { Group, Instance, Problem } from "./instances/instance.js";
export { paperSuite } from "./instances/paper.js";
export { readInstances } from "./instances/read.js";
export type { ParseOptions } from "./instances/read-options.js";
export type { Suite } from "./instances/suite.js";
export type { Matrix, Table } from "./matrix/matrix.js";
export { readTable } from "./matrix/read.js";
export type { ReadOptions } from "./matrix/read-options.js";
export type { Heuristic } from "./packing/heuristic.js";
export { type PackInstancesOptions, packInstances } from "./packing/pack-instances.js";
export {
  type Bin,
  type InstancePacking,
  type Item,
  type Packing,
  type PackOptions,
  pack,
} from "./packing/pack-items.js";
export { readEnsemble } from "./packing/saved-ensemble.js";
export { cutPlanHtml } from "./report/bins-page.js";
export { type RunOptions, run, type SolveOptions, solve } from "./runs/library.js";
export type { RunReport } from "./runs/run.js";
export type { Solution } from "./runs/solve.js";
