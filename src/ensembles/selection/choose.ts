import { diverseMethod, type OwnDistance } from "../diverse.js";
import { OPTIMALITY_GAP } from "../exact/incumbent.js";
import { Regrets } from "../exact/regrets.js";
import { type Deadline, runSearch, Search } from "../exact/search.js";
import { greedyByGain } from "../gain.js";
import { bestSingle, elite, mean, type Outcomes, onAlgorithms, oracle } from "../means.js";
import { ALL_METRICS, type MetricName } from "../metrics.js";
import { finishTimes, oneToACore, type RunTimes, type Schedule } from "../schedule/schedule.js";
import { searchSchedule } from "../schedule/search.js";
import type { Scoring } from "../scoring.js";
import type { WinOptions } from "../wins.js";

export type MethodName = "exact" | "gain" | "elite" | MetricName;

/** How members are chosen. A metric or a distance of the user's own means the paper's Algorithm 1. */
export type Method = MethodName | OwnDistance;

export const METHOD_NAMES: readonly MethodName[] = ["exact", "gain", "elite", ...ALL_METRICS];

/** The algorithms to choose from, and how they are judged. Only the metrics use `matrix`; scores use the terms. */
export interface Candidates {
  readonly matrix: Outcomes;
  readonly scoring: Pick<Scoring, "terms" | "fromMean" | "partOfLoss">;
  readonly rule: WinOptions;
  /** Given if the goal is a schedule. */
  readonly runs?: RunTimes;
}

/**
 * Either a size, or the share of the gap from the best single algorithm to the oracle that is to be closed.
 * The size of a schedule is its number of cores.
 */
export type SizeGoal = { readonly size: number } | { readonly target: number };

export interface Chosen {
  readonly members: readonly number[];
  readonly schedule?: Schedule;
  /** For a schedule: whether the deadline cut its search short. */
  readonly stopped?: boolean;
  /** No ensemble of their size is nearer to the oracle than this, summed over the instances. */
  readonly leastRegret: number;
  readonly optimal: boolean;
  /** For a target: whether it is proved that no smaller ensemble reaches it. */
  readonly smallest?: boolean;
}

/** The part of the time that may go to finding the smallest size. The rest finds the best ensemble of it. */
const TIME_FOR_SIZE = 0.8;

/** Most targets need fewer members than this, so it is the first size to be built for one. */
const FIRST_SIZE_TRIED = 32;

export async function chooseMembers(
  pool: Candidates,
  goal: SizeGoal,
  method: Method,
  deadline: Deadline,
): Promise<Chosen> {
  if (pool.runs && "size" in goal) return chooseSchedule(pool, pool.runs, goal.size, deadline);
  const { terms, partOfLoss } = pool.scoring;
  const [regrets, build] = [new Regrets(terms), stepwise(pool, method)];
  const finish = async (members: readonly number[]): Promise<Chosen> => {
    if (method !== "exact" || members.length === 1) return withoutSearch(pool, regrets, members);
    const search = new Search(regrets, members);
    await runSearch(search, deadline);
    const { bound, incumbent } = search;
    return {
      members: inOrderOfGain(pool, incumbent.members),
      leastRegret: bound,
      optimal: bound === incumbent.regret,
    };
  };
  if ("size" in goal) return finish(build(goal.size));

  const count = terms.instances.length;
  const gap = regrets.total([bestSingle(terms)]) / count;
  const allowed = count * partOfLoss(mean(oracle(terms)), gap, 1 - goal.target) * (1 + OPTIMALITY_GAP);
  const built = buildUntil(build, regrets, allowed);
  const { members, smallest } =
    method === "exact"
      ? await shrink(regrets, built, allowed, { ...deadline, seconds: TIME_FOR_SIZE * deadline.seconds })
      : { members: built, smallest: built.length === 1 || (built.length === 2 && gap * count > allowed) };
  return { ...(await finish(members)), smallest };
}

/** The only bound on a schedule is the oracle. */
async function chooseSchedule(
  { matrix }: Candidates,
  runs: RunTimes,
  cores: number,
  deadline: Deadline,
): Promise<Chosen> {
  const { schedule, stopped } = await searchSchedule(runs, greedyByGain(matrix, cores), deadline);
  const members = schedule.flat().map(({ algorithm }) => matrix.algorithms.indexOf(algorithm));
  const optimal = mean(oracle(finishTimes(runs, schedule))) <= mean(oracle(matrix));
  return { members, schedule, stopped, leastRegret: 0, optimal };
}

/**
 * A matrix of the members alone, in which an instance gets the best of their values. In a schedule, these are
 * the times at which their slices finish it. Members without one have a core each.
 */
export function memberTerms(
  { scoring, runs }: Pick<Candidates, "scoring" | "runs">,
  { members, schedule }: Pick<Chosen, "members" | "schedule">,
): Outcomes {
  return runs
    ? finishTimes(runs, schedule ?? oneToACore(runs, members))
    : onAlgorithms(scoring.terms, members);
}

/** Builds an ensemble of any size, one member at a time. For `exact`, this is where the search starts. */
function stepwise(
  { matrix, scoring: { terms }, rule }: Candidates,
  method: Method,
): (size: number) => number[] {
  if (method === "exact" || method === "gain") return (size) => greedyByGain(terms, size);
  if (method === "elite") return (size) => elite(terms, size);
  const diversify = diverseMethod(matrix, method, rule);
  return (size) => diversify([...matrix.instances.keys()], bestSingle(terms), size);
}

/** At size 1 the best single algorithm is the bound. Beyond that, only the oracle is. */
function withoutSearch({ scoring }: Candidates, regrets: Regrets, members: readonly number[]): Chosen {
  const leastRegret = members.length === 1 ? regrets.total([bestSingle(scoring.terms)]) : 0;
  return { members, leastRegret, optimal: regrets.total(members) <= leastRegret };
}

/** The members in the order that helps soonest: each adds the most to those before it. */
function inOrderOfGain({ scoring }: Candidates, members: readonly number[]): number[] {
  const sorted = members.toSorted((a, b) => a - b);
  return greedyByGain(onAlgorithms(scoring.terms, sorted), sorted.length).map((place) => sorted[place]);
}

/** The fewest members, in the method's order, that leave no more regret than is allowed. The whole pool leaves none. */
function buildUntil(build: (size: number) => number[], regrets: Regrets, allowed: number): number[] {
  for (let size = FIRST_SIZE_TRIED; ; size *= 4) {
    const members = build(Math.min(size, regrets.algorithms));
    if (regrets.total(members) > allowed) continue;
    let [tooFew, enough] = [0, members.length];
    while (enough - tooFew > 1) {
      const middle = (tooFew + enough) >>> 1;
      if (regrets.total(members.slice(0, middle)) <= allowed) enough = middle;
      else tooFew = middle;
    }
    return members.slice(0, enough);
  }
}

/** Tries one member fewer each time, until a search shows that too few are left, or runs out of time. */
async function shrink(regrets: Regrets, built: readonly number[], allowed: number, deadline: Deadline) {
  let members = built;
  while (members.length > 2) {
    const search = new Search(regrets, members.slice(0, -1));
    await runSearch(search, deadline, () => search.incumbent.regret <= allowed || search.bound > allowed);
    if (search.incumbent.regret > allowed) return { members, smallest: search.bound > allowed };
    members = search.incumbent.members;
  }
  return { members, smallest: true };
}
