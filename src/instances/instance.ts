/** All that a heuristic may see: whole sizes from 1 to the capacity, at least one, in any order. */
export interface Problem {
  readonly capacity: number;
  readonly sizes: readonly number[];
}

/** What the items of a group have in common, such as `{ Material: "oak" }`. */
export type Group = Readonly<Record<string, string>>;

/** A problem with what its file says about it. */
export interface Instance extends Problem {
  readonly name: string;
  /** The items' names, in the order of `sizes`, if the file gave any. */
  readonly ids?: readonly string[];
  /** The file's numbers were multiplied by 10 to this power to make them whole. */
  readonly decimals?: number;
  /** Whether some had more decimals than that. Sizes were then rounded up, and the capacity down. */
  readonly rounded?: boolean;
  /** What is lost between two neighbours in a bin. It has been added to the capacity and to every size. */
  readonly kerf?: number;
  /** The unit of the file's numbers, if it is known. */
  readonly unit?: string;
  /** How the sizes were written, if not as decimals. */
  readonly notation?: "fractions" | "feet";
  readonly group?: Group;
  /** The fewest bins possible, if known. */
  readonly optimum?: number;
}
