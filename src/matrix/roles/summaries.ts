// A file cannot show which of its rows and columns are summaries or features. One is left out only if both its name
// and its values say so. Either alone raises a question.
import { mean, median, sampleStandardDeviation, standardDeviation, sum } from "simple-statistics";
import type { Doubt } from "../../core/doubts.js";
import { patternFor, someOf, splitUnit } from "../../rows/names.js";
import type { Grid } from "../readers/grid.js";
import {
  COMPARISON,
  FEATURE,
  FOOT,
  hintOf,
  isMeasured,
  MAYBE_SUMMARY,
  MODEL_FEATURE,
  SUMMARY,
  SURE_FEATURE,
} from "./vocabulary.js";

/** A sample of this many cells is enough to tell whether a row or a column is a summary. */
const SAMPLE = 30;

/** With fewer cells than this, a line may well equal a statistic of the others by chance. */
const ENOUGH_PLACES = 4;

/** People round their summaries, so a value this close to a statistic counts as equal to it. */
const ROUNDING = 0.01;

/** Up to this many doubtful names get a question each. */
const MOST_QUESTIONS = 4;

/** Each statistic, and the names that it may go by. */
const STATISTICS: readonly { words: string; names: RegExp; of(values: number[]): number }[] = [
  { words: "least", names: /min|best|worst|oracle|portfolio/i, of: (values) => Math.min(...values) },
  { words: "greatest", names: /max|best|worst|oracle|portfolio/i, of: (values) => Math.max(...values) },
  { words: "mean", names: /mean|av|total|all|par|^line/i, of: mean },
  { words: "sum", names: /sum|total|all|par|^line/i, of: sum },
  { words: "median", names: /median/i, of: median },
  { words: "deviation", names: /st?d/i, of: standardDeviation },
  { words: "deviation", names: /st?d/i, of: sampleStandardDeviation },
];

/** An algorithm or an instance, with a sample of its values. */
interface Line {
  readonly name: string;
  readonly values: number[];
}

/** What a name is suspected of, and whether it should be left out for that. */
type Suspicion = { readonly name: string; readonly what: string; readonly isSure: boolean };

export function summaryDoubts(
  grid: Grid,
  minimise: boolean,
  isKept: (name: string, isColumn: boolean) => boolean,
): Doubt[] {
  const rows = grid.readAs?.rows;
  const suspicions = (["algorithms", "instances"] as const).flatMap((side) => {
    const isColumn = rows !== "runs" && rows !== side;
    return suspicionsAmong(grid, side, isColumn, minimise).filter(({ name }) => !isKept(name, isColumn));
  });
  const alike = (a: Suspicion, b: Suspicion): boolean =>
    a.isSure === b.isSure &&
    (a.isSure || suspicions.filter(({ isSure }) => !isSure).length > MOST_QUESTIONS) &&
    (a.what === b.what || !a.isSure);
  const groups = suspicions.filter(
    (each, at) => !suspicions.slice(0, at).some((other) => alike(each, other)),
  );
  return groups.map((first) => {
    const names = suspicions
      .filter((other) => other === first || alike(first, other))
      .map(({ name }) => name);
    const patterns = names.map(patternFor);
    const choices = [
      { text: "leave out", options: { exclude: patterns } },
      { text: "keep as results", options: { keep: patterns } },
    ];
    return {
      about: first.name,
      text: `${someOf(names, 20)} may be ${first.what}`,
      choices: first.isSure ? choices : choices.reverse(),
    };
  });
}

function suspicionsAmong(
  grid: Grid,
  side: "algorithms" | "instances",
  isColumn: boolean,
  minimise: boolean,
): Suspicion[] {
  const names = grid[side];
  const lineAt = lineReader(grid, side);
  const isNameless = (name: string): boolean => /^line \d+$/.test(name);
  const isSummary = (name: string): boolean =>
    SUMMARY.test(name) || MAYBE_SUMMARY.test(name) || isNameless(name);
  const areMeasures =
    isColumn &&
    2 * names.slice(0, SAMPLE).filter((name) => isMeasured(hintOf(name))).length >=
      Math.min(SAMPLE, names.length);
  const isFeature = (name: string): boolean =>
    isColumn &&
    ([FEATURE, SURE_FEATURE, MODEL_FEATURE, COMPARISON].some(
      (kind) => kind.test(name) || kind.test(splitUnit(name).name),
    ) ||
      (!areMeasures && names.length < 200 && isMeasured(hintOf(name)) && !/regret|best/i.test(name)));
  const suspects = new Set([...names.keys()].filter((at) => isSummary(names[at]) || isFeature(names[at])));
  const usual = [...names.keys()].filter((at) => !suspects.has(at));
  if (usual.length === 0) return [];
  const lastUsual = usual[usual.length - 1];

  /** The statistic of the usual lines that this one equals at every place. */
  const statisticOf = (
    { values }: Line,
    others: readonly Line[],
    kinds: typeof STATISTICS,
  ): string | undefined =>
    kinds.find(({ of }, at) => {
      const rounding = STATISTICS.indexOf(kinds[at]) < 2 ? 0 : ROUNDING;
      return (
        others.length > 1 &&
        values.some(Number.isFinite) &&
        values.every((value, place) => {
          const known = others.map((other) => other.values[place]).filter(Number.isFinite);
          return known.length < 2 || !(Math.abs(value - of(known)) > rounding * Math.abs(of(known)));
        })
      );
    })?.words;
  const others = suspects.size > 0 || names.length <= 10 * SAMPLE ? usual.slice(0, 100_000).map(lineAt) : [];

  const byName = [...suspects].flatMap((at): Suspicion[] => {
    const line = lineAt(at);
    const { name } = line;
    if (isNameless(name)) return [{ name, what: "a summary or a note, as it has no name", isSure: true }];
    if (!isSummary(name)) {
      const isSure = SURE_FEATURE.test(name) || MODEL_FEATURE.test(name) || standsOut(line, others);
      return [{ name, what: "a feature or a bound, and not results", isSure }];
    }
    const isFoot =
      side === "instances" &&
      at > lastUsual &&
      (FOOT.test(name) || names.slice(lastUsual).some((other) => SUMMARY.test(other)));
    const isEdge =
      isColumn &&
      side === "instances" &&
      /^(av|mean|overall|total)/i.test(name) &&
      (at > lastUsual || at < usual[0]);
    const isSure =
      SUMMARY.test(name) ||
      isFoot ||
      isEdge ||
      statisticOf(
        line,
        others,
        STATISTICS.filter(({ names }) => names.test(name)),
      ) !== undefined ||
      (isColumn && /rank|count/i.test(name) && standsOut(line, others));
    return [{ name, what: "a summary of the results", isSure }];
  });

  // A line that was worked out from the results mostly stands after them, whatever its name.
  const byValues = others.slice(-2).flatMap((line, at, last): Suspicion[] => {
    const before = others.slice(0, others.length - last.length + at);
    const places = new Set(line.values.filter(Number.isFinite)).size;
    const isDistinct = before.every(
      ({ values }) =>
        values.filter((value, place) => Math.abs(value - line.values[place]) > 2 * ROUNDING * Math.abs(value))
          .length >= 2,
    );
    const kinds = [
      ...(side === "algorithms" && places >= ENOUGH_PLACES && !line.values.every(Number.isInteger)
        ? [STATISTICS[minimise ? 0 : 1]]
        : []),
      ...STATISTICS.slice(2, 4),
    ];
    const statistic =
      places >= ENOUGH_PLACES - 1 && isDistinct && grid.readAs?.rows !== "runs"
        ? statisticOf(line, before, kinds)
        : undefined;
    return statistic ? [{ name: line.name, what: `the ${statistic} of those before it`, isSure: false }] : [];
  });
  const isFarAhead = (line: Line): boolean =>
    line.values.every((value, place) =>
      others.every(
        (other) =>
          other === line || (minimise ? 10 * value < other.values[place] : value > 10 * other.values[place]),
      ),
    );
  // Counts that describe an instance mostly stand before its results.
  const fractions = others.filter((line) => !isWhole(line));
  const isCount = (line: Line, at: number): boolean =>
    fractions.length > 1 &&
    others.slice(0, at + 1).every(isWhole) &&
    !line.values.includes(grid.penalty ?? Number.NaN) &&
    isOutOfRange(line, fractions);
  const offScale = (isColumn && others.length > 2 ? others : []).flatMap((line, at): Suspicion[] => {
    const isAhead =
      side === "algorithms" &&
      (at === 0 || at === others.length - 1) &&
      (!minimise || isWhole(line) !== fractions.length < 2) &&
      isFarAhead(line);
    const isSure = at < SAMPLE && isCount(line, at);
    return isAhead || isSure
      ? [
          {
            name: line.name,
            what: "a feature, as it is on another scale than the rest",
            isSure: isSure && new Set(line.values).size > 1,
          },
        ]
      : [];
  });
  return [...byName, ...byValues, ...offScale];
}

const isWhole = ({ values }: Line): boolean => values.filter(Number.isFinite).every(Number.isInteger);

function isOutOfRange(line: Line, others: readonly Line[]): boolean {
  const outside = line.values.filter((value, place) => {
    const known = others.map(({ values }) => values[place]).filter(Number.isFinite);
    return value > 3 * Math.max(...known) || 3 * value < Math.min(...known);
  });
  return outside.length > 0.75 * line.values.length;
}

/** Whether a line is of another kind than the others: whole among fractions, or mostly far outside their range. */
function standsOut(line: Line, others: readonly Line[]): boolean {
  return (isWhole(line) && 2 * others.filter(isWhole).length < others.length) || isOutOfRange(line, others);
}

/** Samples the values of any one algorithm, or instance, from the same places. */
function lineReader(grid: Grid, side: "algorithms" | "instances"): (index: number) => Line {
  const { instances, algorithms, values } = grid;
  const { length } = side === "algorithms" ? instances : algorithms;
  const count = Math.min(length, SAMPLE);
  const places = Array.from({ length: count }, (_, at) => Math.floor((at * length) / count));
  return (index) => ({
    name: grid[side][index],
    values: places.map(
      (place) =>
        values[side === "algorithms" ? index * instances.length + place : place * instances.length + index],
    ),
  });
}
