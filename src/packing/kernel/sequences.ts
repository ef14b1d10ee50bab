// Runs every sequence of rules at once.
//
// Sequences that have made the same picks so far travel as one group: a set of rules for each position, standing
// for every combination of them. Where the rules at a position disagree, that set is split in two, and both
// halves are again such groups.
import { binCount, capacity, closeBin, fillFirstFit, put, reopenBins, squares } from "./bins";
import { forgetPicks } from "./picks";
import { chooseItems, chooseLargest, chosen, chosenTotal, fewestOf, impliedBy, mostOf } from "./rules";
import { scoreGroup } from "./scores";
import { smallest } from "./search";
import { itemsLeft, largestFor, SavedStock, sizes } from "./stock";

const MOST_POSITIONS = 32;
export const group = changetype<StaticArray<i32>>(memory.data(4 * MOST_POSITIONS));

/** In the order of the host's `READINGS`. */
export enum Reading {
  Literal,
  Retry,
  Fill,
  Restart,
  Wasteful,
  Empty,
}

let reading = Reading.Literal;
let length = 0;
let isScored = false;
/** A copy of the stock from each point where a group was split, for when its second half runs. */
let forks: SavedStock[] = [];

/** Packs with the sequences in `group`. */
export function packGroup(sequenceLength: i32, sequenceReading: Reading, keepScores: bool): void {
  isScored = keepScores;
  length = sequenceLength;
  reading = sequenceReading;
  forks = [] as SavedStock[];
  forgetPicks();
  packRest(0, 0, 0);
}

/** The packing loop of the method, from a position in the sequence and the load of the open bin. */
function packRest(position: i32, load: i64, depth: i32): void {
  while (itemsLeft > 0) {
    let count = 0;
    if (capacity - load >= smallest[1]) {
      const rules = group[position];
      const rule = ctz(rules);
      count = inline.always(chooseItems(fewestOf[rule], mostOf[rule], capacity - load));
      const unsure = rules & ~impliedBy(rule, count);
      count = orLargest(count, load);
      const dissenting = unsure ? rulesThatDiffer(unsure, count, load) : 0;
      if (dissenting) {
        fork(rules ^ dissenting, position, load, depth);
        return;
      }
    }

    let next = select(0, position + 1, position + 1 === length);
    if (count > 0) {
      const ranks = chosen;
      for (let item = 0; item < count; item++) put(ranks[item]);
      load += chosenTotal;
    } else if (load > 0) {
      closeBin(load);
      load = 0;
      if (reading !== Reading.Literal) next = afterClosing(position, next);
    } else if (reading === Reading.Fill) {
      load = fillFirstFit(0);
    } else {
      // The empty bin counts as used, and the largest item starts another, which only `empty` leaves open.
      const rank = largestFor(capacity);
      closeBin(0);
      put(rank);
      load = sizes[rank];
      if (reading === Reading.Wasteful) {
        closeBin(load);
        load = next = 0;
      }
    }
    position = next;
  }
  if (load > 0) closeBin(load);
  if (isScored) scoreGroup(group, length);
}

/** The position that a new bin starts with. */
function afterClosing(position: i32, next: i32): i32 {
  if (reading === Reading.Retry) return position;
  return reading === Reading.Restart || reading === Reading.Wasteful ? 0 : next;
}

/** Where failing on an empty bin just packs the largest item, that counts as the rule's pick. */
function orLargest(count: i32, load: i64): i32 {
  if (count > 0) return count;
  if (load > 0) return 0;
  const justPacks = reading === Reading.Literal || reading === Reading.Retry || reading === Reading.Restart;
  return justPacks ? chooseLargest() : 0;
}

/** Those of the rules that do not pick `count` items. */
function rulesThatDiffer(rules: i32, count: i32, load: i64): i32 {
  let differing = 0;
  while (rules) {
    const rule = ctz(rules);
    const own = chooseItems(fewestOf[rule], mostOf[rule], capacity - load);
    const alike = rules & impliedBy(rule, own);
    if (orLargest(own, load) !== count) differing |= alike;
    rules ^= alike;
  }
  return differing;
}

/** Finishes the packing twice: with some of the rules at this position, then with the others. */
function fork(some: i32, position: i32, load: i64, depth: i32): void {
  const rules = group[position];
  const earlierCount = binCount;
  const earlierSquares = squares;
  if (depth === forks.length) forks.push(new SavedStock());
  forks[depth].save();

  group[position] = some;
  packRest(position, load, depth + 1);

  forks[depth].restore();
  reopenBins(earlierCount, earlierSquares);
  forgetPicks();
  group[position] = rules ^ some;
  packRest(position, load, depth);

  group[position] = rules;
}
