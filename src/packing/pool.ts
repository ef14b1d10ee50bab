import { existsSync } from "node:fs";
import { basename } from "node:path";
import { checkChoice, InputError } from "../core/errors.js";
import { checkLimit } from "../core/limits.js";
import type { Warn } from "../core/progress.js";
import { type FormulaSet, heuristicsOf, readFormulaSet } from "../formulas/formula-set.js";
import type { Problem } from "../instances/instance.js";
import { EXTENDED_NAMES, runExtended } from "./extended.js";
import { checkExponent, fitness, type Scores } from "./fitness.js";
import { type Heuristic, runHeuristic } from "./heuristic.js";
import { READINGS } from "./readings.js";
import { RULE_NAMES } from "./rules.js";
import { LONGEST_SEQUENCE, type SequenceOptions, sequenceNames, sequenceScorer } from "./sequences.js";

export type { Scores };

export const POOL_NAMES = ["paper", "extended"];

/** All that decides a pool's results. It is plain data, so it can go to a thread, a queue or a manifest. */
export interface PoolOptions extends SequenceOptions {
  /** `paper`, `extended`, or the name of a `heuristics.json`. */
  readonly pool: string;
  /** What that file holds. These formulas are then the whole pool. */
  readonly formulas?: FormulaSet;
}

export const PAPER_POOL: PoolOptions = {
  pool: "paper",
  rules: ["best1", "best2", "best3", "best4", "best5", "bestof2", "bestof3", "bestof4", "bestof5"],
  length: 3,
  exponent: 2,
  reading: "literal",
};

/** Fills gaps from the paper's pool, reads the file if `pool` is one, and drops all other keys. */
export function poolOptionsOf(given: Partial<PoolOptions>, warn: Warn): PoolOptions {
  const { pool = PAPER_POOL.pool, rules = PAPER_POOL.rules, length = PAPER_POOL.length } = given;
  const { exponent = PAPER_POOL.exponent, reading = PAPER_POOL.reading } = given;
  const options = { pool, rules: [...rules], length, exponent, reading };
  if (POOL_NAMES.includes(pool)) return options;
  if (!existsSync(pool)) {
    throw new InputError(
      `no pool is named "${pool}"; give ${POOL_NAMES.join(", ")} or the heuristics.json of evolve`,
    );
  }
  for (const name of ["rules", "length", "reading"] as const) {
    if (`${options[name]}` !== `${PAPER_POOL[name]}`)
      warn(`the option ${name} is ignored in a pool of formulas`);
  }
  return { ...PAPER_POOL, pool: basename(pool), exponent, formulas: readFormulaSet(pool) };
}

export interface HeuristicPool {
  readonly names: readonly string[];
  /** Fills the scores that are given, or else new ones. */
  score(problem: Problem, scores?: Scores): Scores;
}

/** The names of a pool's heuristics. It refuses options that make no pool. */
export function poolNames(options: PoolOptions): string[] {
  checkPool(options);
  if (options.formulas) return options.formulas.members.map(({ name }) => name);
  return [...sequenceNames(options.rules, options.length), ...extrasOf(options)];
}

/** The pool that the options describe, followed by the user's own heuristics. */
export function createPool(options: PoolOptions, own: readonly Heuristic[] = []): HeuristicPool {
  const names = [...poolNames(options), ...own.map(({ name }) => name)];
  const twice = own.find(({ name }) => names.indexOf(name) !== names.lastIndexOf(name));
  if (twice) throw new InputError(`two heuristics are named "${twice.name}"`);

  const blank = (): Scores => ({
    fitness: new Float64Array(names.length),
    bins: new Uint32Array(names.length),
  });

  const scoreSequences = options.formulas ? undefined : sequenceScorer(options);
  const heuristics = [...(options.formulas ? heuristicsOf(options.formulas) : []), ...own];

  function score(problem: Problem, scores = blank()): Scores {
    scoreSequences?.(problem, scores);
    const others = [
      ...extrasOf(options).map((name) => runExtended(name, problem).loads().slice()),
      ...heuristics.map((heuristic) => runHeuristic(heuristic, problem).loads),
    ];
    for (const [index, loads] of others.entries()) {
      const column = names.length - others.length + index;
      scores.fitness[column] = fitness(loads, problem.capacity, options.exponent);
      scores.bins[column] = loads.length;
    }
    return scores;
  }
  return { names, score };
}

function extrasOf({ pool, formulas }: PoolOptions): readonly string[] {
  return pool === "extended" && !formulas ? EXTENDED_NAMES : [];
}

function checkPool({ pool, formulas, rules, length, exponent, reading }: PoolOptions): void {
  if (!formulas) checkChoice("pool", pool, POOL_NAMES);
  checkChoice("reading", reading, READINGS);
  for (const rule of rules) checkChoice("rule", rule, RULE_NAMES);
  if (rules.length === 0 || new Set(rules).size < rules.length) {
    throw new InputError("a pool needs at least one rule, and each rule only once");
  }
  checkExponent(exponent);
  checkLimit("heuristics in a pool", rules.length ** length || 0);
  if (!Number.isInteger(length) || length < 1 || length > LONGEST_SEQUENCE) {
    throw new InputError(`the length is ${length}; it must be a whole number from 1 to ${LONGEST_SEQUENCE}`);
  }
}
