// The search. It knows a heuristic only as a formula that has a value on each instance, where higher is better.
import { randomIndex, randomStream } from "../core/random.js";
import { shuffled } from "../experiments/sampling.js";
import { type Formula, partsOf } from "../formulas/formula.js";
import { breeder } from "./breeding.js";
import { improved, ranked, type Scored, type SetSize, type SurvivalMetric } from "./selection.js";

const POPULATION = 40;
const CHILDREN = 100;

/** Most children are poor, and a few instances show it. Each heat adds instances, and only the best go on. */
const HEATS = [
  { instances: 0.06, goOn: 0.3 },
  { instances: 0.25, goOn: 0.33 },
];

export interface Candidate extends Scored {
  readonly formula: Formula;
}

export interface SearchOptions {
  readonly size: SetSize;
  readonly metric: SurvivalMetric;
  /** How many formulas to try. */
  readonly evaluations: number;
  readonly seed: number;
}

/** The training instances, as far as the search knows them. */
export interface Training {
  readonly instances: number;
  readonly terms: readonly string[];
  /** Each formula's values on these instances. */
  score(formulas: readonly Formula[], instances: readonly number[]): Promise<Float64Array[]>;
}

export interface Generation {
  /** How many formulas have been tried. */
  readonly evaluations: number;
  readonly set: readonly Candidate[];
}

/** Yields the best set so far after each generation. */
export async function* search(training: Training, options: SearchOptions): AsyncGenerator<Generation> {
  const { size, metric, evaluations, seed } = options;
  const random = randomStream(seed, "evolve");
  const breed = breeder(training.terms, random);
  let population: Candidate[] = [];
  let set: Candidate[] = [];

  /** The better of two that are drawn from the population. */
  const parent = (): Formula =>
    population[Math.min(randomIndex(random, population.length), randomIndex(random, population.length))]
      .formula;

  async function score(candidates: readonly Candidate[], instances: readonly number[]): Promise<void> {
    const rows = await training.score(
      candidates.map(({ formula }) => formula),
      instances,
    );
    for (const [index, { values }] of candidates.entries()) {
      for (const [at, instance] of instances.entries()) values[instance] = rows[index][at];
    }
  }

  for (let tried = 0; tried < evaluations; ) {
    let children: Candidate[] = Array.from({ length: Math.min(CHILDREN, evaluations - tried) }, () => ({
      formula: breed(tried > 0 ? parent : undefined),
      values: new Float64Array(training.instances),
    }));
    tried += children.length;

    const order = shuffled(training.instances, random);
    let seen = 0;
    for (const heat of HEATS) {
      const sample = order.slice(0, Math.ceil(heat.instances * order.length));
      await score(children, sample.slice(seen));
      seen = sample.length;
      children = ranked(shortestFirst([...population, ...children]), sample, metric)
        .filter((candidate) => children.includes(candidate))
        .slice(0, Math.ceil(heat.goOn * children.length));
    }
    await score(children, order.slice(seen));

    population = ranked(shortestFirst([...population, ...children]), order, metric).slice(0, POPULATION);
    set = improved(set, shortestFirst([...set, ...population]), size);
    yield { evaluations: tried, set };
  }
}

/** Of formulas that behave alike only the first stays, so this order keeps them short. */
function shortestFirst(candidates: readonly Candidate[]): Candidate[] {
  const lengths = new Map(candidates.map((candidate) => [candidate, partsOf(candidate.formula).length]));
  return [...lengths].sort(([, a], [, b]) => a - b).map(([candidate]) => candidate);
}
