// The names that a formula may use, which docs/evolve.md explains. Each is itself a formula, over the plain
// numbers that the kernel keeps.
import type { Formula } from "./formula.js";

export interface Terms {
  /** What the kernel writes in `ofStep`, in order. These are the same for all the candidates of a step. */
  readonly ofStep: readonly string[];
  /** Where the kernel keeps each number of a candidate: so many columns and rows on from its score. */
  readonly ofCandidate: Readonly<Record<string, readonly [columns: number, rows: number]>>;
  readonly definitions: Readonly<Record<string, Formula>>;
}

/** As a share of the capacity, so that a formula suits bins of any size. */
const share = (length: Formula): Formula => ["*", length, "perCapacity"];

const OFFLINE: Terms = {
  ofStep: ["perCapacity", "space", "isEmpty", "smallestSize", "largestSize", "meanSize"],
  ofCandidate: { size: [1, 0], count: [2, 0], slack: [3, 0] },
  definitions: {
    free: share("space"),
    empty: "isEmpty",
    smallest: share("smallestSize"),
    largest: share("largestSize"),
    mean: share("meanSize"),
    item: share("size"),
    rest: share(["-", "space", "size"]),
    copies: "count",
    gap: share("slack"),
    exact: ["<", "slack", 1],
  },
};

const ONLINE: Terms = {
  ofStep: ["perCapacity", "size", "leastSpace", "openSpaces"],
  ofCandidate: { space: [1, 0], nextSpace: [1, 1], count: [2, 0] },
  definitions: {
    item: share("size"),
    free: share("space"),
    rest: share(["-", "space", "size"]),
    new: ["<", "count", 1],
    copies: "count",
    step: share(["-", "space", ["max", "nextSpace", "size"]]),
    tightest: share(["-", "leastSpace", "size"]),
    choices: "openSpaces",
  },
};

/** These describe the other bins. Each term makes the search larger, so they are left for formulas written by hand. */
const NOT_BRED: readonly string[] = ["step", "tightest", "choices"];

export function termsOf(online: boolean): Terms {
  return online ? ONLINE : OFFLINE;
}

export function termNames(online: boolean): string[] {
  return Object.keys(termsOf(online).definitions);
}

export function termsToBreed(online: boolean): string[] {
  return termNames(online).filter((name) => !NOT_BRED.includes(name));
}
