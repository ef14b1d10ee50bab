// Gathers runs that come in any order, before the number of rows or columns of the table is known.
import { checkLimit } from "../../core/limits.js";
import { allocate, type Grid, nameIn, placeRows } from "./grid.js";

/** Numbers names in the order in which they first come. */
class NameList {
  readonly list: string[] = [];
  private readonly indices = new Map<string, number>();
  private last = 0;

  indexOf(cell: string): number {
    // Runs mostly come in order, and comparing a name is much quicker than hashing it.
    if (this.list[this.last] === cell) return this.last;
    if (this.last + 1 < this.list.length && this.list[this.last + 1] === cell) return ++this.last;
    this.last = this.indices.get(cell) ?? this.add(nameIn(cell));
    return this.last;
  }

  private add(name: string): number {
    const index = this.indices.get(name) ?? this.list.push(name) - 1;
    this.indices.set(name, index);
    return index;
  }
}

export class Tallies {
  readonly rows = new NameList();
  readonly columns = new NameList();
  /** For each row, the sum of the runs in each column. */
  private readonly sums: (number[] | Float64Array)[] = [];
  /** Their counts. A row that was added whole has none, since it has one run in each column. */
  private readonly counts: (number[] | undefined)[] = [];
  /** The row and the column of each failed run, side by side. */
  private readonly failures: number[] = [];

  constructor(private readonly file: string) {}

  /** Adds a run, and returns how many its cell now has. */
  add(row: number, column: number, value: number, hasFailed: boolean): number {
    if (row === this.sums.length) this.addRow([], []);
    this.counts[row] ??= Array(this.sums[row].length).fill(1);
    const [sums, counts] = [this.sums[row], this.counts[row]];
    if (hasFailed) this.failures.push(row, column);
    sums[column] = (sums[column] ?? 0) + value;
    counts[column] = (counts[column] ?? 0) + 1;
    return counts[column];
  }

  /** Adds a row of single runs, and says whether it was the first of its name. */
  addWhole(name: string, values: readonly number[]): boolean {
    const isNew = this.rows.indexOf(name) === this.sums.length;
    if (isNew) this.addRow(new Float64Array(values), undefined);
    return isNew;
  }

  private addRow(sums: number[] | Float64Array, counts?: number[]): void {
    checkLimit("cells in a matrix", (this.sums.length + 1) * this.columns.list.length, { file: this.file });
    this.sums.push(sums);
    this.counts.push(counts);
  }

  /** The mean of each cell, with the rows as the instances. It is NaN where there was no run. */
  means(marksFailures: boolean): Pick<Grid, "algorithms" | "instances" | "values" | "failed"> {
    const [algorithms, instances, { failures }] = [this.columns.list, this.rows.list, this];
    const values = allocate(algorithms.length, instances.length, this.file);
    const means = this.sums.map((sums, row) => {
      const counts = this.counts[row];
      return counts ? algorithms.map((_, column) => sums[column] / counts[column]) : sums;
    });
    placeRows(values, instances.length, means);
    const failed = marksFailures || failures.length > 0 ? new Uint8Array(values.length) : undefined;
    for (let at = 0; failed && at < failures.length; at += 2)
      failed[failures[at + 1] * instances.length + failures[at]] = 1;
    return { algorithms, instances, values, failed };
  }

  /** The cells with fewer runs than others in both their row and their column. An algorithm with no chance in it needs only one. */
  fewRuns(): [row: string, column: string][] {
    const most = this.columns.list.map((_, column) =>
      this.counts.reduce((max, counts) => Math.max(max, counts?.[column] ?? 0), 0),
    );
    return this.counts.flatMap((counts = [], row) => {
      const inRow = counts.reduce((max, count) => Math.max(max, count), 0);
      return counts.flatMap((count, column): [string, string][] =>
        count < Math.min(inRow, most[column]) ? [[this.rows.list[row], this.columns.list[column]]] : [],
      );
    });
  }
}
