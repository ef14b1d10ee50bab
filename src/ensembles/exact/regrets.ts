import { type Matrix, valuesOf } from "../../matrix/matrix.js";
import { gainOver } from "../gain.js";
import { direction, oracle, sum } from "../means.js";

/** An ensemble's least and second least regret on each instance, and the place of the member with the least. */
export interface BestTwo {
  readonly size: number;
  /** The sum of the least regrets. */
  readonly regret: number;
  readonly first: Float64Array;
  readonly second: Float64Array;
  readonly leader: Int32Array;
}

/**
 * A matrix seen as regrets: how far each value falls short of the best on its instance. The best ensemble
 * has the least total regret, whatever the table's direction. Nothing is copied.
 */
export class Regrets {
  readonly instances: number;
  readonly algorithms: number;
  /** Whether every regret is a whole number. */
  readonly areWhole: boolean;
  private readonly values: Float64Array;
  private readonly best: Float64Array;
  private readonly sign: number;

  constructor(private readonly matrix: Matrix) {
    this.instances = matrix.instances.length;
    this.algorithms = matrix.algorithms.length;
    this.areWhole = matrix.values.every(Number.isInteger);
    this.values = matrix.values;
    this.best = oracle(matrix);
    this.sign = direction(matrix);
  }

  of(algorithm: number, instance: number): number {
    return this.sign * (this.best[instance] - this.values[algorithm * this.instances + instance]);
  }

  /** The least regret among the members, on each instance. */
  least(members: readonly number[]): Float64Array {
    return oracle(this.matrix, members).map((value, i) => this.sign * (this.best[i] - value));
  }

  bestTwo(members: readonly number[]): BestTwo {
    const first = new Float64Array(this.instances).fill(Infinity);
    const second = first.slice();
    const leader = new Int32Array(this.instances);
    for (let place = 0; place < members.length; place++) {
      for (let i = 0; i < first.length; i++) {
        const regret = this.of(members[place], i);
        if (regret >= second[i]) continue;
        second[i] = Math.max(regret, first[i]);
        if (regret < first[i]) [first[i], leader[i]] = [regret, place];
      }
    }
    return { size: members.length, regret: sum(first), first, second, leader };
  }

  /**
   * By how much each candidate's regrets lie below the thresholds, summed over the open instances. Comparing
   * values is twice as quick as comparing regrets, so the thresholds are first rounded to those of values.
   */
  gains(candidates: readonly number[], thresholds: Float64Array, open: Int32Array): number[] {
    const { matrix, best, sign } = this;
    const targets = best.slice();
    for (const i of open) {
      targets[i] -= sign * thresholds[i];
      thresholds[i] = sign * (best[i] - targets[i]);
    }
    return candidates.map((candidate) => gainOver(targets, valuesOf(matrix, candidate), open, sign));
  }

  total(members: readonly number[]): number {
    return sum(this.least(members));
  }
}
