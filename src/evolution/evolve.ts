// Runs the search on bin packing, and measures what it finds beside baselines.
import { availableParallelism } from "node:os";
import { checkChoice, InputError } from "../core/errors.js";
import { checkOptions, type OptionTypes, warnerOf } from "../core/options.js";
import type { Progress, Warn } from "../core/progress.js";
import { randomStream } from "../core/random.js";
import { mean, meanOn } from "../ensembles/means.js";
import { checkedInstances } from "../evaluation/evaluate.js";
import { shuffled } from "../experiments/sampling.js";
import { formulaText } from "../formulas/formula.js";
import { type FormulaSet, heuristicsOf } from "../formulas/formula-set.js";
import { termNames } from "../formulas/terms.js";
import type { Instance } from "../instances/instance.js";
import type { Suite } from "../instances/suite.js";
import type { Heuristic } from "../packing/heuristic.js";
import { offlineBaselines, onlineBaselines } from "./baselines.js";
import { startScorer } from "./scoring.js";
import { type Generation, type Individual, type SearchOptions, search, type Training } from "./search.js";
import { bestValues, SURVIVAL_METRICS } from "./selection.js";

export interface EvolveOptions extends Partial<SearchOptions> {
  /** Whether items come in order, and each is placed for good. */
  readonly online?: boolean;
  /** The instances to hold out. */
  readonly test?: readonly Instance[] | Suite;
  /** Without `test`, the share of the instances to train on. The rest are held out. */
  readonly train?: number;
  readonly threads?: number;
  readonly progress?: Progress;
  /** Ends the search early. The result is then the best set so far, if there is one yet. */
  readonly signal?: AbortSignal;
  readonly warn?: Warn;
}

const OPTION_TYPES: OptionTypes<EvolveOptions> = {
  size: ["number", "string"],
  metric: "string",
  evaluations: "number",
  seed: "number",
  online: "boolean",
  test: ["array", "object"],
  train: "number",
  threads: "number",
  progress: "function",
  signal: "object",
  warn: "function",
};

export const DEFAULTS = { size: 10, metric: "gain", seed: 1, online: false, train: 0.5 } as const;

/** An offline formula takes longer to score, and fewer are needed. */
export const DEFAULT_EVALUATIONS = { offline: 5000, online: 40_000 };

/** Scoring a set on the held-out instances takes time, so it is done only when the work has grown by this factor. */
const HISTORY_GROWTH = 1.5;

/** Means over instances of the best member's fitness or, online, of its excess over the lower bound. */
export interface SetScore {
  readonly train: number;
  /** Left out if no instance was held out. */
  readonly test?: number;
}

export interface Evolution extends FormulaSet {
  /** The members, for `pack` and `evaluate`. */
  readonly heuristics: readonly Heuristic[];
  readonly instances: { readonly train: number; readonly test: number };
  /** How many formulas were tried. */
  readonly evaluations: number;
  readonly score: SetScore;
  readonly baselines: readonly (SetScore & { readonly name: string })[];
  /** How the set did as the search went on. */
  readonly history: readonly (SetScore & { readonly evaluations: number; readonly size: number })[];
}

/**
 * Evolves a set of packing heuristics that complement each other. It writes nothing.
 *
 * @returns The members' formulas, and the set's score beside baselines. The same seed gives the same result.
 * @throws {InputError} If an instance or an option is not valid.
 * @example
 * const { members, score } = await evolve(generatedSuite(), { size: 3, evaluations: 500 });
 */
export async function evolve(
  given: readonly Instance[] | Suite,
  options?: EvolveOptions,
): Promise<Evolution> {
  const checked = checkOptions(options, OPTION_TYPES);
  const usual = DEFAULT_EVALUATIONS[checked.online ? "online" : "offline"];
  const settings = { ...DEFAULTS, evaluations: usual, threads: availableParallelism(), ...checked };
  checkSettings(settings);
  const { online, progress, signal } = settings;
  const [training, heldOut] = split(checkedInstances(given), settings);
  const instances = [...training, ...heldOut];
  const [train, test] = [[...training.keys()], heldOut.map((_, index) => training.length + index)];
  const scoreOf = (values: Float64Array): SetScore => {
    const on = (part: number[]): number => (online ? -1 - meanOn(values, part) : meanOn(values, part));
    return { train: on(train), ...(test.length > 0 && { test: on(test) }) };
  };

  const scorer = await startScorer(instances, settings);
  try {
    progress?.(0, settings.evaluations, "baselines");
    const baselines = await (online
      ? onlineBaselines(scorer, [...train, ...test], signal)
      : offlineBaselines(instances, train, settings));

    const history: Evolution["history"][number][] = [];
    const allValues = new WeakMap<Individual, Float64Array>();
    async function record({ evaluations, set }: Generation): Promise<void> {
      const newcomers = set.filter((member) => !allValues.has(member));
      const formulas = newcomers.map(({ formula }) => formula);
      for (const [index, row] of (await scorer.score(formulas, test)).entries()) {
        allValues.set(newcomers[index], Float64Array.from([...newcomers[index].values, ...row]));
      }
      const best = bestValues(set.map((member) => allValues.get(member) as Float64Array));
      history.push({ evaluations, size: set.length, ...scoreOf(best) });
    }

    // The held-out instances come last, so the indices that the search is given never reach them.
    const score: Training["score"] = (formulas, sample) => scorer.score(formulas, sample, signal);
    const generations = search({ instances: train.length, terms: termNames(online), score }, settings);
    let latest: Generation | undefined;
    try {
      for await (latest of generations) {
        progress?.(latest.evaluations, settings.evaluations);
        if (latest.evaluations >= HISTORY_GROWTH * (history.at(-1)?.evaluations ?? 0)) await record(latest);
      }
    } catch (error) {
      if (!signal?.aborted || !latest) throw error;
    }
    const last = latest as Generation;
    if (history.at(-1)?.evaluations !== last.evaluations) await record(last);

    const members = last.set
      .toSorted((a, b) => mean(b.values) - mean(a.values))
      .map(({ formula }, index) => ({ name: `evolved${index + 1}`, formula: formulaText(formula) }));
    const { evaluations, size: _, ...lastScore } = history[history.length - 1];
    return {
      online,
      members,
      heuristics: heuristicsOf({ online, members }),
      instances: { train: train.length, test: test.length },
      evaluations,
      score: lastScore,
      baselines: Object.entries(baselines).map(([name, values]) => ({ name, ...scoreOf(values) })),
      history,
    };
  } finally {
    await scorer.stop();
  }
}

type EvolveSettings = EvolveOptions & SearchOptions & { readonly train: number; readonly threads: number };

function checkSettings({ size, metric, evaluations, threads, train }: EvolveSettings): void {
  checkChoice("metric", metric, SURVIVAL_METRICS);
  for (const [name, value] of Object.entries({ size: size === "auto" ? 1 : size, evaluations, threads })) {
    if (Number.isSafeInteger(value) && value > 0) continue;
    throw new InputError(`${name} is ${value}; it must be a whole number above 0`);
  }
  if (!(train > 0 && train <= 1)) throw new InputError(`train is ${train}; it must be above 0 and at most 1`);
}

/** The training instances and the held-out ones. */
function split(instances: Instance[], settings: EvolveSettings): [Instance[], Instance[]] {
  if (settings.test) {
    const contentOf = ({ capacity, sizes }: Instance): string => `${capacity} ${sizes}`;
    const [test, known] = [checkedInstances(settings.test), new Set(instances.map(contentOf))];
    const repeat = test.find((instance) => known.has(contentOf(instance)));
    if (repeat) warnerOf(settings)(`the held-out ${repeat.name} is also a training instance`);
    return [instances, test];
  }
  const count = Math.max(1, Math.round(settings.train * instances.length));
  const drawn = new Set(shuffled(instances.length, randomStream(settings.seed, "split")).slice(0, count));
  const part = (isDrawn: boolean): Instance[] => instances.filter((_, i) => drawn.has(i) === isDrawn);
  return [part(true), part(false)];
}
