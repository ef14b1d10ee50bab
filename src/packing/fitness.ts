/** How each heuristic of a pool did on one problem, in the order of its names. */
export interface Scores {
  readonly fitness: Float64Array;
  readonly bins: Uint32Array;
}

/**
 * Falkenauer's fitness, Σ (load / capacity)^exponent / bins. Higher is better, and 1 is a perfect packing.
 *
 * A win is an exact tie with the best value, so equal packings must get the same double whatever the order of
 * their bins. With a whole exponent the sum is therefore an exact integer, divided once.
 */
export function fitness(loads: ArrayLike<number>, capacity: number, exponent: number): number {
  const copy = Float64Array.from(loads);
  if (!Number.isInteger(exponent)) {
    return copy.sort().reduce((sum, load) => sum + (load / capacity) ** exponent, 0) / loads.length;
  }
  if (exponent === 2 && isExact(capacity, loads.length)) {
    return copy.reduce((sum, load) => sum + load * load, 0) / (capacity * capacity * loads.length);
  }
  const power = BigInt(exponent);
  const sum = copy.reduce((total, load) => total + BigInt(load) ** power, 0n);
  return Number(sum) / Number(BigInt(capacity) ** power * BigInt(loads.length));
}

/** Whether doubles hold any sum of that many squared loads exactly. */
function isExact(capacity: number, bins: number): boolean {
  return capacity * capacity * bins <= Number.MAX_SAFE_INTEGER;
}
