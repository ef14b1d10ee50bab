// Runs the search on bin packing, and measures what it finds beside baselines.

import {
  type Domain,
  names,
  numbers,
  ON_OR_OFF,
  type OptionsOf,
  resolveOptions,
  SEED,
  THREADS,
  wholeNumbers,
} from "../core/declared-options.js";
import { checkOptions, warnerOf } from "../core/options.js";
import type { Progress, Warn } from "../core/progress.js";
import { HOOKS } from "../core/progress.js";
import { randomStream } from "../core/random.js";
import { mean, meanOn } from "../ensembles/means.js";
import { checkedInstances, checkSignal } from "../evaluation/evaluate.js";
import { shuffled } from "../experiments/sampling.js";
import { formulaText } from "../formulas/formula.js";
import { type FormulaSet, heuristicsOf } from "../formulas/formula-set.js";
import { termsToBreed } from "../formulas/terms.js";
import type { Instance } from "../instances/instance.js";
import type { Suite } from "../instances/suite.js";
import type { Heuristic } from "../packing/heuristic.js";
import { offlineBaselines, onlineBaselines } from "./baselines.js";
import { startScorer } from "./scoring.js";
import { type Generation, type Individual, search, type Training } from "./search.js";
import { bestValues, type SetSize, SURVIVAL_METRICS } from "./selection.js";

/** An offline formula takes longer to score, and fewer are needed. */
const EVALUATIONS = { offline: 5000, online: 40_000 };

const COUNTS = wholeNumbers(1);

const SIZES: Domain<SetSize> = {
  types: ["number", "string"],
  expected: `${COUNTS.expected}, or auto`,
  fromText: (text) => (text === "auto" ? text : COUNTS.fromText(text)),
  accept: (value) => (value === "auto" ? value : COUNTS.accept(value)),
};

export const EVOLVE_OPTIONS = {
  online: { help: "items come in file order, and each is placed for good", takes: ON_OR_OFF },
  size: {
    argument: "<k>",
    help: "members of the set; auto keeps all that beat the others on some instance",
    takes: SIZES,
    default: 10,
  },
  metric: {
    argument: "<name>",
    help: `what keeps a formula in the population: ${SURVIVAL_METRICS.join(", ")}`,
    takes: names(SURVIVAL_METRICS),
    default: "gain" as const,
  },
  evaluations: {
    argument: "<n>",
    help: `how many formulas to try (default: ${EVALUATIONS.offline}, or ${EVALUATIONS.online} online)`,
    takes: COUNTS,
  },
  train: {
    argument: "<share>",
    help: "without --test, the share of the instances to train on",
    takes: numbers("a share above 0 and at most 1", (share) => share > 0 && share <= 1),
    default: 0.5,
    conflicts: ["test"],
  },
};

const ALL_OPTIONS = { ...EVOLVE_OPTIONS, seed: SEED, threads: THREADS };

export interface EvolveOptions extends OptionsOf<typeof ALL_OPTIONS> {
  /** The instances to hold out. Without them, the share `train` is drawn to train on, and the rest are held out. */
  readonly test?: readonly Instance[] | Suite;
  readonly progress?: Progress;
  /** Ends the search early. The result is then the best set so far, if there is one yet. */
  readonly signal?: AbortSignal;
  readonly warn?: Warn;
}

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
  const checked = checkOptions(options, { ...ALL_OPTIONS, ...HOOKS, test: ["array", "object"] });
  const { online = false, progress, signal } = checked;
  const usual = EVALUATIONS[online ? "online" : "offline"];
  const settings = resolveOptions({ evaluations: usual, ...checked, online }, ALL_OPTIONS);
  checkSignal(signal);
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
    const generations = search({ instances: train.length, terms: termsToBreed(online), score }, settings);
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

/** The training instances and the held-out ones. */
function split(
  instances: Instance[],
  settings: EvolveOptions & { train: number; seed: number },
): [Instance[], Instance[]] {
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
