import type { SuiteName } from "../io/manifest.js";
import type { Table } from "../matrix/matrix.js";
import type { Selection } from "./selection/select.js";

/** `packing/saved-ensemble.ts` reads the file. */
const FORMAT_VERSION = 1;

/** What `ensemble.json` holds. Only `members` is needed to use it. */
interface SavedEnsemble extends Selection {
  readonly method: string;
  /** The name of the score, unless it is the plain mean. */
  readonly scored_by?: string;
  readonly shift?: number;
  readonly suite: SuiteName;
  /** The options of the `evaluate` run whose matrix it was chosen from. */
  readonly made_with?: Table["madeWith"];
}

/** The file `ensemble.json`. */
export function ensembleFile(ensemble: SavedEnsemble): Record<string, string> {
  return { "ensemble.json": `${JSON.stringify({ format_version: FORMAT_VERSION, ...ensemble }, null, 2)}\n` };
}
