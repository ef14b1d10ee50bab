// A packing as people read it: each distinct pattern once. The summary, the picture and the page all show this.
import type { Instance } from "../instances/instance.js";
import { unscale } from "../instances/scale.js";
import type { Bin, InstancePacking } from "../packing/pack-items.js";
import { BOUNDS } from "../packing/prove/solver.js";
import { unitNamed } from "../rows/amounts.js";
import { capitalised, counted } from "./format.js";

/** Items of one size and name. They have a name only if the file gave one. */
export interface Part {
  readonly name?: string;
  readonly size: number;
  count: number;
}

/** One way to fill a bin, and how many bins are filled that way. */
export interface CutPattern {
  /** Largest first. */
  readonly parts: readonly Part[];
  /** What is left after the last cut. That is one kerf less than a bin's `free`, unless nothing is left. */
  readonly offcut: number;
  count: number;
}

/** Lengths are cut from bars. Anything else, such as weights or durations, is packed in bins. */
const CUTTING = {
  plan: "cut plan",
  bin: "bar",
  item: "piece",
  size: "length",
  offcut: "offcut",
  yield: "yield",
};
const PACKING = {
  plan: "packing plan",
  bin: "bin",
  item: "item",
  size: "size",
  offcut: "free",
  yield: "filled",
};

/** The finest fraction of an inch that rulers are marked in. */
const FINEST_FRACTION = 64;

export interface CutPlan {
  readonly packing: InstancePacking;
  /** Fullest first. */
  readonly patterns: readonly CutPattern[];
  readonly words: typeof CUTTING;
  /** Left out if it is unknown, or if `sizeText` shows it. */
  readonly unit?: string;
  /** A size in the notation of the user's list. */
  sizeText(size: number): string;
  /** Such as `38 pieces in 10 bars of 2400 mm`. */
  readonly headline: string;
  /** Whether fewer bins could be enough. */
  readonly proof: string;
  /** Where the material goes. These add up to all the bins. */
  readonly totals: readonly (readonly [label: string, amount: string])[];
}

/** `isInDoubt` says that questions about the input are open, so a proof holds only for the list as it was read. */
export function cutPlan(packing: InstancePacking, isInDoubt: boolean): CutPlan {
  const { instance, bins, capacity, kerf } = packing;
  const words = kerf || unitNamed(instance.unit ?? "")?.dimension === "length" ? CUTTING : PACKING;
  const sizeText = sizeWriter(instance, words === CUTTING);
  const unit =
    instance.notation === "feet" && ["in", "ft"].includes(instance.unit ?? "") ? undefined : instance.unit;
  const withUnit = (size: number): string => `${sizeText(size)} ${unit ?? ""}`.trim();
  const patterns = patternsOf(packing);

  const total = (size: (pattern: CutPattern) => bigint): bigint =>
    patterns.reduce((sum, pattern) => sum + BigInt(pattern.count) * size(pattern), 0n);
  const whole = (size: number): bigint => BigInt(scaled(size, instance));
  const stock = total(() => whole(capacity));
  const used = total(({ parts }) =>
    parts.reduce((sum, part) => sum + BigInt(part.count) * whole(part.size), 0n),
  );
  const left = total(({ offcut }) => whole(offcut));
  const share = (amount: bigint): string =>
    `${withUnit(unscale(amount, instance))} (${((100 * Number(amount)) / Number(stock)).toFixed(2)}%)`;

  return {
    packing,
    patterns,
    words,
    unit,
    sizeText,
    headline: `${counted(instance.sizes.length, words.item)} in ${counted(bins.length, words.bin)} of ${withUnit(capacity)}`,
    proof: proofOf(packing, words.bin, isInDoubt),
    totals: [
      [words.yield, share(used)],
      ...(kerf
        ? [["kerf loss", `${share(stock - used - left)}, with a kerf of ${withUnit(kerf)}`] as const]
        : []),
      [words.offcut, share(left)],
    ],
  };
}

export function totalsText({ totals }: CutPlan): string {
  return totals.map((total) => `${capitalised(total.join(" "))}.`).join(" ");
}

/** What several plans come to. */
export function grandTotal(plans: readonly CutPlan[]): string {
  const words = plans.every(({ words }) => words === CUTTING) ? CUTTING : PACKING;
  const items = plans.reduce((sum, { packing }) => sum + packing.instance.sizes.length, 0);
  const bins = plans.reduce((sum, { packing }) => sum + packing.bins.length, 0);
  const what = plans.every(({ packing }) => packing.instance.group) ? "groups" : "instances";
  return `In all: ${plans.length} ${what}, with ${counted(items, words.item)} in ${counted(bins, words.bin)}`;
}

export function provedOptimal(isInDoubt: boolean): string {
  return isInDoubt ? "proved optimal as read" : "proved optimal";
}

/** Equal for parts that are alike. */
export function keyOf({ size, name = "" }: Omit<Part, "count">): string {
  return `${size} ${name}`;
}

function proofOf(
  { bins, lowerBound, bound, optimal }: InstancePacking,
  bin: string,
  isInDoubt: boolean,
): string {
  if (optimal) return `${provedOptimal(isInDoubt)}, by ${BOUNDS[bound]}`;
  return `at most ${counted(bins.length - lowerBound, bin)} could be saved${isInDoubt ? " as read" : ""}, by ${BOUNDS[bound]}`;
}

function patternsOf({ bins, instance }: InstancePacking): CutPattern[] {
  const patterns = new Map<string, CutPattern>();
  for (const bin of bins) {
    const parts = partsOf(bin, instance);
    const key = JSON.stringify(parts.map((part) => `${part.count} ${keyOf(part)}`).sort());
    const offcut = unscale(Math.max(scaled(bin.free, instance) - (instance.kerf ?? 0), 0), instance);
    const pattern = patterns.get(key) ?? { parts, offcut, count: 0 };
    pattern.count++;
    patterns.set(key, pattern);
  }
  return [...patterns.values()];
}

function partsOf({ items }: Bin, { ids }: Instance): Part[] {
  const parts = new Map<string, Part>();
  for (const { id, size } of items) {
    const first = { name: ids && id, size, count: 0 };
    const part = parts.get(keyOf(first)) ?? first;
    if (part.count++ === 0) parts.set(keyOf(part), part);
  }
  return [...parts.values()];
}

/** A size as the whole number that was packed, so that sums are exact. */
function scaled(size: number, { decimals = 0 }: Instance): number {
  return Math.round(size * 10 ** decimals);
}

function sizeWriter({ notation, unit, rounded }: Instance, isCut: boolean): (size: number) => string {
  if (notation === "feet" && unit === "in") return feetText;
  if (notation === "feet" && unit === "ft") return (size) => feetText(Number((12 * size).toFixed(6)));
  if (notation === "fractions") return fractionText;
  // A kerf of 1/8 in has no exact decimals in feet, and nobody can saw to ten of them.
  return rounded && isCut ? roundedText : String;
}

/** Such as `8′ 6 1/2″`. */
function feetText(inches: number): string {
  const [feet, rest] = [Math.floor(inches / 12), fractionText(inches % 12)];
  if (feet === 0) return `${rest}″`;
  return rest === "0" ? `${feet}′` : `${feet}′ ${rest}″`;
}

/** Such as `35 1/2`. A size that is no such fraction, as when the kerf is metric, is given as a decimal. */
function fractionText(size: number): string {
  const whole = Math.floor(size);
  let [above, below] = [(size - whole) * FINEST_FRACTION, FINEST_FRACTION];
  if (above === 0 || !Number.isInteger(above)) return roundedText(size);
  while (above % 2 === 0) [above, below] = [above / 2, below / 2];
  return `${whole || ""} ${above}/${below}`.trim();
}

function roundedText(size: number): string {
  return String(Number(size.toFixed(4)));
}
