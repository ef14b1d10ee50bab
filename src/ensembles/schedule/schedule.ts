// A schedule says which solvers each core runs, in what order and for how long. It is plain data.
import { InputError } from "../../core/errors.js";
import { type Matrix, valuesOf } from "../../matrix/matrix.js";
import { DEFAULT_PAR } from "../../matrix/read-options.js";
import { mapValues, type Outcomes } from "../means.js";

/** One solver's turn on a core. */
export interface Slice {
  readonly algorithm: string;
  /** In the table's unit of time. */
  readonly seconds: number;
}

/** For each core, its slices in the order in which they run. No algorithm appears twice. */
export type Schedule = readonly (readonly Slice[])[];

/** How long each run takes. A run that failed takes for ever. */
export interface RunTimes extends Matrix {
  readonly cutoff: number;
  /** What an instance costs if no slice finishes it. */
  readonly penalty: number;
}

export function runTimesOf(table: Outcomes): RunTimes {
  const { cutoff, par, failed, minimise, words } = table;
  if (cutoff === undefined || !(cutoff > 0 && Number.isFinite(cutoff)) || !minimise) {
    throw new InputError(
      "a schedule shares out a time limit, so it needs a table of times and their --cutoff",
    );
  }
  // A table names its own penalty in its measure, as in "PAR2 runtime".
  const factor = Number(/^PAR(\d[\d.]*)/i.exec(words?.measure ?? "")?.[1] ?? par ?? DEFAULT_PAR);
  const times = mapValues(table, (time, _, cell = 0) => (failed?.[cell] ? Infinity : Math.max(time, 0)));
  return { ...times, cutoff, penalty: factor * cutoff };
}

/**
 * The table with every failed run at the full penalty, as a schedule counts it. The table's own value is lower where
 * only some repetitions failed, or a run had a lower limit. That would favour whatever the schedule is set beside.
 */
export function withFullPenalties<Times extends Outcomes>(table: Times): Times {
  const { values, cutoff, penalty } = runTimesOf(table);
  return { ...table, values: values.map((time) => (time > cutoff ? penalty : time)) };
}

/** The schedule that gives each of these solvers a core to itself. */
export function oneToACore({ algorithms, cutoff }: RunTimes, solvers: readonly number[]): Schedule {
  return solvers.map((solver) => [{ algorithm: algorithms[solver], seconds: cutoff }]);
}

/** Every slice with its core, counted from 1, and the time at which it starts. */
export function timeline(schedule: Schedule): (Slice & { core: number; start: number })[] {
  return schedule.flatMap((slices, core) => {
    let end = 0;
    return slices.map((slice) => {
      const start = end;
      end += slice.seconds;
      return { ...slice, core: core + 1, start };
    });
  });
}

/**
 * When each slice finishes each instance, with the slices before it counted in full. The first to finish wins,
 * so a schedule scores as the ensemble of all the rows of this matrix.
 */
export function finishTimes(runs: RunTimes, schedule: Schedule): Outcomes {
  const [slices, { instances, penalty }] = [timeline(schedule), runs];
  const values = new Float64Array(slices.length * instances.length).fill(penalty);
  const failed = new Uint8Array(values.length).fill(1);
  for (const [place, { algorithm, start, seconds }] of slices.entries()) {
    valuesOf(runs, runs.algorithms.indexOf(algorithm)).forEach((time, instance) => {
      if (time > seconds) return;
      values[place * instances.length + instance] = start + time;
      failed[place * instances.length + instance] = 0;
    });
  }
  return { algorithms: slices.map(({ algorithm }) => algorithm), instances, values, failed, minimise: true };
}
