// The search. It knows a heuristic only as a formula that has a value on each instance, where higher is better.
import { randomIndex, randomStream } from "../core/random.js";
import { shuffled } from "../experiments/sampling.js";
import { type Formula, formulaText, simplified, subformulas } from "../formulas/formula.js";
import { breeder, shortenings } from "./breeding.js";
import { improved, ranked, type Scored, type SetSize, type SurvivalMetric } from "./selection.js";

const POPULATION = 40;
const CHILDREN = 100;

/**
 * Most children are poor, and a few instances show it. So they race: each round scores them on a larger share of
 * the instances, and keeps a share of the children.
 */
const ROUNDS = [
  { instances: 0.06, kept: 0.3 },
  { instances: 0.25, kept: 0.33 },
  { instances: 1, kept: 1 },
];

export interface Individual extends Scored {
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
  readonly set: readonly Individual[];
}

/** Yields the best set so far after each generation. */
export async function* search(training: Training, options: SearchOptions): AsyncGenerator<Generation> {
  const { size, metric, evaluations, seed } = options;
  const random = randomStream(seed, "evolve");
  const breed = breeder(training.terms, random);
  let population: Individual[] = [];
  let set: Individual[] = [];

  /** The better of two that are drawn from the population. */
  function parent(): Formula {
    const draw = (): number => randomIndex(random, population.length);
    return population[Math.min(draw(), draw())].formula;
  }

  for (let tried = 0; tried < evaluations; ) {
    const count = Math.min(CHILDREN, evaluations - tried);
    const formulas = Array.from({ length: count }, () => breed(tried > 0 ? parent : undefined));
    tried += count;

    const order = shuffled(training.instances, random);
    const rank = (children: Individual[], sample: number[]): Individual[] =>
      ranked(shortestFirst([...population, ...children]), sample, metric);
    const finalists = await race(training, formulas, order, rank);

    population = rank(finalists, order).slice(0, POPULATION);
    set = improved(set, [...new Set([...population, ...set])], size);
    if (tried === evaluations) set = await pruned(training, set, order);
    yield { evaluations: tried, set };
  }
}

/** Returns the formulas that last through all the rounds. `best` orders them by a sample, and may drop some. */
async function race(
  training: Training,
  formulas: readonly Formula[],
  order: number[],
  best: (runners: Individual[], sample: number[]) => Individual[],
): Promise<Individual[]> {
  let runners = formulas.map((formula): Individual => ({ formula, values: new Float64Array(order.length) }));
  let seen = 0;
  for (const round of ROUNDS) {
    const sample = order.slice(0, Math.ceil(round.instances * order.length));
    const unseen = sample.slice(seen);
    const rows = await training.score(
      runners.map(({ formula }) => formula),
      unseen,
    );
    for (const [index, { values }] of runners.entries()) {
      for (const [at, instance] of unseen.entries()) values[instance] = rows[index][at];
    }
    seen = sample.length;
    const ahead = best(runners, sample).filter((one) => runners.includes(one));
    runners = ahead.slice(0, Math.ceil(round.kept * runners.length));
  }
  return runners;
}

/** Cuts operations out of each member for as long as all its values stay the same. */
async function pruned(training: Training, set: Individual[], order: number[]): Promise<Individual[]> {
  const members = [...set];
  for (let place = 0; place < members.length; ) {
    const { formula, values } = members[place];
    const taken = members.map((member) => formulaText(member.formula));
    const cuts = shortenings(formula)
      .map(simplified)
      .filter((cut) => !taken.includes(formulaText(cut)));
    const [shorter] = await race(training, cuts, order, (runners, sample) =>
      shortestFirst(runners).filter((one) => sample.every((i) => one.values[i] === values[i])),
    );
    if (shorter) members[place] = shorter;
    else place++;
  }
  return members;
}

/** When formulas have the same values, only the first of them survives. This order makes that the shortest. */
function shortestFirst(individuals: readonly Individual[]): Individual[] {
  const lengths = new Map(individuals.map((one) => [one, subformulas(one.formula).length]));
  return [...lengths].sort(([, a], [, b]) => a - b).map(([one]) => one);
}
