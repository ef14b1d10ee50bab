// The scores of a pool's sequences. They are gathered here, as a call to the host for each group would be slow.
import { binCount, loads, squares } from "./bins";
import { arrayAt } from "./memory";
import { placeOf, ruleCount } from "./rules";

/** Asks the host for a packing's fitness. That is slower, but exact for any exponent and capacity. */
declare function fitnessOf(loads: StaticArray<f64>, binCount: i32): f64;

/** An entry for each sequence, with the first rule changing slowest. */
export let fitnesses = arrayAt<f64>(0);
export let binCounts = arrayAt<i32>(0);

/** The square of the capacity if the exponent is 2, and otherwise infinity. */
let fullSquare: f64 = 0;

export function blankScores(sequences: i32, capacity: f64, exponent: f64): void {
  fitnesses = new StaticArray<f64>(sequences);
  binCounts = new StaticArray<i32>(sequences);
  fullSquare = exponent === 2 ? capacity * capacity : Infinity;
}

/** Gives the scores of the finished packing to every sequence of the group. */
export function scoreGroup(group: StaticArray<i32>, length: i32): void {
  const perfect = fullSquare * binCount;
  const isExact = perfect <= f64.MAX_SAFE_INTEGER;
  spread(group, length, 0, 0, isExact ? squares / perfect : fitnessOf(loads, binCount));
}

/** A sequence's index has a digit for each rule, in base `ruleCount`. `prefix` holds the digits before this position. */
function spread(group: StaticArray<i32>, length: i32, position: i32, prefix: i32, fitness: f64): void {
  for (let rules = group[position]; rules; rules &= rules - 1) {
    const sequence = prefix * ruleCount + placeOf[ctz(rules)];
    if (position + 1 < length) {
      spread(group, length, position + 1, sequence, fitness);
    } else {
      fitnesses[sequence] = fitness;
      binCounts[sequence] = binCount;
    }
  }
}
