import { ON_OR_OFF, wholeNumbers } from "../core/declared-options.js";
import { InputError } from "../core/errors.js";
import { type Random, randomIndex } from "../core/random.js";
import type { Matrix } from "../matrix/matrix.js";

export const PAPER_REPEATS = 50;

export const SAMPLING_OPTIONS = {
  repeats: {
    argument: "<n>",
    help: "how many random splits or ensembles to draw for each result",
    takes: wholeNumbers(2, 1000),
    default: PAPER_REPEATS,
  },
  distinct: { help: "draw random members without replacement", takes: ON_OR_OFF },
};

/** Repeated members are a handicap worth a warning once they take this part of an ensemble's places. */
const NOTABLE_REPEATS = 0.1;

export function checkPool({ algorithms }: Matrix): void {
  if (algorithms.length < 2) throw new InputError("an ensemble needs a pool of two algorithms or more");
}

/** Draws members uniformly from a pool. The paper draws with replacement, so a member may come twice. */
export function randomEnsemble(pool: number, size: number, random: Random, distinct = false): number[] {
  const members: number[] = [];
  const isMember = new Uint8Array(pool);
  while (members.length < size) {
    const drawn = randomIndex(random, pool);
    if (distinct && isMember[drawn]) continue;
    isMember[drawn] = 1;
    members.push(drawn);
  }
  return members;
}

/** How many different members an ensemble has on average, when it is drawn with replacement. */
export function expectedDistinct(pool: number, size: number): number {
  return pool * (1 - (1 - 1 / pool) ** size);
}

/** Whether drawing with replacement leaves ensembles of this size notably smaller than they claim to be. */
export function repeatsMatter(pool: number, size: number): boolean {
  return expectedDistinct(pool, size) < (1 - NOTABLE_REPEATS) * size;
}

/** The numbers below `count` in a random order (Fisher–Yates). */
export function shuffled(count: number, random: Random): number[] {
  const order = Array.from({ length: count }, (_, i) => i);
  for (let last = count - 1; last > 0; last--) {
    const drawn = randomIndex(random, last + 1);
    [order[last], order[drawn]] = [order[drawn], order[last]];
  }
  return order;
}
