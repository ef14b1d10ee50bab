/** A rule picks from `fewest` to `most` items with the largest total that fits. */
export interface Rule {
  readonly fewest: number;
  readonly most: number;
}

/** The order is the pool's. */
export const RULES = {
  best1: { fewest: 1, most: 1 },
  best2: { fewest: 2, most: 2 },
  best3: { fewest: 3, most: 3 },
  best4: { fewest: 4, most: 4 },
  best5: { fewest: 5, most: 5 },
  bestof2: { fewest: 1, most: 2 },
  bestof3: { fewest: 1, most: 3 },
  bestof4: { fewest: 1, most: 4 },
  bestof5: { fewest: 1, most: 5 },
} as const satisfies Record<string, Rule>;

export type RuleName = keyof typeof RULES;

export const RULE_NAMES = Object.keys(RULES) as RuleName[];

export function isRuleName(name: string): name is RuleName {
  return Object.hasOwn(RULES, name);
}

/** With two rules, one more position would pass the limit on a pool's size. */
export const LONGEST_SEQUENCE = 19;

/** The paper leaves open what follows a failed rule. These are the readings of its text. */
export const READINGS = ["literal", "retry", "fill", "restart", "wasteful", "empty"] as const;

export type Reading = (typeof READINGS)[number];
