// A file cannot show which of its rows and columns are summaries or features. One is left out if its name can mean
// nothing else, or if its name and its values agree. Either alone raises a question.
import { mean, median, sampleStandardDeviation, standardDeviation, sum } from "simple-statistics";
import type { Doubt } from "../../core/doubts.js";
import { patternFor, someOf, splitUnit } from "../../rows/names.js";
import type { GridDraft } from "./value-doubts.js";
import {
  COMPARISON,
  FEATURE,
  FOOT,
  hintOf,
  isMeasured,
  MAYBE_SUMMARY,
  MODEL_FEATURE,
  SUBTOTAL,
  SUMMARY,
  SURE_FEATURE,
  speaksOfTime,
} from "./vocabulary.js";

/** A sample of this many cells is enough to tell whether a row or a column is a summary. */
const SAMPLE = 30;

/** Where there are more lines than this, only those with a doubtful name are looked at. */
const MOST_LINES = 300;

/** People round their summaries, so a value this close to a statistic counts as equal to it. */
const ROUNDING = 0.01;

/** Up to this many doubtful names get a question each. */
const MOST_QUESTIONS = 4;

type Statistic = { readonly names: RegExp; of(values: number[]): number; readonly rounding: number };

/** Each statistic, and the names that it may go by. */
const STATISTICS: Record<string, Statistic> = {
  least: { names: /min|best|worst|oracle|portfolio/i, of: (values) => Math.min(...values), rounding: 0 },
  greatest: { names: /max|best|worst|oracle|portfolio/i, of: (values) => Math.max(...values), rounding: 0 },
  mean: { names: /mean|av|total|all|par/i, of: mean, rounding: ROUNDING },
  sum: { names: /sum|total|all|par/i, of: sum, rounding: ROUNDING },
  median: { names: /median/i, of: median, rounding: ROUNDING },
  deviation: { names: /st?d/i, of: standardDeviation, rounding: ROUNDING },
  sampleDeviation: { names: /st?d/i, of: sampleStandardDeviation, rounding: ROUNDING },
};

/** An algorithm or an instance, with a sample of its values. A failed run that has no cost is infinite. */
interface Line {
  readonly name: string;
  readonly at: number;
  readonly values: number[];
}

/** All the algorithms, or all the instances. */
interface Side extends GridDraft {
  readonly isAlgorithms: boolean;
  readonly isColumn: boolean;
  readonly names: readonly string[];
  /** The lines whose names raise no doubt. */
  readonly usual: readonly Line[];
}

/** What a line may be, if not results, and whether that is likely enough to leave it out. */
type Suspicion = { readonly what: string; readonly isSure: boolean } | false;

const isNameless = (name: string): boolean => /^(line|column) \d+$/.test(name);

export function summaryDoubts(reading: GridDraft): Doubt[] {
  const suspects = [...suspectsAmong(reading, "algorithms"), ...suspectsAmong(reading, "instances")];
  const areMany = suspects.filter(({ isSure }) => !isSure).length > MOST_QUESTIONS;
  const topics = suspects.map(({ name, what, isSure }) => (isSure ? what : areMany ? "" : name));
  return [...new Set(topics)].map((topic) => {
    const { name, what, isSure } = suspects[topics.indexOf(topic)];
    const names = [...new Set(suspects.filter((_, at) => topics[at] === topic).map((each) => each.name))];
    const choices = [
      { text: "leave out", options: { exclude: names.map(patternFor) } },
      { text: "keep as results", options: { keep: names.map(patternFor) } },
    ];
    return {
      about: name,
      text: `${someOf(names, 20)} may be ${what}`,
      choices: isSure ? choices : choices.reverse(),
    };
  });
}

function suspectsAmong(reading: GridDraft, which: "algorithms" | "instances") {
  const { grid, kept, picked = [] } = reading;
  const names = grid[which];
  const isColumn = grid.readAs?.rows !== "runs" && grid.readAs?.rows !== which;
  const isFeature = isColumn ? featureTest(names) : () => false;
  const isSummary = (name: string): boolean =>
    SUMMARY.test(name) || MAYBE_SUMMARY.test(name) || (which === "instances" && SUBTOTAL.test(name));
  const isDoubtful = names.map((name) => isNameless(name) || isSummary(name) || isFeature(name));
  if (!isDoubtful.includes(false) || (names.length > MOST_LINES && !isDoubtful.includes(true))) return [];

  const lines = linesOf(reading, which, (at) => isDoubtful[at] || at < 100_000);
  const usual = lines.filter(({ at }) => !isDoubtful[at]);
  const side = { ...reading, isAlgorithms: which === "algorithms", isColumn, names, usual };
  const suspicionOf = (line: Line): Suspicion => {
    if (isNameless(line.name)) return { what: "a summary or a note, as it has no name", isSure: true };
    if (isDoubtful[line.at]) return isSummary(line.name) ? asSummary(line, side) : asFeature(line, side);
    return asTitle(line, side) || asDerived(line, side) || asOffScale(line, side);
  };
  const last = usual[usual.length - 1];
  return lines
    .filter(({ at }) => isDoubtful[at] || names.length <= MOST_LINES || at >= last.at - 1)
    .flatMap((line) => [suspicionOf(line) || []].flat().map((each) => ({ name: line.name, ...each })))
    .filter(({ name }) => !kept.test(name) && !(isColumn && picked.some(({ heading }) => heading === name)));
}

/** Tests whether a heading names a feature or a bound, or another measure than the columns beside it. */
function featureTest(names: readonly string[]): (name: string) => boolean {
  const some = names.length < 200 ? names.slice(0, SAMPLE) : [];
  const hasTimes = some.filter(speaksOfTime).length > 1;
  const areFew = 2 * some.filter((name) => isMeasured(hintOf(name))).length < some.length;
  const isOdd = (name: string): boolean =>
    hasTimes ? !speaksOfTime(name) : areFew && isMeasured(hintOf(name)) && !/regret|best/i.test(name);
  const kinds = [FEATURE, SURE_FEATURE, MODEL_FEATURE, COMPARISON];
  return (name) => kinds.some((kind) => kind.test(name) || kind.test(splitUnit(name).name)) || isOdd(name);
}

function asSummary(line: Line, { isAlgorithms, isColumn, names, usual }: Side): Suspicion {
  const { name, at } = line;
  const last = usual[usual.length - 1].at;
  const isFoot =
    at > last &&
    (FOOT.test(name) || SUBTOTAL.test(name) || names.slice(last).some((other) => SUMMARY.test(other)));
  const isEdge = isColumn && (at > last || at < usual[0].at) && /^(av|mean|overall|total)/i.test(name);
  const isSure =
    SUMMARY.test(name) ||
    (!isAlgorithms && (isFoot || isEdge)) ||
    Object.values(STATISTICS).some((kind) => kind.names.test(name) && equals(line, kind, usual)) ||
    (isColumn && /rank|count|st?d/i.test(name) && standsOut(line, usual));
  return { what: "a summary of the results", isSure };
}

function asFeature(line: Line, { grid, usual }: Side): Suspicion {
  const { name } = line;
  const isBound =
    /optim(al|um)$|^[lu]b$/i.test(name) && usual.length > 1 && leadsBy(1, line, usual, grid.minimise);
  const isSure = SURE_FEATURE.test(name) || MODEL_FEATURE.test(name) || isBound || standsOut(line, usual);
  return { what: "a feature or a bound, and not results", isSure };
}

/** In a document, a row with nothing but a name is more often a title than an instance that all failed. */
function asTitle({ values }: Line, { grid: { readAs }, options, isColumn }: Side): Suspicion {
  const mayBeTitle = !isColumn && readAs?.rows !== "runs" && /Markdown|workbook/.test(`${readAs?.form}`);
  const isSure = options.missing !== "worst";
  return mayBeTitle && values.every(Number.isNaN) && { what: "a title, as it has no values", isSure };
}

/** A line that was worked out from the results mostly stands after them, whatever its name. */
function asDerived(line: Line, { grid, isAlgorithms, usual }: Side): Suspicion {
  const before = usual.filter(({ at }) => at < line.at);
  // With few different values, or beside a line that is much the same, it may equal a statistic by chance.
  const places = new Set(line.values.filter(Number.isFinite)).size;
  const differs = ({ values }: Line): boolean =>
    values.filter((value, place) => Math.abs(value - line.values[place]) > 2 * ROUNDING * Math.abs(value))
      .length >= 2;
  if (
    grid.readAs?.rows === "runs" ||
    before.length < usual.length - 2 ||
    places < 3 ||
    !before.every(differs)
  )
    return false;
  const best = isAlgorithms && places > 3 && !isWhole(line) ? [grid.minimise ? "least" : "greatest"] : [];
  const kind = [...best, "mean", "sum"].find((each) => equals(line, STATISTICS[each], before));
  return kind !== undefined && { what: `the ${kind} of those before it`, isSure: false };
}

/** Counts that describe an instance mostly stand before its results. A column that is always far ahead is doubtful too. */
function asOffScale(line: Line, { grid, isAlgorithms, isColumn, usual }: Side): Suspicion {
  if (!isColumn || usual.length < 3) return false;
  const fractions = usual.filter((other) => !isWhole(other));
  const isCount =
    fractions.length > 1 &&
    line.at < Math.min(SAMPLE, fractions[0].at) &&
    !line.values.includes(grid.penalty ?? Number.NaN) &&
    isOutOfRange(line, fractions);
  const isAhead =
    isAlgorithms &&
    (line === usual[0] || line === usual.at(-1)) &&
    (!grid.minimise || isWhole(line) !== fractions.length < 2) &&
    leadsBy(10, line, usual, grid.minimise);
  const isSure = isCount && new Set(line.values).size > 1;
  return (isCount || isAhead) && { what: "a feature, as it is on another scale than the rest", isSure };
}

const isWhole = ({ values }: Line): boolean => values.filter(Number.isFinite).every(Number.isInteger);

const valuesAt = (place: number, lines: readonly Line[]): number[] =>
  lines.map(({ values }) => values[place]).filter(Number.isFinite);

/** Whether a line is this statistic of the others at every place. */
function equals({ values }: Line, { of, rounding }: Statistic, others: readonly Line[]): boolean {
  const agrees = (value: number, place: number): boolean => {
    const known = valuesAt(place, others);
    return (
      known.length < 2 ||
      !Number.isFinite(value) ||
      Math.abs(value - of(known)) <= rounding * Math.abs(of(known))
    );
  };
  return others.length > 1 && values.some(Number.isFinite) && values.every(agrees);
}

/** Whether a line is at least this many times as good as every other, at every place. */
function leadsBy(factor: number, line: Line, lines: readonly Line[], minimise: boolean): boolean {
  const others = lines.filter((other) => other !== line);
  return line.values.every((value, place) =>
    valuesAt(place, others).every((other) => (minimise ? factor * value <= other : value >= factor * other)),
  );
}

function isOutOfRange({ values }: Line, others: readonly Line[]): boolean {
  const isOutside = (value: number, place: number): boolean =>
    value > 3 * Math.max(...valuesAt(place, others)) || 3 * value < Math.min(...valuesAt(place, others));
  return (
    values.filter((value, place) => Number.isFinite(value) && isOutside(value, place)).length >
    0.75 * values.length
  );
}

/** Whether a line is of another kind than the others: whole among fractions, or mostly far outside their range. */
function standsOut(line: Line, others: readonly Line[]): boolean {
  return (isWhole(line) && 2 * others.filter(isWhole).length < others.length) || isOutOfRange(line, others);
}

/** Samples the values of the wanted algorithms, or instances, from the same places. */
function linesOf(
  { grid }: GridDraft,
  which: "algorithms" | "instances",
  isWanted: (at: number) => boolean,
): Line[] {
  const { instances, algorithms, values, failed } = grid;
  const { length } = which === "algorithms" ? instances : algorithms;
  const count = Math.min(length, SAMPLE);
  const places = Array.from({ length: count }, (_, at) => Math.floor((at * length) / count));
  const [step, stride] = which === "algorithms" ? [instances.length, 1] : [1, instances.length];
  const valueIn = (cell: number): number =>
    failed?.[cell] && Number.isNaN(values[cell]) ? Infinity : values[cell];
  return grid[which].flatMap((name, at) =>
    isWanted(at) ? { name, at, values: places.map((place) => valueIn(at * step + place * stride)) } : [],
  );
}
