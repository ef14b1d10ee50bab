// Saves bins by trading items. The three lightest bins are tipped into a pile, and the other bins trade with it,
// up to two items for two, until the pile fits into two bins.
//
// A bin makes the trade that gains it the most value. An item's value starts as its size and grows for every
// round that it spends in the pile, so awkward items end up in bins and easy ones in the pile. That keeps the
// search moving with no randomness. Work is counted in steps, never by the clock.
import { capacity, packed } from "./bins";
import { LinkedBins, NONE } from "./layout";
import { arrayAt } from "./memory";
import { Subset, Subsets } from "./subsets";

const STEPS = 100_000;
const STEPS_PER_ITEM = 150;
const STEPS_PER_SPLIT = 300;
/** Gathering the waste, after the bins are settled, gets the steps divided by this. */
const GATHERING_DIVISOR = 20;
/** With no slack to spend, values still grow by this share of a bin, so that equal sizes are traded. */
const LEAST_GROWTH = 0.00015;

let layout = changetype<LinkedBins>(0);
let offered = changetype<Subsets>(0);
let held = changetype<Subsets>(0);
let values = arrayAt<f64>(0);
let stepsLeft: i64 = 0;

/** Rearranges the closed bins. `boldness` is how fast values grow, in multiples of the slack per bin. */
export function repair(bound: i32, boldness: f64): void {
  const best = new LinkedBins();
  layout = new LinkedBins();
  offered = new Subsets();
  held = new Subsets();
  values = new StaticArray<f64>(packed.length);
  const steps = STEPS + STEPS_PER_ITEM * i64(packed.length);

  stepsLeft = steps;
  while (layout.bins > max(bound, 2) && saveBin(boldness)) best.copyFrom(layout);

  layout = best;
  stepsLeft = steps / GATHERING_DIVISOR;
  gatherWaste();
  layout.writeBack();
}

/** Returns whether it saved a bin. If not, the layout is left half changed and must not be used. */
function saveBin(boldness: f64): bool {
  const pile = layout.bins - 3;
  for (let bin = layout.bins - 1; bin >= pile; bin--) layout.sinkLightest(bin);
  layout.moveAll(pile + 1, pile);
  layout.moveAll(pile + 2, pile);
  layout.bins--;

  const slackPerBin = f64(capacity) - resetValues() / layout.bins;
  const growth = LEAST_GROWTH * f64(capacity) + boldness * slackPerBin;
  if (splitInTwo(pile)) return true;
  while (stepsLeft > 0) {
    offer(pile);
    for (let bin = pile - 1; bin >= 0 && stepsLeft > 0; bin--) {
      if (trade(bin, pile) && splitInTwo(pile)) return true;
    }
    for (let item = layout.first[pile]; item !== NONE; item = layout.next[item]) values[item] += growth;
  }
  return false;
}

/** Tops up fuller bins from lighter ones. That raises the fitness, and leaves offcuts that can be used. */
function gatherWaste(): void {
  resetValues();
  for (let lightest = layout.bins - 1; lightest > 0 && stepsLeft > 0; lightest--) {
    layout.sinkLightest(lightest);
    stepsLeft -= lightest >> 2;
    offer(lightest);
    for (let bin = 0; bin < lightest && stepsLeft > 0; bin++) {
      if (layout.load[bin] < capacity) trade(bin, lightest);
    }
  }
}

/** Returns the items' total size. */
function resetValues(): f64 {
  let total: f64 = 0;
  for (let item = 0; item < values.length; item++) total += values[item] = f64(layout.size(item));
  stepsLeft -= values.length >> 2;
  return total;
}

function offer(pile: i32): void {
  offered.list(layout, pile, values);
  stepsLeft -= offered.count;
  offered.dropDominated();
}

/** Makes the swap between the bin and the pile that gains the bin most value, if there is one. */
function trade(bin: i32, pile: i32): bool {
  held.list(layout, bin, values);
  stepsLeft -= held.count;
  const room = capacity - layout.load[bin];
  let bestGain = 1e-6; // above rounding noise
  let given: Subset | null = null;
  for (let index = 0; index < held.count; index++) {
    const subset = held.all[index];
    const gain = offered.bestFor(room + subset.size).value - subset.value;
    if (gain > bestGain) {
      bestGain = gain;
      given = subset;
    }
  }
  if (!given) return false;

  const taken = offered.bestFor(room + given.size);
  layout.move(given.one, bin, pile);
  layout.move(given.other, bin, pile);
  layout.move(taken.one, pile, bin);
  layout.move(taken.other, pile, bin);
  offer(pile);
  return true;
}

let splitStepsLeft = 0;

/** Tries to split the pile into two bins: its own and the empty one after it. */
function splitInTwo(pile: i32): bool {
  if (layout.load[pile] > 2 * capacity) return false;
  splitStepsLeft = STEPS_PER_SPLIT;
  const isSplit = split(layout.first[pile], pile, capacity, capacity);
  stepsLeft -= (STEPS_PER_SPLIT - splitStepsLeft) >> 2;
  return isSplit;
}

/** Tries the item, and those after it, on either side. Items move only once all have found a place. */
function split(item: i32, pile: i32, roomHere: i64, roomThere: i64): bool {
  if (roomHere < 0 || roomThere < 0) return false;
  if (item === NONE) return true;
  if (splitStepsLeft-- <= 0) return false;
  const size = layout.size(item);
  if (split(layout.next[item], pile, roomHere - size, roomThere)) return true;
  if (roomHere === roomThere || !split(layout.next[item], pile, roomHere, roomThere - size)) return false;
  layout.move(item, pile, pile + 1);
  return true;
}
