// The solver's tuning constants. They decide how soon it finds a packing or a proof, never whether either is right.
// They were chosen by counting steps on the published sets and on generated lists of up to 1000 sizes.

// The work as a whole.

/** The steps at an effort of 1: about ten times what the hardest of Hard28 needs. */
export const STEPS_PER_EFFORT = 1e10;
/**
 * Long lists should take at most twice the time of the ensemble alone, since a bin more or less matters little there.
 * So beyond `from` items the steps fall by this `power`, until at twice as many they are down to `stepsPerItem`.
 */
export const LONG_LIST = { from: 50_000, power: 5, stepsPerItem: 3000 };
/** With more distinct sizes, an effort of 1 seldom finishes the first relaxation, so it is not begun. */
export const SIZES_PER_EFFORT = 1200;
/** The most distinct sizes at any effort. `column-generation.ts` needs it to be below 2^13. */
export const MOST_SIZES = 5000;
/** The part of the steps after which the first relaxation is left unfinished, so that a dive can still follow. */
export const FIRST_RELAXATION_PART = 0.7;
/** On which lists the solver runs before the heuristics, and for how long. The steps are about what the fillers would take. */
export const HEAD_START = { mostSizes: 300, leastCopies: 20, steps: 5e6, stepsPerItem: 1000 };

/** Long loops pause after this many steps, some hundredths of a second, so that Ctrl-C is heard. */
export const STEPS_PER_PAUSE = 2e7;

// The simplex.

/** Each pivot reads every column on hand, so beyond this many for each size the idle ones are set aside. */
export const COLUMNS_PER_SIZE = 6;
/** Beyond this many for each size, the idle columns are forgotten. */
export const KNOWN_COLUMNS_PER_SIZE = 40;
/** The basis is factored afresh after this many pivots, before rounding errors add up. */
export const MOST_UPDATES = 100;
/** It is also factored afresh once its updates hold this many times the entries of its factors. */
export const MOST_UPDATE_FILL = 5;

// Column generation.

/** Rounds of nearly full patterns to start with. They save about a third of the pivots. */
export const SEED_ROUNDS = 3;
/** How far those rounds' prices stray from the sizes, so that each finds other patterns. */
export const SEED_NOISE = 0.0003;
/** How many amounts of free space the knapsack's table tells apart. Filling it then costs about as much as searching it. */
export const TABLE_WIDTH = 1024;
/** The table widens when the search cannot finish, but only to this many cells, which take 64 MB. */
export const MOST_TABLE_CELLS = 2 ** 23;
/** The knapsack's tries for each size. Any good pattern will do, so it need not finish. */
export const TRIES_PER_SIZE = 300;
/** When a bound hangs on a search that finds few patterns, its tries double, up to this factor. */
export const MOST_TRIES_FACTOR = 1024;
/** Fewer patterns than this count as few. */
export const FEW_PATTERNS = 5;
/**
 * The rounds that follow once the bound is settled. They leave the dive more slack, and give the branching prices
 * that rule out more patterns.
 */
export const EXTRA_ROUNDS = { first: 20, dive: 3, branch: 50 };

// Branching.

/** The dead ends that branching may meet before it restarts. Branching from part-way down a dive gets half. */
export const FIRST_DEAD_ENDS = 50;
/** Each restart multiplies the dead ends and the steps for listing patterns by this. */
export const RESTART_GROWTH = 1.3;
/** Going back up a failed dive, each search has this many times the bins of the last. */
export const BACKTRACK_GROWTH = 1.3;
/** Each bin is a level of recursion, so branching is kept to this many. */
export const MOST_BRANCHING_BINS = 1000;
/** The patterns to list for an item, raised in turn until some item has no more than that. */
export const PATTERN_LIMITS = [4, 32, 256, 4096];
/** The steps for each size in one pass of that listing: about the cost of solving a node's relaxation. */
export const LISTING_STEPS_PER_SIZE = 5000;
/** The steps that listing may take for each pattern that it is allowed to find. */
export const LISTING_STEPS_PER_PATTERN = 10_000;
/** The dominance test looks at this many subsets of a bin: all those of its first six items. */
export const MOST_SUBSETS = 64;
/** The characters that the record of refuted counts may hold before it is emptied. */
export const MOST_REFUTED_CHARACTERS = 1e8;

// Bins that must be exactly full.

/** The table of totals has a bit for each size and each unit of capacity. This many take 16 MB. */
export const MOST_TOTALS = 2 ** 27;
/** The steps for each size that may go into showing that one item has only one completion, raised in turn. */
export const FORCING_STEPS_PER_SIZE = [100, 1000, 10_000];
/** The part of the steps after which no more forced bins are looked for. */
export const FORCING_PART = 0.5;
/** The items of the pile whose bins the triplet search compares for each move. Fewer solved fewer lists. */
export const TRIPLET_DRAWS = 8;
/** The steps for each size that it gets before the first dive. Later it gets as many as all other work has had. */
export const TRIPLET_STEPS_PER_SIZE = 50_000;
