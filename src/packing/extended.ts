// The heuristics that the extended pool adds to the paper's. All are deterministic, with work bounded by steps.
import type { Problem } from "../instances/instance.js";
import { type Packed, runFiller } from "./kernel.js";

/** Each starts a bin with the largest item and looks for the companions that fill it best. */
const FILLERS = [
  "share", // the bin gets at most its share of the items left, so small ones are not used up early
  "share-plus", // one item more than that
  "min-slack", // any number of companions
  "slack-budget", // any number, and content with the slack that the lower bound leaves for each bin
  "djang-finch", // largest items to a third of the bin, then at most three more
] as const;

/** A filler, and how boldly a repair then trades items to save bins: see `kernel/repair.ts`. */
const RECIPES: Record<string, { filler: (typeof FILLERS)[number]; boldness: number }> = {
  ...Object.fromEntries(FILLERS.map((filler) => [filler, { filler, boldness: 0 }])),
  "share+repair": { filler: "share", boldness: 20 },
  "share-plus+repair": { filler: "share-plus", boldness: 7 },
  "slack-budget+repair": { filler: "slack-budget", boldness: 2 },
};

export const EXTENDED_NAMES = Object.keys(RECIPES);

/** Packs with the extended heuristic of this name. */
export function runExtended(name: string, problem: Problem): Packed {
  const { filler, boldness } = RECIPES[name];
  return runFiller(problem, FILLERS.indexOf(filler), boldness);
}
