import { InputError } from "../core/errors.js";
import type { Problem } from "../instances/instance.js";
import { EXTENDED_NAMES, runExtended } from "./extended.js";
import { type Packed, runSequence } from "./kernel.js";
import { isRuleName, LONGEST_SEQUENCE, type Reading, RULES } from "./rules.js";

/** A way to pack. It sees only a capacity and sizes, never an instance's name or optimum. */
export interface Heuristic {
  readonly name: string;
  /** Returns each bin's items, as indices into `problem.sizes`. */
  pack(problem: Problem): number[][];
}

/** A built-in heuristic or the user's own, ready to run. */
export interface Runnable {
  readonly name: string;
  run(problem: Problem): Packed;
}

/** Takes the name of a built-in heuristic, or the user's own. */
export function runnable(heuristic: string | Heuristic, reading: Reading): Runnable {
  if (typeof heuristic === "string") return builtIn(heuristic, reading);
  if (typeof heuristic?.pack !== "function") {
    throw new InputError(
      "each of the heuristics must be a name, or an object with a name and a pack function",
    );
  }
  const { name } = heuristic;
  function run(problem: Problem): Packed {
    const bins = (heuristic as Heuristic).pack({ capacity: problem.capacity, sizes: [...problem.sizes] });
    return { loads: checkedLoads(name, bins, problem), bins: () => bins };
  }
  return { name, run };
}

function builtIn(name: string, reading: Reading): Runnable {
  if (EXTENDED_NAMES.includes(name)) return { name, run: (problem) => runExtended(name, problem) };
  const sequence = name.split("-");
  if (sequence.length > LONGEST_SEQUENCE || !sequence.every(isRuleName)) {
    const advice = `join rules as in bestof2-bestof5-best1, or take one of ${EXTENDED_NAMES.join(", ")}`;
    throw new InputError(`no heuristic is named "${name}"; ${advice}`);
  }
  const rules = sequence.map((rule) => RULES[rule]);
  return { name, run: (problem) => runSequence(problem, rules, reading) };
}

/** Each bin's load. It makes sure that the heuristic packed every item once and overfilled no bin. */
export function checkedLoads(name: string, bins: number[][], { capacity, sizes }: Problem): Float64Array {
  const fault = (cause: string): InputError => new InputError(`the heuristic "${name}" ${cause}`);
  if (!Array.isArray(bins) || !bins.every(Array.isArray)) throw fault("must return an array of bins");

  const timesPacked = new Uint32Array(sizes.length);
  const loads = bins.map((bin) => {
    let load = 0;
    for (const item of bin) {
      if (!Number.isInteger(item) || sizes[item] === undefined)
        throw fault(`packed item ${item}, which does not exist`);
      timesPacked[item]++;
      load += sizes[item];
    }
    if (load > capacity) throw fault(`put ${load} into a bin of capacity ${capacity}`);
    return load;
  });
  const amiss = timesPacked.findIndex((times) => times !== 1);
  if (amiss >= 0) throw fault(`packed item ${amiss} ${timesPacked[amiss]} times`);
  return Float64Array.from(loads);
}
