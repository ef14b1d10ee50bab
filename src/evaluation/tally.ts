import type { Scores } from "../packing/fitness.js";
import type { EvaluationPlan } from "./plan.js";

/** A row of `heuristics.csv`. `optima` counts the instances on which it reaches the known optimum. */
export interface HeuristicRow {
  readonly heuristic: string;
  readonly mean_fitness: number;
  readonly wins: number;
  readonly total_bins: number;
  readonly optima?: number;
}

/** A row of `instances.csv`. */
export interface InstanceRow {
  readonly instance: string;
  readonly best_fitness: number;
  readonly winners: number;
  readonly fewest_bins: number;
  readonly optimum?: number;
  readonly items: number;
}

export interface Tally {
  readonly heuristics: readonly HeuristicRow[];
  readonly instances: readonly InstanceRow[];
}

/** Sums the matrix both ways. The rows come in the plan's order, so the sums never depend on who scored what. */
export async function tally(
  planned: EvaluationPlan["instances"],
  names: readonly string[],
  rows: AsyncIterable<Scores>,
): Promise<Tally> {
  const [fitnessSums, wins, binSums, optima] = Array.from(
    { length: 4 },
    () => new Float64Array(names.length),
  );

  function add(
    { fitness, bins }: Scores,
    { name, items, optimum }: EvaluationPlan["instances"][number],
  ): InstanceRow {
    let best = -Infinity;
    let fewest = Infinity;
    for (let h = 0; h < fitness.length; h++) {
      if (fitness[h] > best) best = fitness[h];
      if (bins[h] < fewest) fewest = bins[h];
    }
    let winners = 0;
    const target = optimum ?? 0;
    for (let h = 0; h < fitness.length; h++) {
      fitnessSums[h] += fitness[h];
      binSums[h] += bins[h];
      if (bins[h] <= target) optima[h]++;
      if (fitness[h] !== best) continue;
      wins[h]++;
      winners++;
    }
    return { instance: name, best_fitness: best, winners, fewest_bins: fewest, optimum, items };
  }

  const instances: InstanceRow[] = [];
  for await (const scores of rows) instances.push(add(scores, planned[instances.length]));

  const knowsOptima = instances.some(({ optimum }) => optimum !== undefined);
  const heuristics = names.map((heuristic, h) => ({
    heuristic,
    mean_fitness: fitnessSums[h] / instances.length,
    wins: wins[h],
    total_bins: binSums[h],
    optima: knowsOptima ? optima[h] : undefined,
  }));
  return { heuristics, instances };
}

/** The best single heuristic, and what the whole pool reaches together. The keys are those of `--json`. */
export function poolTotals({ heuristics, instances }: Tally) {
  const known = instances.filter(({ optimum }) => optimum !== undefined);
  return {
    best: heuristics.reduce((leader, row) => (row.mean_fitness > leader.mean_fitness ? row : leader)),
    oracle: instances.reduce((sum, row) => sum + row.best_fitness, 0) / instances.length,
    fewest_bins: instances.reduce((sum, row) => sum + row.fewest_bins, 0),
    optima_known: known.length,
    optima_reached: known.filter((row) => row.fewest_bins <= (row.optimum ?? 0)).length,
  };
}
