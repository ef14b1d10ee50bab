import type { Matrix } from "../matrix/matrix.js";
import { direction, elite, means } from "./means.js";

interface Redundancy {
  duplicate_of: string | undefined;
  dominated_by: string | undefined;
}

/**
 * Names, for each algorithm, an earlier copy of it and the best algorithm that dominates it. Both must do at least
 * as well on every instance. So the instance on which it ranks highest is tried first, which rules out most rivals.
 */
export function redundancies(matrix: Matrix, bestInstances: readonly number[]): Redundancy[] {
  const [scores, sign, count] = [means(matrix), direction(matrix), matrix.instances.length];
  const ranked = Int32Array.from(elite(matrix, scores.length));
  const ends = new Map(Array.from(ranked, (algorithm, rank) => [scores[algorithm], rank + 1]));
  const row = new Float64Array(ranked.length);

  /** Searches those whose mean is as good, best first. `row` holds their values on its best instance. */
  function redundancyOf(own: number): Redundancy {
    const [level, end] = [sign * matrix.values[own * count + bestInstances[own]], ends.get(scores[own]) ?? 0];
    let duplicate_of: string | undefined;
    let dominated_by: string | undefined;
    for (let rank = 0; rank < end; rank++) {
      if (row[rank] < level) continue;
      const rival = ranked[rank];
      const isWanted = dominated_by === undefined || scores[rival] === scores[own];
      if (!isWanted || !isNeverWorse(matrix, rival, own)) continue;
      if (!isNeverWorse(matrix, own, rival)) dominated_by ??= matrix.algorithms[rival];
      else if (rival < own) duplicate_of ??= matrix.algorithms[rival];
    }
    return { duplicate_of, dominated_by };
  }

  const found = new Array<Redundancy>(ranked.length);
  let loaded: number | undefined;
  for (const own of [...bestInstances.keys()].sort((a, b) => bestInstances[a] - bestInstances[b])) {
    if (bestInstances[own] !== loaded) {
      loaded = bestInstances[own];
      for (let rank = 0; rank < row.length; rank++)
        row[rank] = sign * matrix.values[ranked[rank] * count + loaded];
    }
    found[own] = redundancyOf(own);
  }
  return found;
}

function isNeverWorse(matrix: Matrix, algorithm: number, than: number): boolean {
  const { values } = matrix;
  const count = matrix.instances.length;
  const sign = direction(matrix);
  for (let i = 0; i < count; i++) {
    if (sign * values[algorithm * count + i] < sign * values[than * count + i]) return false;
  }
  return true;
}
