// The names that a formula may use. docs/evolve.md explains them, and `kernel/` works them out.

export interface Terms {
  /** These are the same for all the candidates of a step. */
  readonly ofStep: readonly string[];
  readonly ofCandidate: readonly string[];
}

const OFFLINE: Terms = {
  ofStep: ["free", "empty", "smallest", "largest", "mean"],
  ofCandidate: ["item", "rest", "copies", "gap", "exact"],
};

const ONLINE: Terms = {
  ofStep: ["item", "tightest", "choices"],
  ofCandidate: ["free", "rest", "new", "copies", "step"],
};

export function termsOf(online: boolean): Terms {
  return online ? ONLINE : OFFLINE;
}

export function termNames(online: boolean): string[] {
  return Object.values(termsOf(online)).flat();
}

/** The terms that the search uses. `choices` grows with the capacity, and sets that had it were no better. */
export function termsToBreed(online: boolean): string[] {
  return termNames(online).filter((name) => name !== "choices");
}
