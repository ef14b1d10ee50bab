// The tasks of an evaluation and their records. Threads and workers load this, so it imports little.
import type { Task } from "../engine/work.js";
import type { Problem } from "../instances/instance.js";
import type { Scores } from "../packing/fitness.js";
import { createPool, type HeuristicPool, type PoolOptions } from "../packing/pool.js";

/** A problem to score with a pool or, without one, to find the optimum of. */
export interface ProblemTask extends Problem {
  readonly pool?: PoolOptions;
}

export type InstanceTask = Task & ProblemTask;
export type ScoringTask = Required<InstanceTask>;

/** A record's key holds only the index of its instance. The plan says which instance that is. */
export const scoresKey = (instance: number): string => `${instance}`;
export const optimumKey = (instance: number): string => `optimum ${instance}`;

/** A record of scores holds each heuristic's fitness as a float64, and then its bins as a uint32. */
export function scoresLength(heuristics: number): number {
  return heuristics * (Float64Array.BYTES_PER_ELEMENT + Uint32Array.BYTES_PER_ELEMENT);
}

/** Views of the record, not copies. It must start on a multiple of 8 bytes. */
export function scoresIn({ buffer, byteOffset, length }: Uint8Array): Scores {
  const heuristics = length / scoresLength(1);
  const fitness = new Float64Array(buffer, byteOffset, heuristics);
  return { fitness, bins: new Uint32Array(buffer, byteOffset + fitness.byteLength, heuristics) };
}

/** A record of an optimum holds its digits. It is empty if none was proved, so that the search is not repeated. */
export function optimumRecord(optimum: number | undefined): Uint8Array {
  return new TextEncoder().encode(`${optimum ?? ""}`);
}

export function optimumIn(body: Uint8Array | undefined): number | undefined {
  return body?.length ? Number(new TextDecoder().decode(body)) : undefined;
}

/**
 * Returns a function that scores a problem, into a spare record if it is given one. It keeps the last pool, as
 * the next problem is likely to want it.
 */
export function recordScorer(): (task: ScoringTask, spare?: Uint8Array) => Uint8Array {
  let last: { options: PoolOptions; pool: HeuristicPool } | undefined;
  return ({ pool: options, capacity, sizes }, spare) => {
    // Options that came in another message are a copy.
    const isSame = last?.options === options || JSON.stringify(last?.options) === JSON.stringify(options);
    if (!last || !isSame) last = { options, pool: createPool(options) };
    const length = scoresLength(last.pool.names.length);
    const body = spare?.length === length ? spare : new Uint8Array(length);
    last.pool.score({ capacity, sizes }, scoresIn(body));
    return body;
  };
}
