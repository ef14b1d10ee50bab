import type { Scores } from "../packing/fitness.js";
import type { EvaluationPlan } from "./plan.js";

export type Tally = Awaited<ReturnType<typeof tally>>;

/**
 * Sums the matrix both ways, into the rows of `heuristics.csv` and `instances.csv`. `optima` counts the instances on
 * which a heuristic reaches the known optimum. The scores come in the plan's order, so no sum depends on who made them.
 */
export async function tally(
  planned: EvaluationPlan["instances"],
  names: readonly string[],
  rows: AsyncIterable<Scores>,
) {
  const [fitnessSums, wins, binSums, optima] = Array.from(
    { length: 4 },
    () => new Float64Array(names.length),
  );

  function add({ fitness, bins }: Scores, { name, items, optimum }: EvaluationPlan["instances"][number]) {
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

  const instances: ReturnType<typeof add>[] = [];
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
