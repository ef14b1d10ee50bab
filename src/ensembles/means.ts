// What every score is made of: means, oracles and counts over the values of a matrix.
import { InputError } from "../core/errors.js";
import { type Matrix, type Table, valuesOf } from "../matrix/matrix.js";

/** A matrix that may say which runs failed and what their time limit was, as a table does. */
export type Outcomes = Matrix &
  Partial<Pick<Table, "failed" | "cutoff" | "words">> & { readonly par?: number };

/** 1 if higher values are better, else −1. Times this, the larger of two values is always the better. */
export function direction({ minimise }: Pick<Matrix, "minimise">): 1 | -1 {
  return minimise ? -1 : 1;
}

export function sum(values: ArrayLike<number>): number {
  let total = 0;
  for (let i = 0; i < values.length; i++) total += values[i];
  return total;
}

export function mean(values: ArrayLike<number>): number {
  return sum(values) / values.length;
}

export function meanOn(values: ArrayLike<number>, instances: readonly number[]): number {
  let sum = 0;
  for (let i = 0; i < instances.length; i++) sum += values[instances[i]];
  return sum / instances.length;
}

/** Each algorithm's individual score: its mean over the instances. */
export function means(matrix: Matrix): Float64Array {
  return Float64Array.from(matrix.algorithms, (_, algorithm) => mean(valuesOf(matrix, algorithm)));
}

/** The best value on each instance among the members, or in the whole pool. */
export function oracle(matrix: Matrix, members: Iterable<number> = matrix.algorithms.keys()): Float64Array {
  const best = worstPossible(matrix);
  for (const member of members) improve(matrix, best, member);
  return best;
}

/** The paper's ensemble fitness: the mean over instances of the best member's value. */
export function ensembleScore(matrix: Matrix, members: Iterable<number>): number {
  return mean(oracle(matrix, members));
}

/** How many instances some member solves, or some algorithm of the pool. Undefined if no run can fail. */
export function solvedCount(matrix: Outcomes, members?: Iterable<number>): number | undefined {
  const { failed, instances } = matrix;
  if (!failed) return undefined;
  const best = new Float64Array(instances.length);
  for (const member of members ?? matrix.algorithms.keys()) {
    for (let i = 0; i < best.length; i++) best[i] = Math.max(best[i], 1 - failed[member * best.length + i]);
  }
  return sum(best);
}

/** The ensemble's score on the instances with its first member, with its first two, and so on. */
export function runningScores(
  matrix: Matrix,
  members: readonly number[],
  instances: readonly number[] = [...matrix.instances.keys()],
): number[] {
  const best = worstPossible(matrix);
  return members.map((member) => {
    improve(matrix, best, member);
    return meanOn(best, instances);
  });
}

/** The algorithms with the best individual scores, best first. Ties go to pool order. */
export function elite(matrix: Matrix, size: number): number[] {
  checkSize(matrix, size);
  const [scores, sign] = [means(matrix), direction(matrix)];
  return [...scores.keys()].sort((a, b) => sign * (scores[b] - scores[a])).slice(0, size);
}

/** The algorithm with the best mean on these instances. Ties go to pool order. */
export function bestSingle(
  matrix: Matrix,
  instances: readonly number[] = [...matrix.instances.keys()],
): number {
  const scores = matrix.algorithms.map((_, a) => direction(matrix) * meanOn(valuesOf(matrix, a), instances));
  return scores.indexOf(scores.reduce((most, score) => Math.max(most, score)));
}

/** Gives a new value for one on an instance. `cell` is its place in the matrix, if it comes from there. */
export type ValueMap = (value: number, instance: number, cell?: number) => number;

export function mapValues(matrix: Matrix, map: ValueMap): Matrix {
  const count = matrix.instances.length;
  const values = new Float64Array(matrix.values.length);
  for (let start = 0; start < values.length; start += count) {
    for (let i = 0; i < count; i++) values[start + i] = map(matrix.values[start + i], i, start + i);
  }
  return { ...matrix, values };
}

/** A copy of the matrix that holds only these instances, in this order. */
export function onInstances(matrix: Matrix, instances: readonly number[]): Matrix {
  const { algorithms, minimise } = matrix;
  const values = new Float64Array(algorithms.length * instances.length);
  for (let algorithm = 0, cell = 0; algorithm < algorithms.length; algorithm++) {
    const all = valuesOf(matrix, algorithm);
    for (let i = 0; i < instances.length; i++) values[cell++] = all[instances[i]];
  }
  return { algorithms, instances: instances.map((i) => matrix.instances[i]), values, minimise };
}

/** A copy of the matrix that holds only these algorithms, in this order. */
export function onAlgorithms(matrix: Outcomes, chosen: readonly number[]): Outcomes {
  const { instances, minimise } = matrix;
  const count = instances.length;
  const copy = <Cells extends Float64Array | Uint8Array>(from: Cells, to: Cells): Cells => {
    for (const [place, row] of chosen.entries())
      to.set(from.subarray(row * count, (row + 1) * count), place * count);
    return to;
  };
  const values = copy(matrix.values, new Float64Array(chosen.length * count));
  const failed = matrix.failed && copy(matrix.failed, new Uint8Array(values.length));
  return { algorithms: chosen.map((row) => matrix.algorithms[row]), instances, values, minimise, failed };
}

/** Refuses an ensemble size that the pool cannot fill. */
export function checkSize({ algorithms }: Matrix, size: number): void {
  if (Number.isInteger(size) && size >= 1 && size <= algorithms.length) return;
  throw new InputError(`an ensemble from this pool has 1 to ${algorithms.length} members, not ${size}`);
}

function worstPossible(matrix: Matrix): Float64Array {
  return new Float64Array(matrix.instances.length).fill(-direction(matrix) * Infinity);
}

function improve(matrix: Matrix, best: Float64Array, member: number): void {
  const [values, sign] = [valuesOf(matrix, member), direction(matrix)];
  for (let i = 0; i < best.length; i++) if (sign * values[i] > sign * best[i]) best[i] = values[i];
}
