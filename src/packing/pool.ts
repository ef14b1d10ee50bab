// A pool is the heuristics that an evaluation runs: sequences of rules, more built-in ones, or evolved formulas.
import { existsSync } from "node:fs";
import { basename } from "node:path";
import {
  lists,
  names,
  numbers,
  type OptionsOf,
  PATHS,
  resolveOptions,
  wholeNumbers,
} from "../core/declared-options.js";
import { checkChoice, InputError } from "../core/errors.js";
import { checkLimit } from "../core/limits.js";
import type { Warn } from "../core/progress.js";
import { type FormulaSet, heuristicsOf, readFormulaSet } from "../formulas/formula-set.js";
import type { Problem } from "../instances/instance.js";
import { EXTENDED_NAMES } from "./extended.js";
import { fitness, type Scores } from "./fitness.js";
import { type Heuristic, runnable } from "./heuristic.js";
import { runAllSequences } from "./kernel.js";
import { LONGEST_SEQUENCE, READINGS, RULE_NAMES, RULES, type RuleName } from "./rules.js";

const POOL_NAMES = ["paper", "extended"];

export const POOL_OPTIONS = {
  pool: {
    argument: "<name>",
    help: "paper, extended, or a heuristics.json from evolve",
    takes: PATHS,
    default: "paper",
  },
  rules: {
    argument: "<list>",
    help: "the rules to combine",
    takes: lists(names(RULE_NAMES)),
    default: RULE_NAMES,
  },
  length: {
    argument: "<n>",
    help: "rules in a heuristic",
    takes: wholeNumbers(1, LONGEST_SEQUENCE),
    default: 3,
  },
  exponent: {
    argument: "<k>",
    help: "power of each bin's fill in the fitness",
    // Beyond 20, the largest capacity to that power is too large for a double.
    takes: numbers("a number above 0 and at most 20", (k) => k > 0 && k <= 20),
    default: 2,
  },
  reading: {
    argument: "<name>",
    help: `what follows a failed rule: ${READINGS.join(", ")}`,
    takes: names(READINGS),
    default: "literal",
  },
} as const;

/** All that decides a pool's results. It is plain data, so it can go to a thread, a queue or a manifest. */
export interface PoolOptions extends Required<OptionsOf<typeof POOL_OPTIONS>> {
  /** If `pool` names a `heuristics.json`, this is what it holds. These formulas are then the whole pool. */
  readonly formulas?: FormulaSet;
}

export const PAPER_POOL: PoolOptions = resolveOptions<Partial<PoolOptions>, typeof POOL_OPTIONS>(
  {},
  POOL_OPTIONS,
);

/** Checks the options of a pool, fills in the defaults, reads the file if `pool` is one, and drops all other keys. */
export function poolOptionsOf(given: Partial<PoolOptions>, warn: Warn): PoolOptions {
  const { pool, rules, length, exponent, reading } = resolveOptions(given, POOL_OPTIONS);
  const options = { pool, rules, length, exponent, reading };
  if (POOL_NAMES.includes(pool)) return options;
  if (!existsSync(pool)) throw new InputError(`no pool is named "${pool}"; give ${POOL_OPTIONS.pool.help}`);
  for (const name of ["rules", "length", "reading"] as const) {
    if (`${options[name]}` !== `${PAPER_POOL[name]}`)
      warn(`the option ${name} is ignored in a pool of formulas`);
  }
  return { ...PAPER_POOL, pool: basename(pool), exponent, formulas: readFormulaSet(pool) };
}

/** The names of a pool's heuristics. The options are checked, as they may come from a shard or a queue. */
export function poolNames(options: PoolOptions): string[] {
  const { pool, rules, length, formulas } = resolveOptions(options, POOL_OPTIONS);
  if (formulas) return formulas.members.map(({ name }) => name);
  checkChoice("pool", pool, POOL_NAMES);
  checkLimit("heuristics in a pool", rules.length ** length);
  return [...sequenceNames(rules, length), ...(pool === "extended" ? EXTENDED_NAMES : [])];
}

/** The first rule changes slowest. */
function sequenceNames(rules: readonly RuleName[], length: number): string[] {
  if (length === 1) return [...rules];
  const rests = sequenceNames(rules, length - 1);
  return rules.flatMap((rule) => rests.map((rest) => `${rule}-${rest}`));
}

export interface HeuristicPool {
  readonly names: readonly string[];
  /** Fills the scores that are given, or else new ones. */
  score(problem: Problem, scores?: Scores): Scores;
}

/** The pool that the options describe, followed by the user's own heuristics. */
export function createPool(options: PoolOptions, own: readonly Heuristic[] = []): HeuristicPool {
  const { formulas, length, exponent, reading } = options;
  const listed = poolNames(options);
  const sequences = { ...options, rules: options.rules.map((rule) => RULES[rule]) };
  // The kernel runs all the sequences at once. The others run one by one.
  const together = formulas ? 0 : sequences.rules.length ** length;
  const others = [...(formulas ? heuristicsOf(formulas) : listed.slice(together)), ...own].map((heuristic) =>
    runnable(heuristic, reading),
  );
  const names = [...listed.slice(0, together), ...others.map(({ name }) => name)];
  for (const { name } of others) {
    if (typeof name !== "string") throw new InputError("each of the heuristics must have a name");
    if (names.indexOf(name) !== names.lastIndexOf(name))
      throw new InputError(`two heuristics are named "${name}"`);
  }

  const blank = (): Scores => ({
    fitness: new Float64Array(names.length),
    bins: new Uint32Array(names.length),
  });
  function score(problem: Problem, scores = blank()): Scores {
    if (together > 0) runAllSequences(problem, sequences, scores);
    for (const [index, { run }] of others.entries()) {
      const { loads } = run(problem);
      scores.fitness[together + index] = fitness(loads, problem.capacity, exponent);
      scores.bins[together + index] = loads.length;
    }
    return scores;
  }
  return { names, score };
}
