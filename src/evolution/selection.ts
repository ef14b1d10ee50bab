// Which heuristics stay in the population, and which of them make the set. Higher values are better throughout.
import { diverseMethod } from "../ensembles/diverse.js";
import { gainOver, greedyByGain } from "../ensembles/gain.js";
import { bestSingle, elite, mean, oracle } from "../ensembles/means.js";
import { GREEDY_METHODS } from "../experiments/splits.js";
import type { Matrix } from "../matrix/matrix.js";

/** A heuristic with its value on each training instance. */
export interface Scored {
  readonly values: Float64Array;
}

export const SURVIVAL_METRICS = [...GREEDY_METHODS, "none"] as const;

export type SurvivalMetric = (typeof SURVIVAL_METRICS)[number];

/** A number of members, or NELLI's rule. */
export type SetSize = number | "auto";

/** `gain` ranks by building a greedy ensemble of this many, then another from those left over, and so on. */
const TEAM = 10;

/**
 * Orders heuristics by the metric, best first, judged on these instances alone. One that has the same values as
 * an earlier one adds nothing, and comes last.
 */
export function ranked<One extends Scored>(
  all: readonly One[],
  instances: readonly number[],
  metric: SurvivalMetric,
): One[] {
  const rows = new Map(all.map((one) => [one, new Float64Array(instances.map((i) => one.values[i]))]));
  const firsts = new Map<string, One>();
  for (const [one, row] of rows) {
    const behaviour = Buffer.from(row.buffer).toString("latin1");
    if (!firsts.has(behaviour)) firsts.set(behaviour, one);
  }

  const order = new Set<One>();
  for (let left = [...firsts.values()]; left.length > 0; left = left.filter((one) => !order.has(one))) {
    const matrix = matrixOf(left.map((one) => rows.get(one) as Float64Array));
    for (const index of nextInOrder(matrix, metric)) order.add(left[index]);
  }
  return [...new Set([...order, ...all])];
}

function nextInOrder(matrix: Matrix, metric: SurvivalMetric): number[] {
  const count = matrix.algorithms.length;
  if (metric === "none") return elite(matrix, count);
  if (metric === "gain") return greedyByGain(matrix, Math.min(TEAM, count));
  return diverseMethod(matrix, metric)([...matrix.instances.keys()], bestSingle(matrix), count);
}

/** A set that is at least as good as the last, from a population that includes its members. */
export function improved<One extends Scored>(
  set: readonly One[],
  population: readonly One[],
  size: SetSize,
): One[] {
  const instances = Int32Array.from(population[0].values.keys());
  const gainTo = (members: readonly One[]): ((one: One) => number) => {
    if (members.length === 0) return ({ values }) => mean(values);
    const reached = bestValues(members.map(({ values }) => values));
    return ({ values }) => gainOver(reached, values, instances, 1);
  };
  let members = [...set];

  if (size === "auto") {
    // As in NELLI, a heuristic is a member only while it beats all the others on some instance.
    members = [...new Set([...set, ...population])];
    for (const one of members.toReversed()) {
      const others = members.filter((other) => other !== one);
      if (others.length > 0 && gainTo(others)(one) === 0) members = others;
    }
    return members;
  }

  // Each place in turn goes to whoever adds most to the other members. Ties go to the first.
  for (let place = 0; place < size; place++) {
    const others = members.filter((_, index) => index !== place);
    const rivals = population.filter((one) => !others.includes(one));
    const gains = rivals.map(gainTo(others));
    if (rivals.length === 0) break;
    members[place] = rivals[gains.indexOf(Math.max(...gains))];
  }
  return members;
}

/** The best member's value on each instance. */
export function bestValues(members: readonly Float64Array[]): Float64Array {
  return oracle(matrixOf(members));
}

/** Nothing here reads the names of a matrix, so they are empty. */
function matrixOf(rows: readonly Float64Array[]): Matrix {
  const values = new Float64Array(rows.length * rows[0].length);
  for (const [index, row] of rows.entries()) values.set(row, index * row.length);
  return {
    algorithms: rows.map(() => ""),
    instances: Array(rows[0].length).fill(""),
    values,
    minimise: false,
  };
}
