// Turns the cells of a table into values: in one unit, and with failed runs and gaps told apart.
import { type Answer, Unsettled } from "../../core/doubts.js";
import { InputError } from "../../core/errors.js";
import {
  converted,
  MEGABYTE,
  parseAmount,
  roughAmount,
  SECOND,
  SIXTIETH,
  type Unit,
  undecorated,
  unitNamed,
} from "../../rows/amounts.js";
import { sampleOf } from "../../rows/header.js";
import { Patterns, patternFor, quoted, someOf, splitUnit, wordMatcher } from "../../rows/names.js";
import { GAP, isNumber, type NumberReader, numberReader } from "../../rows/numbers.js";
import { columnNames, type Row, type Sheet, UNSAVED_FORMULA } from "../../rows/sheet.js";
import { HUGE, penaltyOf, type ReadOptions } from "../read-options.js";
import type { Roles } from "../roles/roles.js";
import { FAILURE, FEATURE, speaksOfFailure } from "../roles/vocabulary.js";
import { MOST_NEGATIVES, type Sighting, type Sightings, sightNegative } from "./grid.js";

/** Stands for a failed run until its cost is known. */
export const FAILED = Infinity;

/** A column with more words than this among its numbers holds no results. */
const MOST_FAILURE_WORDS = 8;

/** What mixed units of each dimension are converted to. */
const USUAL_UNITS: Record<string, Unit | undefined> = { time: SECOND, data: MEGABYTE, share: unitNamed("%") };

/** A unit that results come in. Elsewhere, "(M)", "(b)" or "5t" is likely part of a name. */
export function tableUnit(spelling = ""): Unit | undefined {
  const unit = spelling === "b" ? undefined : unitNamed(spelling);
  return unit && USUAL_UNITS[unit.dimension] && unit;
}

export const unitInHeading = (heading: string): Unit | undefined => tableUnit(splitUnit(heading).unit);

/** Whether a cell holds a result. A pair such as `828/10` is none, and nor is a time of day such as `14:05:00`. */
export function isValue(cell: string): boolean {
  if (isNumber(cell)) return true;
  if (!/^\P{L}*\d/u.test(cell)) return false;
  const text = undecorated(cell);
  if (/\d ?\/ ?\d|^(?!00)\d\d:\d\d:\d\d|^\d+:\d\d$|^\d+[ -]+\d/.test(text)) return isNumber(text);
  const amount = roughAmount(text);
  return amount !== undefined && (!amount.unit || amount.unit.dimension in USUAL_UNITS);
}

/** The first number of a cell such as `828/10` or `AUC: 0.68`, with its unit. */
export function firstNumberIn(cell: string): string | undefined {
  const [, number = "", unit = ""] =
    /(?<![\p{L}\d._+-])([-+−]?[.,]?\d[\d.,]*(?:[eE][-+]?\d+)?)( ?[\p{L}%]+)?/u.exec(cell) ?? [];
  return [number + unit, number.replace(/[.,]$/, "")].find(isValue);
}

export class CellReader {
  readonly sightings: Sightings = { negatives: [], fewRuns: [] };
  /** The largest cutoff of the rows read so far. */
  cutoff?: number;
  /** The unit of the values, once a heading or a cell has shown one. */
  unit?: Unit;
  private readonly readNumber: NumberReader;
  private readonly readCutoff: NumberReader;
  private readonly isFailed: (cell: string) => boolean;
  private readonly columns: readonly number[];
  /** The unit of each column's heading, where headings have units. */
  private readonly units: (Unit | undefined)[] = [];
  private readonly converts: boolean;
  private hasPoint = false;

  constructor(
    private readonly sheet: Sheet,
    private readonly roles: Roles,
    private readonly options: ReadOptions,
  ) {
    this.columns = roles.value.columns;
    const numbersIn = (columns: readonly number[]): NumberReader =>
      numberReader({ ...sheet, rows: numberParts(sheet.rows, columns) }, options.decimal);
    this.readNumber = numbersIn(this.columns);
    this.readCutoff = numbersIn(roles.cutoff === undefined ? [] : [roles.cutoff, ...this.columns]);
    this.isFailed = wordMatcher(options.failed);
    this.cutoff = options.cutoff;
    const units = this.columns.map(
      (column) => unitInHeading(sheet.header.cells[column]) ?? unitInHeading(roles.value.name),
    );
    const given = units.filter((unit) => unit !== undefined);
    if (given.length === units.length || new Set(given).size > 1) {
      for (const [at, unit] of units.entries()) this.units[this.columns[at]] = unit;
      this.unit = commonUnit(given);
    }
    this.converts = roles.unit !== undefined || this.units.some((unit) => unit !== this.unit);
  }

  /** A cell's value, `FAILED`, or NaN for a gap. */
  value(row: Row, column: number): number {
    const cell = row.cells[column];
    if (this.isFailed(cell)) return this.failure(row, column);
    const text = this.readNumber(cell, row.line);
    this.hasPoint ||= text === cell && cell.includes(".");
    const value = text === undefined || this.converts ? this.written(row, column) : Number.parseFloat(text);
    const limit =
      ((this.roles.failsAtCutoff ?? this.roles.status.length === 0) && this.cutoffOf(row)) || HUGE;
    if (value >= limit || value <= -HUGE) return this.failure(row, column);
    if (value < 0 && this.sightings.negatives.length < MOST_NEGATIVES)
      sightNegative(this.sightings, this.sighting(row, column));
    if (Number.isNaN(value)) this.sightings.gap ??= this.sighting(row, column);
    return value;
  }

  /** `FAILED`, for a run that this cell marks as failed. */
  failure(row: Row, column: number): number {
    if (this.cutoffOf(row) === undefined) this.sightings.failure ??= this.sighting(row, column);
    return FAILED;
  }

  /** What a failed run in this row costs. With no cutoff it is a gap. */
  penalty(row: Row): number {
    return penaltyOf({ par: this.options.par, cutoff: this.cutoffOf(row) }) ?? Number.NaN;
  }

  cutoffOf(row: Row): number | undefined {
    const column = this.roles.cutoff;
    if (column === undefined) return this.options.cutoff;
    const cutoff = Number(this.readCutoff(row.cells[column], row.line));
    if (!(cutoff > 0 && cutoff < Math.sqrt(HUGE))) throw this.fault(row, column, "is not a time limit");
    this.cutoff = Math.max(cutoff, this.cutoff ?? 0);
    return cutoff;
  }

  /**
   * The values of a run of cells, still joined, if all are plain numbers that `value` would leave as they are.
   * The JSON parser reads a row of numbers about twice as fast as we can split it and convert the cells.
   */
  plainValues(text: string): number[] | undefined {
    const { delimiter = "," } = this.sheet;
    if ((!this.hasPoint && text.includes(".")) || (delimiter !== "," && text.includes(","))) return undefined;
    if (this.options.failed !== undefined || this.converts) return undefined;
    const lowest = this.sightings.negatives.length < MOST_NEGATIVES ? 0 : -HUGE;
    const limit = this.options.cutoff ?? HUGE;
    const isResult = (value: unknown): boolean =>
      typeof value === "number" && value < limit && value >= lowest && value > -HUGE;
    try {
      const values = JSON.parse(`[${delimiter === "," ? text : text.replaceAll(delimiter, ",")}]`);
      return values.length === this.columns.length && values.every(isResult) ? values : undefined;
    } catch {
      return undefined;
    }
  }

  private sighting({ line, cells }: Row, column: number): Sighting {
    return { cell: cells[column], where: `column ${quoted(this.sheet.header.cells[column])}`, line };
  }

  private fault(row: Row, column: number, cause: string): InputError {
    const { cell, where, line } = this.sighting(row, column);
    return new InputError(`${where}: ${quoted(cell)} ${cause}`, { file: this.sheet.file, line });
  }

  /** The value of a cell that is more, or less, than a plain number. */
  private written(row: Row, column: number): number {
    const cell = row.cells[column];
    const toNumber = (digits: string): string | undefined => this.readNumber(digits, row.line);
    const amount = isValue(cell) && parseAmount(undecorated(cell), toNumber);
    if (!amount && FAILURE.test(cell)) return FAILED;
    if (!amount && GAP.test(cell)) return Number.NaN;
    if (!amount) throw this.unknownWord(row, column);
    const unit = this.unitOf(row, column, amount.unit);
    if (!unit) return Number(amount.text);
    this.unit ??= this.unitOfCells();
    if (unit.dimension !== this.unit.dimension)
      throw this.fault(row, column, `cannot be converted to ${this.unit.name}`);
    return Number(converted({ text: amount.text, unit }, this.unit));
  }

  private unitOf(row: Row, column: number, own?: Unit): Unit | undefined {
    const named = this.roles.unit === undefined ? "" : row.cells[this.roles.unit];
    const unit = own === SIXTIETH ? SECOND : (own ?? tableUnit(named) ?? this.units[column]);
    if (unit || GAP.test(named)) return unit;
    throw this.fault(row, this.roles.unit ?? column, "is not a unit of time or of data");
  }

  /** Cells that all have one unit keep it, and those of mixed units are converted. Bare numbers among them raise a question. */
  private unitOfCells(): Unit {
    const units = new Set<Unit>();
    const [bare, withUnit] = [new Map<number, Row>(), new Set<number>()];
    for (const row of this.sheet.rows) {
      for (const column of this.columns) {
        const cell = row.cells[column];
        const amount = isValue(cell) && !this.isFailed(cell) ? roughAmount(undecorated(cell)) : undefined;
        const unit = amount && this.unitOf(row, column, amount.unit);
        if (unit) units.add(unit) && withUnit.add(column);
        // Zero is the same in every unit, and is often written without one.
        else if (Number(amount?.text) && !bare.has(column)) bare.set(column, row);
      }
    }
    const [unit, names, kept] = [
      commonUnit([...units]),
      columnNames(this.sheet),
      new Patterns(this.options.keep),
    ];
    const mixed = [...bare].filter(([column]) => withUnit.has(column) && !kept.test(names[column]));
    if (mixed.length === 0) return unit;
    const [[column, row]] = mixed;
    const { cell, where, line } = this.sighting(row, column);
    const keep = mixed.map(([at]) => patternFor(names[at]));
    const choices = [{ text: `numbers with no unit count as ${unit.name}`, options: { keep } }];
    const text = `${where}: ${quoted(cell)} has no unit, though other cells have`;
    throw new Unsettled({ about: names[column], text, line, choices }, this.sheet.file);
  }

  /** Asks about all the words of the table at once. */
  private unknownWord(row: Row, column: number): InputError {
    const { sheet, columns } = this;
    if (row.cells[column].startsWith("=")) return this.fault(row, column, UNSAVED_FORMULA);
    const words = new Map(columns.map((at) => [at, new Set<string>()]));
    const isKnown = (cell: string): boolean =>
      isValue(cell) || FAILURE.test(cell) || GAP.test(cell) || this.isFailed(cell);
    for (const { cells } of sheet.rows)
      for (const [at, found] of words)
        if (found.size <= 10 * MOST_FAILURE_WORDS && !isKnown(cells[at])) found.add(cells[at]);
    const wordsIn = (at: number): string[] => [...(words.get(at) ?? [])];
    // A cell with digits in it is more likely a value that we cannot read than a word for failure.
    const isMark = (cell: string): boolean => !firstNumberIn(cell) || speaksOfFailure(cell);
    const [marks, ...marksOfEach] = [column, ...columns].map((at) => wordsIn(at).filter(isMark));
    const failed = [
      ...new Set([...marks, ...marksOfEach.filter(({ length }) => length <= MOST_FAILURE_WORDS).flat()]),
    ];
    const names = columnNames(sheet);
    const firstNumber = columns.filter((at) => !wordsIn(at).every(isMark)).map((at) => patternFor(names[at]));
    const { cell, where, line } = this.sighting(row, column);
    const choices: Answer[] = isMark(cell)
      ? [{ text: `${someOf(failed)} marks a failed run`, options: { failed } }]
      : [
          { text: "the first number of a cell is the result", options: { firstNumber } },
          { text: "it marks a failed run", options: { failed: wordsIn(column) } },
        ];
    const about = names[column];
    const values = sampleOf(sheet.rows).filter(({ cells }) => isValue(cells[column])).length;
    const isMostlyText = marks.length > Math.min(values, MOST_FAILURE_WORDS) || FEATURE.test(about);
    const ignore = { text: "the column holds no results", options: { ignoreColumn: [patternFor(about)] } };
    if (columns.length > 1) choices.splice(isMostlyText ? 0 : 2, 0, ignore);
    return new Unsettled(
      { about, text: `${where}: ${quoted(cell)} is not a number`, line, choices },
      sheet.file,
    );
  }
}

function commonUnit(units: readonly Unit[]): Unit {
  return new Set(units).size === 1 ? units[0] : (USUAL_UNITS[units[0]?.dimension] as Unit);
}

/** The numbers in these columns, without their units and spreads. */
function numberParts(rows: Iterable<Row>, columns: readonly number[]): Iterable<Row> {
  const numberIn = (cell: string): string =>
    isNumber(cell) ? cell : isValue(cell) ? undecorated(cell).replace(/ ?[\p{L}%]+$/u, "") : "";
  function* walk(): Generator<Row> {
    for (const { line, cells } of rows) yield { line, cells: columns.map((at) => numberIn(cells[at])) };
  }
  return { [Symbol.iterator]: walk };
}
