// Chooses a schedule that does well on instances that it has not seen.
//
// A schedule that fits the table exactly ends each slice just after one of the table's runs, and then misses
// similar runs that take a little longer. So this search treats every time as uncertain: a run of time t has
// the chance 1 / (1 + (t/s)³) of finishing in a slice of length s. It maximises the expected saving on the penalty.
import { setImmediate } from "node:timers/promises";
import { valuesOf } from "../../matrix/matrix.js";
import { type Deadline, isOver } from "../exact/search.js";
import { oracle, sum } from "../means.js";
import { finishTimes, oneToACore, type RunTimes, type Schedule, type Slice } from "./schedule.js";

/** The shares of a core that a step may give to a solver. A finer grid would only fit the table's noise. */
const SHARES = [0, 0.001, 0.003, 0.01, 0.02, 0.05, 0.1, 0.2, 0.3, 0.5, 0.7, 1];

/**
 * A step is taken only if it saves `penalties` penalties, or `perInstance` of one for each instance if that is more.
 * Where hardly any run fails no step could save so much, so `shareOfGap` of the gap to the oracle is enough too.
 */
const LEAST_SAVING = { penalties: 0.3, perInstance: 0.0005, shareOfGap: 0.05 };

/** A saving below this share of the total may be a mere rounding error. */
const ROUNDING = 1e-12;

/** A slice as the search sees it: an algorithm's number, and its share of the core. */
interface Turn {
  readonly solver: number;
  readonly share: number;
}

/** Each core's turns, shortest first. Their shares add up to 1. */
type Draft = readonly (readonly Turn[])[];

/** Holds the place of a solver that is yet to be chosen. */
const VACANT = -1;

/**
 * Adds one core at a time, and after each takes the best step for as long as one is worth taking.
 * `baseline` has a solver for each core, the best single one first. It is the answer if no schedule beats it.
 */
export async function searchSchedule(
  runs: RunTimes,
  baseline: readonly number[],
  deadline: Deadline,
): Promise<{ schedule: Schedule; stopped: boolean }> {
  const savings = new Savings(runs);
  const alone = (solver: number): Turn[] => [{ solver, share: 1 }];
  const most = savings.total([...runs.algorithms.keys()].map(alone));
  const least = Math.min(
    Math.max(LEAST_SAVING.penalties, LEAST_SAVING.perInstance * runs.instances.length),
    LEAST_SAVING.shareOfGap * (most - savings.total([alone(baseline[0])])),
  );

  let [draft, stopped]: [Draft, boolean] = [[], false];
  for (const core of baseline.keys()) {
    let next = bestStep([...draft, []], savings, -1, [core], [1]);
    while (next) {
      draft = next;
      await setImmediate(); // This lets Ctrl-C through.
      const toBeat = savings.total(draft) + Math.max(least, ROUNDING * most);
      if (toBeat >= most) break;
      stopped = isOver(deadline);
      next = stopped ? undefined : bestStep(draft, savings, toBeat, [...draft.keys()], SHARES);
    }
  }
  const [plain, found] = [oneToACore(runs, baseline), draft.map((turns) => slicesOf(turns, runs))];
  const cost = (schedule: Schedule): number => sum(oracle(finishTimes(runs, schedule)));
  return { schedule: cost(found) < cost(plain) ? found : plain, stopped };
}

/** The best draft that gives one solver one of the shares of one of the cores, if it saves more than `toBeat`. */
function bestStep(
  draft: Draft,
  savings: Savings,
  toBeat: number,
  cores: readonly number[],
  shares: readonly number[],
): Draft | undefined {
  const used = draft.flat().map(({ solver }) => solver);
  const unused = [...savings.solvers.keys()].filter((solver) => !used.includes(solver));
  let best: Draft | undefined;
  for (const core of cores) {
    for (const share of shares) {
      for (const solver of used) {
        const moved = withTurn(draft, core, { solver, share });
        const saving = moved.some((turns) => turns.length === 0) ? -1 : savings.total(moved);
        if (saving > toBeat) [best, toBeat] = [moved, saving];
      }
      if (share === 0) continue;
      // All newcomers would join the same others, so what those save is worked out once.
      const open = withTurn(draft, core, { solver: VACANT, share });
      const place = open[core].findIndex(({ solver }) => solver === VACANT);
      const start = totalShare(open[core].slice(0, place));
      const byOthers = savings.of(open);
      const base = sum(byOthers);
      for (const solver of unused) {
        const saving =
          base + savings.addedBy({ solver, share: open[core][place].share }, start, byOthers, false);
        if (saving > toBeat) [best, toBeat] = [withTurn(draft, core, { solver, share }), saving];
      }
    }
  }
  return best;
}

/** Takes the solver from wherever it was, gives it the turn, and scales the other turns to fill their cores. */
function withTurn(draft: Draft, core: number, turn: Turn): Draft {
  return draft.map((turns, at) => {
    const others = turns.filter(({ solver }) => solver !== turn.solver);
    const own = at === core ? turn.share : 0;
    if (own > 0 && others.length === 0) return [{ ...turn, share: 1 }];
    const scale = (1 - own) / totalShare(others);
    return [...others.map(({ solver, share }) => ({ solver, share: scale * share })), { ...turn, share: own }]
      .filter(({ share }) => share > 0)
      .sort((a, b) => a.share - b.share);
  });
}

function totalShare(turns: readonly Turn[]): number {
  return turns.reduce((total, { share }) => total + share, 0);
}

/**
 * The share of the penalty that turns are expected to save. An instance offers two savings: one for finishing at
 * all, and one for finishing early. Each goes to the turn that is best at it, so a short slice at the start gets
 * credit for its speed even where a longer one is surer.
 */
class Savings {
  /** For each solver, the instances that it solves, and their times as shares of the cutoff. */
  readonly solvers: { instances: Int32Array; times: Float64Array }[];

  constructor(private readonly runs: RunTimes) {
    this.solvers = runs.algorithms.map((_, solver) => {
      const all = valuesOf(runs, solver);
      const instances = Int32Array.from(all.keys()).filter((instance) => all[instance] <= runs.cutoff);
      return { instances, times: Float64Array.from(instances, (instance) => all[instance] / runs.cutoff) };
    });
  }

  total(draft: Draft): number {
    return sum(this.of(draft));
  }

  /** The two savings on each instance, side by side. */
  of(draft: Draft): Float64Array {
    const saved = new Float64Array(2 * this.runs.instances.length);
    for (const turns of draft) {
      let start = 0;
      for (const turn of turns) {
        if (turn.solver !== VACANT) this.addedBy(turn, start, saved, true);
        start += turn.share;
      }
    }
    return saved;
  }

  /** What a turn adds to what is saved already. With `keep`, it is entered in `saved`. */
  addedBy({ solver, share }: Turn, start: number, saved: Float64Array, keep: boolean): number {
    const { instances, times } = this.solvers[solver];
    const timeCost = this.runs.cutoff / this.runs.penalty;
    let added = 0;
    for (let run = 0; run < times.length; run++) {
      const time = times[run];
      const at = 2 * instances[run];
      const ratio = time / share;
      const chance = 1 / (1 + ratio * ratio * ratio);
      const timeLeft = 1 - start - (time < share ? time : share);
      const surer = positivePart(chance * (1 - timeCost) - saved[at]);
      const sooner = positivePart(chance * timeLeft * timeCost - saved[at + 1]);
      added += surer + sooner;
      if (!keep) continue;
      saved[at] += surer;
      saved[at + 1] += sooner;
    }
    return added;
  }
}

/** The same as `Math.max(value, 0)`, without a branch to mispredict. */
function positivePart(value: number): number {
  return (value + Math.abs(value)) / 2;
}

/** Gives the slices three digits. The last and longest gets the time that is left. */
function slicesOf(turns: readonly Turn[], { algorithms, cutoff }: RunTimes): Slice[] {
  const lengths = turns.slice(0, -1).map(({ share }) => Number((share * cutoff).toPrecision(3)));
  const used = sum(lengths);
  let left = turns.length === 1 ? cutoff : Number((cutoff - used).toPrecision(12));
  // The sum must not pass the cutoff even by a rounding error.
  if (used + left > cutoff) left = Number((0.999 * left).toPrecision(4));
  return turns.map(({ solver }, place) => ({
    algorithm: algorithms[solver],
    seconds: lengths[place] ?? left,
  }));
}
