// Packs items as users know them: named, in their own unit, with a kerf and in groups.

import { InputError, type Place } from "../core/errors.js";
import { checkOptions } from "../core/options.js";
import type { Warn } from "../core/progress.js";
import type { Group, Instance } from "../instances/instance.js";
import { checkInstance, type ParsedItem, unscale } from "../instances/scale.js";
import { type Amount, amountOf } from "../rows/amounts.js";
import { METHOD_OPTIONS, type MethodOptions, type PackedProblem, packProblem } from "./pack.js";
import { BOUNDS, type BoundName } from "./prove/solver.js";

/** A size, or a size with a name and a number of copies. Any other key can serve `groupBy`. */
export type Item = number | { readonly id?: string; readonly size: number; readonly quantity?: number };

export interface PackOptions extends MethodOptions {
  /** What is lost between two neighbours in a bin, such as the width of a saw's cut. */
  readonly kerf?: number;
  /** Keys of the items. Items that differ in any of them never share a bin. */
  readonly groupBy?: string | readonly string[];
  /** Hears if sizes had to be rounded. */
  readonly warn?: Warn;
}

export interface Bin {
  /** The sum of its items' sizes. */
  readonly load: number;
  /** What is left after the load and the kerfs between the items. */
  readonly free: number;
  /** Largest first. An item that was given no id has its position, counted from 1. */
  readonly items: readonly { readonly id: string; readonly size: number }[];
  readonly group?: Group;
}

/** Sizes are in the unit in which they were given. */
export interface Packing {
  readonly capacity: number;
  /** Left out if there is none. */
  readonly kerf?: number;
  /** Fullest first, and group by group. */
  readonly bins: readonly Bin[];
  /** The free space of all bins together. */
  readonly waste: number;
  readonly heuristic: string;
  readonly fitness: number;
  /** No packing has fewer bins than this. */
  readonly lowerBound: number;
  /** Which bound gave `lowerBound`. */
  readonly bound: BoundName;
  /** Whether the bound proves that no packing has fewer bins. If not, this one may still be the best. */
  readonly optimal: boolean;
  /** With `groupBy`, each group's own packing. The other numbers are then of all groups together. */
  readonly packings?: readonly (Packing & { readonly group: Group })[];
}

/** An instance's packing. Its bins are made as they are walked, since millions of items would fill the memory. */
export interface InstancePacking extends Omit<Packing, "bins" | "packings"> {
  readonly instance: Instance;
  readonly bins: Iterable<Bin> & { readonly length: number };
}

/**
 * Packs items into as few bins as it can, and says whether fewer could be possible.
 *
 * @param items Sizes, or objects with a `size`. Sizes count as the decimals they print as, so 0.1 and 0.2 fill 0.3.
 * @param capacity How much a bin holds.
 * @param options The `kerf`, the keys to `groupBy`, the `effort`, or the `heuristics` to pack with.
 * @returns The bins and their items, the waste and a lower bound. The same items always give the same packing.
 * @example pack([5, 4, 3, 3, 3, 2], 10).bins.length // 2
 * @example pack([{ id: "rail", size: 500, quantity: 4 }], 2000, { kerf: 5 }).bins.length // 2
 */
export function pack<Given extends Item>(
  items: readonly Given[],
  capacity: number,
  options?: PackOptions,
): Packing {
  if (!Array.isArray(items)) throw new InputError("the items must be an array");
  const {
    kerf = 0,
    groupBy = [],
    warn = () => {},
    ...method
  } = checkOptions(
    options,
    {
      ...METHOD_OPTIONS,
      heuristics: "array",
      kerf: "number",
      groupBy: ["string", "strings"],
      warn: "function",
    },
    { ensemble: "pass the options that readEnsemble returns", where: "filter the items first" },
  );
  const keys = [groupBy].flat();
  const bin = { capacity: amountIn(capacity, "the capacity"), kerf: amountIn(kerf, "the kerf") };
  const parsed = Array.from(items, parseItem);
  const check = (members: ParsedItem[]): Instance =>
    checkInstance({ ...bin, items: members }, "items", { placeOf, warn }).expand();
  const all = check(parsed);
  if (keys.length === 0) return packWhole(all, method);

  const absent = keys.find((key) => !items.some((item) => Object(item)[key] !== undefined));
  if (absent !== undefined) throw new InputError(`groupBy: no item has the key "${absent}"`);
  const groups = new Map<string, { group: Group; members: ParsedItem[] }>();
  for (const [index, item] of parsed.entries()) {
    if (Number(item.quantity ?? 1) === 0) continue;
    const group = Object.fromEntries(keys.map((key) => [key, String(Object(items[index])[key] ?? "")]));
    const id = JSON.stringify(group);
    if (!groups.has(id)) groups.set(id, { group, members: [] });
    groups.get(id)?.members.push(item);
  }
  return joined(
    Array.from(groups.values(), ({ group, members }) => ({
      group,
      ...packWhole({ ...check(members), group }, method),
    })),
    all,
  );
}

/** Puts a packing in the order and the unit in which it is shown. */
export function describePacking(instance: Instance, { bins, ...result }: PackedProblem): InstancePacking {
  const { capacity, sizes, ids, kerf = 0, group } = instance;
  const loads = new Float64Array(bins.length);
  const largestFirst = (a: number, b: number): number => sizes[b] - sizes[a] || a - b;
  for (const [index, bin] of bins.entries()) {
    for (const item of bin) loads[index] += sizes[item];
    // Our own heuristics give each bin in order, and millions of needless sorts would take seconds.
    if (bin.some((item, at) => at > 0 && largestFirst(bin[at - 1], item) > 0)) bin.sort(largestFirst);
  }
  // Bins of the same sizes come together, so that they can be shown as one.
  const order = [...bins.keys()].sort((a, b) => {
    if (loads[a] !== loads[b]) return loads[b] - loads[a];
    const [first, second] = [bins[a], bins[b]];
    const at = first.findIndex((item, index) => sizes[item] !== sizes[second[index]]);
    return at < 0 ? first[0] - second[0] : sizes[second[at]] - sizes[first[at]];
  });

  function* walk(): Generator<Bin> {
    for (const bin of order) {
      yield {
        load: unscale(loads[bin] - kerf * bins[bin].length, instance),
        free: unscale(capacity - loads[bin], instance),
        items: bins[bin].map((item) => ({
          id: ids?.[item] ?? String(item + 1),
          size: unscale(sizes[item] - kerf, instance),
        })),
        ...(group && { group }),
      };
    }
  }
  return {
    instance,
    capacity: unscale(capacity - kerf, instance),
    ...(kerf > 0 && { kerf: unscale(kerf, instance) }),
    bins: { length: bins.length, [Symbol.iterator]: walk },
    waste: wasteOf(instance, bins.length),
    ...result,
    optimal: bins.length === result.lowerBound,
  };
}

function packWhole(instance: Instance, method: MethodOptions): Packing {
  const { instance: _, ...packing } = describePacking(instance, packProblem(instance, method));
  return { ...packing, bins: [...packing.bins] };
}

/** The groups' packings as one. `all` is the instance of all their items. */
function joined(packings: NonNullable<Packing["packings"]>, all: Instance): Packing {
  const { group: _, ...first } = packings[0];
  const bins = packings.flatMap((packing) => packing.bins);
  const total = (amount: (packing: Packing) => number): number =>
    packings.reduce((sum, each) => sum + amount(each), 0);
  const strength = (packing: Packing): number => Object.keys(BOUNDS).indexOf(packing.bound);
  return {
    ...first,
    bins,
    waste: wasteOf(all, bins.length),
    heuristic: [...new Set(packings.map(({ heuristic }) => heuristic))].join(", "),
    fitness: total((packing) => packing.fitness * packing.bins.length) / bins.length,
    lowerBound: total((packing) => packing.lowerBound),
    bound: packings.reduce((a, b) => (strength(b) > strength(a) ? b : a)).bound,
    optimal: packings.every(({ optimal }) => optimal),
    packings,
  };
}

/** The sums are whole numbers that may be too large for a float. */
function wasteOf(instance: Instance, bins: number): number {
  const load = instance.sizes.reduce((sum, size) => sum + BigInt(size), 0n);
  return unscale(BigInt(instance.capacity) * BigInt(bins) - load, instance);
}

/** An item's index stands in for the line that it would have in a file. */
function parseItem(item: Item, line: number): ParsedItem {
  const { id = line + 1, size, quantity } = typeof item === "object" && item ? item : { size: item };
  const copies = quantity === undefined ? undefined : amountIn(quantity, "a quantity", line).text;
  return { text: amountIn(size, "a size", line).text, quantity: copies, id: String(id), line };
}

function amountIn(value: unknown, what: string, index?: number): Amount {
  const amount = typeof value === "number" && amountOf(value);
  if (amount) return amount;
  const found = typeof value === "string" ? JSON.stringify(value) : String(value);
  throw new InputError(`${what} must be a finite number, not ${found}`, placeOf(index));
}

function placeOf(index?: number): Place | undefined {
  return index === undefined ? undefined : { file: `items[${index}]` };
}
