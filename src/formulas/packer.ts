// The only file that talks to the kernel that packs by formulas, whose source is in `kernel/`.
import { loadKernel } from "../core/package.js";
import type { Random } from "../core/random.js";
import type { Problem } from "../instances/instance.js";
import { compile } from "./compile.js";
import type { Formula } from "./formula.js";
import { termsOf } from "./terms.js";

/** A problem with its sizes in the order in which a packer needs them. */
export interface Ordered {
  readonly capacity: number;
  readonly sizes: Float64Array;
}

/** A packing as the kernel leaves it. The arrays are the kernel's own, and hold only until it packs again. */
export interface Trace {
  /** The load of each bin. Online, only its length counts. */
  readonly loads: Float64Array;
  /** What each step chose: offline the size of an item, and online the free space of a bin. */
  readonly picks: Float64Array;
}

export type Packer = (problem: Ordered) => Trace;

interface Kernel extends Record<"items" | "picks" | "loads", WebAssembly.Global> {
  readonly memory: WebAssembly.Memory;
  /** Its one entry is the formula. */
  readonly table: WebAssembly.Table;
  reserve(items: number, mostDistinct: number): void;
  packOffline(capacity: number): number;
  packOnline(capacity: number): number;
  packBySquares(capacity: number, hasRandomTies: boolean): number;
}

let loaded: Kernel | undefined;
let tieBreaker: Random | undefined;

function kernel(): Kernel {
  loaded ??= loadKernel<Kernel>("formulas", { online: { random: () => tieBreaker?.() } });
  return loaded;
}

export function ordered({ capacity, sizes }: Problem, online: boolean): Ordered {
  const copy = Float64Array.from(sizes);
  return { capacity, sizes: online ? copy : copy.sort() };
}

export function formulaPacker(formula: Formula, online: boolean): Packer {
  const { memory, table, packOnline, packOffline } = kernel();
  const score = compile(formula, termsOf(online), memory);
  return (problem) => {
    table.set(0, score);
    return traceOf(problem, online ? packOnline : packOffline);
  };
}

/** Sum of Squares, an online packer. Without `random`, ties go to the tightest bin. */
export function squaresPacker(random?: Random): Packer {
  return (problem) => {
    tieBreaker = random;
    return traceOf(problem, (capacity) => kernel().packBySquares(capacity, random !== undefined));
  };
}

/** Each bin's items, as indices into the problem's sizes. */
export function binsOf(packer: Packer, problem: Problem, online: boolean): number[][] {
  const { capacity, sizes } = problem;
  const { picks } = packer(ordered(problem, online));
  const bins: number[][] = [];
  // A pick is only a number. These are the bins (online) or the items (offline) that each number may stand for.
  const waiting = new Map<number, number[]>();
  const add = (pick: number, index: number): unknown =>
    waiting.get(pick)?.push(index) ?? waiting.set(pick, [index]);

  if (online) {
    for (const [item, free] of picks.entries()) {
      const bin = waiting.get(free)?.pop() ?? bins.push([]) - 1;
      bins[bin].push(item);
      add(free - sizes[item], bin);
    }
    return bins;
  }
  for (let item = sizes.length - 1; item >= 0; item--) add(sizes[item], item);
  let free = 0;
  for (const size of picks) {
    if (size > free) bins.push([]);
    free = (size > free ? capacity : free) - size;
    bins[bins.length - 1].push(waiting.get(size)?.pop() as number);
  }
  return bins;
}

function traceOf({ capacity, sizes }: Ordered, pack: (capacity: number) => number): Trace {
  const { memory, reserve, items, loads, picks } = kernel();
  const view = ({ value }: WebAssembly.Global, length: number): Float64Array =>
    new Float64Array(memory.buffer, value >>> 0, length);
  reserve(sizes.length, Math.min(sizes.length, capacity));
  view(items, sizes.length).set(sizes);
  const bins = pack(capacity);
  return { loads: view(loads, bins), picks: view(picks, sizes.length) };
}
