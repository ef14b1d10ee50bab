// Solves linear systems with the simplex's basis, by sparse LU factors and one more factor for each later pivot.
// A pattern holds few sizes, so the factors stay sparse where the inverse itself would be full.
import type { StepBudget } from "./budget.js";
import type { Pattern } from "./patterns.js";

/** The basis is factored afresh after this many pivots, before rounding errors add up. */
const MOST_UPDATES = 100;
/** It is also factored afresh once its updates hold this many times the entries of its factors. */
const MOST_UPDATE_FILL = 5;
/** Smaller values are rounding noise. */
const NOISE = 1e-11;
/** A pivot must be at least this part of the largest entry in its row, which keeps errors from growing. */
const STABILITY = 0.1;

/** A list of sparse vectors, end to end in memory. */
export class SparseVectors {
  length = 0;
  entries = 0;
  private starts = new Int32Array(64);
  private places = new Int32Array(64);
  private values = new Float64Array(64);

  clear(): void {
    this.length = this.entries = 0;
  }

  /** Adds an entry to the vector that `finish` will add. */
  put(place: number, value: number): void {
    if (this.entries === this.places.length) {
      this.places = grown(this.places, new Int32Array(2 * this.entries));
      this.values = grown(this.values, new Float64Array(2 * this.entries));
    }
    this.places[this.entries] = place;
    this.values[this.entries++] = value;
  }

  finish(): void {
    if (++this.length === this.starts.length)
      this.starts = grown(this.starts, new Int32Array(2 * this.length));
    this.starts[this.length] = this.entries;
  }

  dot(index: number, dense: Float64Array): number {
    const { starts, places, values } = this;
    let product = 0;
    for (let at = starts[index], end = starts[index + 1]; at < end; at++)
      product += values[at] * dense[places[at]];
    return product;
  }

  subtractFrom(dense: Float64Array, index: number, times: number): void {
    if (Math.abs(times) < NOISE) return;
    const { starts, places, values } = this;
    for (let at = starts[index], end = starts[index + 1]; at < end; at++)
      dense[places[at]] -= times * values[at];
  }
}

function grown<Numbers extends Int32Array | Float64Array>(old: Numbers, larger: Numbers): Numbers {
  larger.set(old);
  return larger;
}

export class Factors {
  // Step k of the elimination pivots on the entry `pivots[k]`, at `pivotRows[k]` and `pivotColumns[k]`.
  private readonly pivotRows: Int32Array;
  private readonly pivotColumns: Int32Array;
  private readonly pivots: Float64Array;
  private readonly lower = new SparseVectors();
  private readonly upper = new SparseVectors();

  // Each column that has been replaced since, and the new one in terms of the basis before it.
  private readonly replaced: number[] = [];
  private readonly updatePivots: number[] = [];
  private readonly updates = new SparseVectors();

  /** The right-hand side of the next system. Solving leaves it zero. */
  readonly given: Float64Array;

  constructor(
    private readonly size: number,
    private readonly budget: StepBudget,
  ) {
    this.pivotRows = new Int32Array(size);
    this.pivotColumns = new Int32Array(size);
    this.pivots = new Float64Array(size);
    this.given = new Float64Array(size);
  }

  /** Whether the updates now cost more than factoring afresh would. */
  get isStale(): boolean {
    const entries = this.size + this.lower.entries + this.upper.entries;
    return this.updates.length >= MOST_UPDATES || this.updates.entries > MOST_UPDATE_FILL * entries;
  }

  /** Gaussian elimination. Returns false if the columns are not independent. */
  factor(columns: readonly Pattern[]): boolean {
    for (const vectors of [this.lower, this.upper, this.updates]) vectors.clear();
    const rest = new Submatrix(columns);
    for (let step = 0; step < this.size; step++) {
      if (!rest.choosePivot()) return false;
      this.pivotRows[step] = rest.pivotRow;
      this.pivotColumns[step] = rest.pivotColumn;
      this.pivots[step] = rest.eliminate(this.lower, this.upper);
    }
    this.budget.spent += rest.steps;
    return true;
  }

  /** Replaces a column by the one for which `solveColumn` gave this direction. */
  replace(column: number, direction: Float64Array): void {
    const { updates } = this;
    this.replaced[updates.length] = column;
    this.updatePivots[updates.length] = direction[column];
    for (let other = 0; other < this.size; other++) {
      if (other !== column && Math.abs(direction[other]) > NOISE) updates.put(other, direction[other]);
    }
    updates.finish();
  }

  /** Solves basis × result = given. */
  solveColumn(result: Float64Array): void {
    const { given, size, pivotRows, pivotColumns, pivots, lower, upper, updates } = this;
    for (let step = 0; step < size; step++) lower.subtractFrom(given, step, given[pivotRows[step]]);
    for (let step = size - 1; step >= 0; step--) {
      result[pivotColumns[step]] = (given[pivotRows[step]] - upper.dot(step, result)) / pivots[step];
    }
    for (let update = 0; update < updates.length; update++) {
      const column = this.replaced[update];
      result[column] /= this.updatePivots[update];
      updates.subtractFrom(result, update, result[column]);
    }
    this.finishSolving();
  }

  /** Solves result × basis = given. */
  solveRow(result: Float64Array): void {
    const { given, size, pivotRows, pivotColumns, pivots, lower, upper, updates } = this;
    for (let update = updates.length - 1; update >= 0; update--) {
      const column = this.replaced[update];
      given[column] = (given[column] - updates.dot(update, given)) / this.updatePivots[update];
    }
    for (let step = 0; step < size; step++) {
      result[pivotRows[step]] = given[pivotColumns[step]] / pivots[step];
      upper.subtractFrom(given, step, result[pivotRows[step]]);
    }
    for (let step = size - 1; step >= 0; step--) result[pivotRows[step]] -= lower.dot(step, result);
    this.finishSolving();
  }

  private finishSolving(): void {
    this.given.fill(0);
    this.budget.spent +=
      12 * this.size + 1.5 * (this.lower.entries + this.upper.entries + this.updates.entries);
  }
}

/** The part of a square matrix that is still to be eliminated. */
class Submatrix {
  pivotRow = 0;
  pivotColumn = 0;
  steps: number;
  // Each row lists its entries' columns and values, and each column its entries' rows.
  private readonly columnsOf: number[][];
  private readonly valuesOf: number[][];
  private readonly rowsOf: number[][];
  private readonly rows: number[];
  private readonly columns: number[];
  /** Where each column comes in the row being changed. Stale for the columns that are not in it. */
  private readonly placeOf: Int32Array;
  private leastFill = 0;

  constructor(columns: readonly Pattern[]) {
    this.rowsOf = columns.map(({ ranks }) => ranks.slice());
    this.columnsOf = columns.map(() => []);
    this.valuesOf = columns.map(() => []);
    for (let column = 0; column < columns.length; column++) {
      const { ranks, copies } = columns[column];
      for (let at = 0; at < ranks.length; at++) {
        this.columnsOf[ranks[at]].push(column);
        this.valuesOf[ranks[at]].push(copies[at]);
      }
    }
    this.rows = [...columns.keys()];
    this.columns = [...columns.keys()];
    this.placeOf = new Int32Array(columns.length);
    this.steps = 400 * columns.length;
  }

  /** Markowitz's rule: the stable entry that can add the fewest new ones, of the shortest row and column. */
  choosePivot(): boolean {
    this.leastFill = Infinity;
    const column = this.shortest(this.columns, this.rowsOf);
    for (const row of this.rowsOf[column]) this.consider(row, column);
    if (this.leastFill === 0) return true;
    const row = this.shortest(this.rows, this.columnsOf);
    for (const column of this.columnsOf[row]) this.consider(row, column);
    return this.leastFill < Infinity;
  }

  private shortest(lines: readonly number[], entriesOf: readonly number[][]): number {
    let best = 0;
    let length = Infinity;
    for (let at = lines.length - 1; at >= 0 && length > 1; at--) {
      this.steps += 2;
      if (entriesOf[lines[at]].length >= length) continue;
      best = lines[at];
      length = entriesOf[best].length;
    }
    return best;
  }

  private consider(row: number, column: number): void {
    const fill = (this.columnsOf[row].length - 1) * (this.rowsOf[column].length - 1);
    if (fill >= this.leastFill) return;
    const values = this.valuesOf[row];
    const size = Math.abs(values[this.columnsOf[row].indexOf(column)]);
    if (size < 100 * NOISE) return;
    if (fill > 0) for (const value of values) if (size < STABILITY * Math.abs(value)) return;
    this.leastFill = fill;
    this.pivotRow = row;
    this.pivotColumn = column;
  }

  /** Clears the pivot's column with multiples of its row, adds both to the factors, and returns the pivot. */
  eliminate(lower: SparseVectors, upper: SparseVectors): number {
    const { pivotRow, pivotColumn, rowsOf, placeOf } = this;
    const pivot = this.takeEntry(pivotRow, pivotColumn);
    const sourceColumns = this.columnsOf[pivotRow];
    const sourceValues = this.valuesOf[pivotRow];
    for (let at = 0; at < sourceColumns.length; at++) {
      upper.put(sourceColumns[at], sourceValues[at]);
      remove(rowsOf[sourceColumns[at]], pivotRow);
    }
    for (const row of rowsOf[pivotColumn]) {
      if (row === pivotRow) continue;
      const times = this.takeEntry(row, pivotColumn) / pivot;
      lower.put(row, times);
      const columns = this.columnsOf[row];
      const values = this.valuesOf[row];
      for (let at = 0; at < columns.length; at++) placeOf[columns[at]] = at;
      for (let at = 0; at < sourceColumns.length; at++) {
        const column = sourceColumns[at];
        if (placeOf[column] < columns.length && columns[placeOf[column]] === column)
          values[placeOf[column]] -= times * sourceValues[at];
        else {
          columns.push(column);
          values.push(-times * sourceValues[at]);
          rowsOf[column].push(row);
        }
      }
      this.steps += 50 + 3 * columns.length + 8 * sourceColumns.length;
    }
    lower.finish();
    upper.finish();
    remove(this.rows, pivotRow);
    remove(this.columns, pivotColumn);
    return pivot;
  }

  private takeEntry(row: number, column: number): number {
    const values = this.valuesOf[row];
    const at = remove(this.columnsOf[row], column);
    const value = values[at];
    values[at] = values[values.length - 1];
    values.pop();
    return value;
  }
}

/** Moves the last number into the place of this one, and returns that place. */
function remove(numbers: number[], number: number): number {
  const at = numbers.indexOf(number);
  numbers[at] = numbers[numbers.length - 1];
  numbers.pop();
  return at;
}
