// A local search for lists that fill every bin exactly with up to three items, where dives often end one bin high.
//
// Full bins are kept, and the other items lie in a pile. Each move makes a full bin for an item of the pile, and tips
// out the bins that its companions come from. Items gain weight while they wait, so the awkward ones get placed.
import { randomIndex, randomStream } from "../../core/random.js";
import type { Pausable, StepBudget } from "./budget.js";
import { type Batch, batchesOf, type CutList, entriesOf } from "./patterns.js";

/** Each move compares the bins of this many items, drawn from the pile. With fewer, more lists stayed unsolved. */
const TRIPLET_DRAWS = 8;

/** A bin, as the rank of each of its items. */
type Ranks = readonly number[];

export class TripletSearch {
  /** The steps that this search has taken. */
  spent = 0;
  /** For each rank, the full bins of two or three items that it can be in. */
  private readonly choices: Ranks[][];
  /** For each rank, the bins that hold it, oldest first and once for each copy. */
  private readonly holders: Ranks[][];
  private readonly pile: number[];
  private readonly inPile: Int32Array;
  private readonly weights: Float64Array;
  private readonly random = randomStream(1, "triplets");

  constructor(
    private readonly list: CutList,
    private readonly budget: StepBudget,
  ) {
    const { sizes, counts } = list;
    this.choices = fullBinsOf(list);
    this.holders = sizes.map(() => []);
    this.pile = entriesOf({ ranks: [...sizes.keys()], copies: counts });
    this.inPile = Int32Array.from(counts);
    this.weights = new Float64Array(sizes.length).fill(1);
    budget.spent += 30 * sizes.length ** 2;
  }

  /** Goes on for so many steps. Returns a packing as soon as the pile fits one bin. */
  *run(steps: number): Pausable<Batch[] | undefined> {
    const { budget, pile, list } = this;
    const deadline = Math.min(budget.spent + steps, budget.steps);
    while (pile.reduce((total, rank) => total + list.sizes[rank], 0) > list.capacity) {
      if (budget.spent >= deadline) return undefined;
      const bin = this.bestBin();
      if (bin) this.fill([...bin]);
      for (const rank of pile) this.weights[rank]++;
      this.charge(600 + 10 * pile.length);
      if (budget.wantsPause()) yield;
    }
    return batchesOf([...new Set(this.holders.flat()), pile], (rank) => rank);
  }

  /** Of the bins for a few random items of the pile, the one that takes most weight out of it. */
  private bestBin(): Ranks | undefined {
    let best: Ranks | undefined;
    let bestGain = -Infinity;
    for (let draw = 0; draw < TRIPLET_DRAWS; draw++) {
      const rank = this.pile[randomIndex(this.random, this.pile.length)];
      this.inPile[rank]--;
      for (const bin of this.choices[rank]) {
        const gain = this.weights[rank] + this.gainOf(bin[1]) + (bin.length > 2 ? this.gainOf(bin[2]) : 0);
        if (gain <= bestGain) continue;
        best = bin;
        bestGain = gain;
      }
      this.inPile[rank]++;
      this.charge(50 + 35 * this.choices[rank].length);
    }
    return best;
  }

  /** The weight that the pile loses if an item of this rank is taken from it, or else from its oldest bin. */
  private gainOf(rank: number): number {
    let gain = this.weights[rank];
    if (this.inPile[rank] === 0) for (const other of this.holders[rank][0]) gain -= this.weights[other];
    return gain;
  }

  private fill(bin: Ranks): void {
    for (const rank of bin) {
      if (this.inPile[rank] === 0) this.tipOut(this.holders[rank][0]);
      this.pile.splice(this.pile.lastIndexOf(rank), 1);
      this.inPile[rank]--;
    }
    for (const rank of bin) this.holders[rank].push(bin);
  }

  private tipOut(bin: Ranks): void {
    for (const rank of bin) {
      this.holders[rank].splice(this.holders[rank].indexOf(bin), 1);
      this.inPile[rank]++;
      this.pile.push(rank);
    }
  }

  private charge(steps: number): void {
    this.spent += steps;
    this.budget.spent += steps;
  }
}

/** For each rank, the full bins of two or three items, with that rank first. */
function fullBinsOf({ capacity, sizes, counts }: CutList): Ranks[][] {
  const rankOf = new Map(sizes.map((size, rank) => [size, rank]));
  const hasItems = (bin: Ranks): boolean =>
    bin.every((rank) => bin.filter((other) => other === rank).length <= counts[rank]);
  return sizes.map((size, rank) => {
    const bins: Ranks[] = [];
    for (let second = 0; second < sizes.length; second++) {
      const room = capacity - size - sizes[second];
      const third = rankOf.get(room) ?? -1;
      if (room === 0) bins.push([rank, second]);
      else if (third >= second) bins.push([rank, second, third]);
    }
    return bins.filter(hasItems);
  });
}
