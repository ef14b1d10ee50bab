import { ON_OR_OFF, wholeNumbers } from "../core/declared-options.js";
import { InputError } from "../core/errors.js";
import type { Warn } from "../core/progress.js";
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

export function checkEnoughAlgorithms({ algorithms }: Matrix): void {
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

/** Warns if random ensembles may have lost, in these rows, only because they drew some members twice. */
export function warnOfRepeats(
  { algorithms: { length: pool } }: Matrix,
  lost: readonly { size: number }[],
  { distinct, warn }: { distinct?: boolean; warn?: Warn },
): void {
  const size = lost.reduce((largest, row) => Math.max(largest, row.size), 0);
  const different = pool * (1 - (1 - 1 / pool) ** size);
  if (distinct || different >= (1 - NOTABLE_REPEATS) * size) return;
  warn?.(
    `random may be behind only because it draws members twice: ${size} draws from ${pool} give about ` +
      `${different.toFixed(1)} different ones; try --distinct`,
  );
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
