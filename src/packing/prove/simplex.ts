// The master problem: cover the counts with the fewest bins, in fractions, of the patterns known so far.
//
// Nothing that this revised simplex computes is trusted. Its prices only suggest a bound, which `column-generation.ts`
// certifies, and its solution only suggests what to pack.
import type { Pausable, StepBudget } from "./budget.js";
import { Factors, SparseVectors } from "./factors.js";
import { type Batch, type Pattern, timesIn } from "./patterns.js";

/** Each pivot reads every column on hand, so beyond this many for each size the idle ones are set aside. */
const COLUMNS_PER_SIZE = 6;
/** Beyond this many for each size, the idle columns are forgotten. */
const KNOWN_COLUMNS_PER_SIZE = 40;
/** How far a value or a reduced cost may lie below zero. */
const TOLERANCE = 1e-9;
/** A smaller pivot would spoil the factors. */
const LEAST_PIVOT = 1e-7;
/** Counts and costs are shifted by about this much, each differently, so that ties cannot stall the simplex. */
const PERTURBATION = 1e-7;
/** A pattern with fewer bins than this is in use only because of the perturbation. */
const LEAST_BINS = 1e-4;
/** Devex's weights only grow. Past this they have lost their meaning, and start again. */
const MOST_WEIGHT = 1e6;

class Column implements Pattern {
  isBasic = false;

  constructor(
    readonly ranks: readonly number[],
    readonly copies: readonly number[],
    readonly cost: number,
    /** The pivot at which it was added or last left the basis. */
    public lastUsed = 0,
  ) {}
}

/** A number from 1 to 2 that looks random. */
export function jitter(index: number): number {
  return 1 + ((index * 0.6180339887498949) % 1);
}

export class Simplex {
  /** The dual value of each rank. */
  readonly prices: Float64Array;
  private counts: readonly number[] = [];

  /** The surplus variables, for a rank that is covered more often than its count. */
  private readonly surpluses: Column[];
  /** Columns that keep the problem feasible, whatever the counts. They are the first basis. */
  private readonly singles: Column[];
  /** The patterns known, and those of them that the counts can fill. */
  private known: Column[] = [];
  private fitting: Column[] = [];

  // For each row of the basis: its column, its value and its Devex weight.
  private basis: Column[] = [];
  private readonly values: Float64Array;
  private readonly rowWeights: Float64Array;

  private readonly factors: Factors;
  private readonly direction: Float64Array;
  private readonly inverseRow: Float64Array;
  private pivots = 0;

  /** The columns that may enter, and for each its reduced cost, Devex weight and entry in the pivot row. */
  private active: Column[] = [];
  private readonly matrix = new SparseVectors();
  private reducedCosts = new Float64Array(0);
  private weights = new Float64Array(0);
  private pivotRow = new Float64Array(0);

  constructor(
    private readonly rows: number,
    private readonly budget: StepBudget,
  ) {
    [this.prices, this.values, this.rowWeights, this.direction, this.inverseRow] = [0, 0, 0, 0, 0].map(
      () => new Float64Array(rows),
    );
    this.factors = new Factors(rows, budget);
    this.surpluses = Array.from({ length: rows }, (_, rank) => new Column([rank], [-1], 0));
    this.singles = Array.from({ length: rows }, (_, rank) => new Column([rank], [1], 1));
    this.startAfresh();
  }

  /** Sets how often each rank must be covered. */
  setCounts(counts: readonly number[]): void {
    this.counts = counts;
    if (this.known.length > KNOWN_COLUMNS_PER_SIZE * this.rows)
      this.known = mostRecent(this.known, (KNOWN_COLUMNS_PER_SIZE * this.rows) / 2);
    this.fitting = this.known.filter((column) => timesIn(column, counts) > 0);
    this.budget.spent += 20 * (this.known.length + this.rows);
  }

  add(patterns: readonly Pattern[]): void {
    for (const { ranks, copies } of patterns) {
      const column = new Column(ranks, copies, 1, this.pivots);
      this.known.push(column);
      this.fitting.push(column);
    }
  }

  /** The patterns in use, with their fractional numbers of bins. */
  solution(): Batch[] {
    const batches = this.basis.map((pattern, row) => ({ pattern, bins: this.values[row] }));
    return batches.filter(({ pattern, bins }) => pattern.cost > 0 && bins > LEAST_BINS);
  }

  /** Starts from the last basis: the dual simplex makes it feasible, and the primal simplex then optimal. */
  *solve(): Pausable<void> {
    this.activate();
    this.findValues();
    // A pattern that the counts no longer fill would weaken the bound.
    const banned = this.basis.map((column) => column.cost > 0 && timesIn(column, this.counts) === 0);
    this.rowWeights.fill(1);
    if (this.leavingRow(banned) >= 0) {
      this.priceColumns();
      this.shiftCosts();
      while (!this.budget.isSpent && this.dualStep(banned)) if (this.factors.isStale) yield this.refactor();
    }
    this.priceColumns();
    this.weights.fill(1);
    while (!this.budget.isSpent && this.primalStep()) if (this.factors.isStale) yield this.refactor();
    this.findPrices();
  }

  private startAfresh(): void {
    for (const column of this.basis) column.isBasic = false;
    this.basis = this.singles.slice();
    for (const column of this.basis) column.isBasic = true;
    this.factors.factor(this.basis);
  }

  private refactor(): void {
    if (!this.factors.factor(this.basis)) this.startAfresh();
    this.findValues();
  }

  /** Sets aside the columns that have been idle longest, since each pivot reads all the others. */
  private activate(): void {
    const most = COLUMNS_PER_SIZE * this.rows;
    if (this.fitting.length > most) {
      this.fitting = mostRecent(this.fitting, most * 0.7);
      this.budget.spent += 200 * most;
    }
    const singles = this.singles.filter((_, rank) => this.counts[rank] > 0);
    this.active = this.fitting.concat(this.surpluses, singles);
    const { active, matrix } = this;
    matrix.clear();
    for (const { ranks, copies } of active) {
      for (let at = 0; at < ranks.length; at++) matrix.put(ranks[at], copies[at]);
      matrix.finish();
    }
    if (this.weights.length < active.length) {
      [this.reducedCosts, this.weights, this.pivotRow] = [0, 0, 0].map(
        () => new Float64Array(2 * active.length),
      );
    }
    this.budget.spent += 10 * matrix.entries;
  }

  private findValues(): void {
    for (let rank = 0; rank < this.rows; rank++)
      this.factors.given[rank] = this.counts[rank] - PERTURBATION * jitter(rank);
    this.factors.solveColumn(this.values);
  }

  private findPrices(): void {
    for (let row = 0; row < this.rows; row++) this.factors.given[row] = this.basis[row].cost;
    this.factors.solveRow(this.prices);
  }

  private priceColumns(): void {
    this.findPrices();
    const { active, reducedCosts } = this;
    for (let index = 0; index < active.length; index++)
      reducedCosts[index] = active[index].cost - this.matrix.dot(index, this.prices);
  }

  /** The dual simplex needs reduced costs of at least zero. The primal simplex then works with the true ones. */
  private shiftCosts(): void {
    const { active, reducedCosts } = this;
    for (let index = 0; index < active.length; index++) {
      if (!active[index].isBasic)
        reducedCosts[index] = Math.max(reducedCosts[index], 0) + PERTURBATION * jitter(index);
    }
  }

  /** The row furthest from feasible, by Devex's weights, or -1. A banned column must leave whatever its value. */
  private leavingRow(banned: readonly boolean[]): number {
    const { values, rowWeights } = this;
    let leaving = -1;
    let worst = -1;
    for (let row = 0; row < this.rows; row++) {
      if (values[row] >= -TOLERANCE && !banned[row]) continue;
      const distance = (values[row] * values[row]) / rowWeights[row];
      if (distance > worst) {
        worst = distance;
        leaving = row;
      }
    }
    return leaving;
  }

  /** Takes an infeasible row out of the basis. Returns whether there was one. */
  private dualStep(banned: boolean[]): boolean {
    const leaving = this.leavingRow(banned);
    if (leaving < 0) return false;
    this.findPivotRow(leaving);
    const entering = this.dualRatioTest(this.values[leaving] < 0 ? -1 : 1);
    if (entering < 0) return false;

    const { pivotRow, reducedCosts, active, direction, rowWeights } = this;
    const pivot = pivotRow[entering];
    const step = Math.max(reducedCosts[entering], 0) / pivot;
    for (let index = 0; index < active.length; index++) reducedCosts[index] -= step * pivotRow[index];
    reducedCosts[entering] = 0;
    this.findDirection(active[entering]);
    const weight = rowWeights[leaving] / (pivot * pivot);
    for (let row = 0; row < this.rows; row++) {
      rowWeights[row] = Math.max(rowWeights[row], direction[row] * direction[row] * weight);
    }
    rowWeights[leaving] = Math.max(weight, 1);
    banned[leaving] = false;
    this.pivot(leaving, active[entering]);
    return true;
  }

  /** The column whose reduced cost reaches zero first. Of those that nearly tie, the largest pivot (Harris's rule). */
  private dualRatioTest(sign: number): number {
    const { pivotRow, reducedCosts, active } = this;
    let limit = Infinity;
    for (let index = 0; index < active.length; index++) {
      const entry = sign * pivotRow[index];
      const cost = reducedCosts[index] + TOLERANCE;
      if (cost < limit * entry && entry > LEAST_PIVOT && !active[index].isBasic)
        limit = Math.max(cost, 0) / entry;
    }
    let entering = -1;
    let largest = LEAST_PIVOT;
    for (let index = 0; index < active.length; index++) {
      const entry = sign * pivotRow[index];
      if (reducedCosts[index] <= limit * entry && entry > largest && !active[index].isBasic) {
        largest = entry;
        entering = index;
      }
    }
    return entering;
  }

  /** Brings in a column that saves bins. Returns whether there was one. */
  private primalStep(): boolean {
    const entering = this.enteringColumn();
    if (entering < 0) return false;
    const { pivotRow, reducedCosts, weights, active, values } = this;
    this.findDirection(active[entering]);
    const leaving = this.primalRatioTest();
    if (leaving < 0) return false;

    this.findPivotRow(leaving);
    const pivot = this.direction[leaving];
    const step = reducedCosts[entering] / pivot;
    const weight = weights[entering] / (pivot * pivot);
    for (let index = 0; index < active.length; index++) {
      const entry = pivotRow[index];
      reducedCosts[index] -= step * entry;
      if (entry * entry * weight > weights[index]) weights[index] = entry * entry * weight;
    }
    if (weights[entering] > MOST_WEIGHT) weights.fill(1);
    weights[entering] = 1;
    values[leaving] = Math.max(values[leaving], 0);
    this.pivot(leaving, active[entering]);
    return true;
  }

  /** The column that saves most for its Devex weight, or -1. */
  private enteringColumn(): number {
    const { reducedCosts, weights, active } = this;
    let entering = -1;
    let steepest = 0;
    for (let index = 0; index < active.length; index++) {
      const cost = reducedCosts[index];
      if (-cost * Math.abs(cost) > steepest * weights[index] && cost < -TOLERANCE && !active[index].isBasic) {
        steepest = (cost * cost) / weights[index];
        entering = index;
      }
    }
    return entering;
  }

  /** The row whose value reaches zero first, with ties settled as in `dualRatioTest`. */
  private primalRatioTest(): number {
    const { values, direction } = this;
    let limit = Infinity;
    for (let row = 0; row < this.rows; row++) {
      if (direction[row] > LEAST_PIVOT)
        limit = Math.min(limit, (Math.max(values[row], 0) + TOLERANCE) / direction[row]);
    }
    let leaving = -1;
    let largest = LEAST_PIVOT;
    for (let row = 0; row < this.rows; row++) {
      if (direction[row] > largest && values[row] <= limit * direction[row]) {
        largest = direction[row];
        leaving = row;
      }
    }
    return leaving;
  }

  /** How each basic value falls as the column enters. */
  private findDirection({ ranks, copies }: Column): void {
    for (let at = 0; at < ranks.length; at++) this.factors.given[ranks[at]] = copies[at];
    this.factors.solveColumn(this.direction);
  }

  /** How this row's value falls as each active column enters. */
  private findPivotRow(row: number): void {
    const { matrix, pivotRow, inverseRow } = this;
    this.factors.given[row] = 1;
    this.factors.solveRow(inverseRow);
    for (let index = 0; index < matrix.length; index++) pivotRow[index] = matrix.dot(index, inverseRow);
    this.budget.spent += 1.5 * matrix.entries + 10 * matrix.length;
  }

  /** Brings in the column whose direction was found last. */
  private pivot(leaving: number, column: Column): void {
    const { direction, values, basis } = this;
    const step = values[leaving] / direction[leaving];
    for (let row = 0; row < this.rows; row++) values[row] -= step * direction[row];
    values[leaving] = step;
    this.factors.replace(leaving, direction);
    basis[leaving].isBasic = false;
    basis[leaving].lastUsed = this.pivots++;
    basis[leaving] = column;
    column.isBasic = true;
  }
}

function mostRecent(columns: readonly Column[], count: number): Column[] {
  return columns
    .toSorted((a, b) => Number(b.isBasic) - Number(a.isBasic) || b.lastUsed - a.lastUsed)
    .slice(0, count);
}
