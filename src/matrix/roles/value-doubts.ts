// Checks of the values that were read, for tables of any form. Each returns its doubts, and knows of no other.
import type { Answer, Doubt } from "../../core/doubts.js";
import { patternFor, quoted, someOf, wordMatcher } from "../../rows/names.js";
import { valuesOf } from "../matrix.js";
import type { ReadOptions } from "../read-options.js";
import type { Grid } from "../readers/grid.js";
import { hintOf, isQuality, isTime } from "./vocabulary.js";

/** What people write for a failed run where only a number will do. */
const MARKERS = [-1, -999, -9999];

/** A zero is set apart if an algorithm's next value is more than this many of the table's smallest steps above it. */
const FAR_FROM_ZERO = 100;

export interface GridToCheck {
  readonly grid: Grid & { readonly minimise: boolean };
  readonly options: ReadOptions;
  /** Ways in which the file itself may give the time limit. */
  readonly limits?: readonly Answer[];
}

const holdsTimes = ({ cutoff, words }: Grid): boolean =>
  cutoff !== undefined || isTime(hintOf(words.measure));

/** No run takes less than no time, and a lone −1 would count as the best of all. */
export function negativeDoubts({ grid, options }: GridToCheck): Doubt[] {
  const negatives = grid.sightings.negatives.filter(
    ({ cell }) => grid.cutoff !== undefined || !wordMatcher(options.succeeded)(cell),
  );
  if (negatives.length === 0 || !grid.minimise) return [];
  const [{ cell, where, line }] = negatives;
  const failed = { text: "it marks a failed run", options: { failed: negatives.map((each) => each.cell) } };
  if (grid.cutoff !== undefined)
    return [
      { about: cell, text: `${where}: ${cell} is a negative time`, line, choices: [failed], refuses: true },
    ];
  if (negatives.length > 1 || !MARKERS.includes(Number(cell)) || !grid.values.some((value) => value > 1))
    return [];
  const choices = [{ text: "it is a result", options: { succeeded: [cell] } }, failed];
  const text = `${where}: ${cell} is the only negative value, and would count as the best`;
  return [{ about: cell, text, line, choices: holdsTimes(grid) ? choices.reverse() : choices }];
}

/** A run that never started is often recorded as taking no time. */
export function zeroDoubts({ grid, options }: GridToCheck): Doubt[] {
  const { algorithms, values, minimise, words } = grid;
  if (
    !minimise ||
    !values.includes(0) ||
    isQuality(hintOf(words.measure)) ||
    wordMatcher(options.succeeded)("0")
  )
    return [];
  const decimals = Math.max(
    ...Array.from(values.subarray(0, 1000), (value) => String(value).split(".")[1]?.length ?? 0),
  );
  const least = algorithms.map((_, at) =>
    valuesOf(grid, at).reduce((min, value) => (value !== 0 && value < min ? value : min), Infinity),
  );
  // Where the measure is unknown, zero may be a perfect score. That is unlikely of an algorithm that is otherwise far behind.
  const bar = Math.max(
    FAR_FROM_ZERO * 10 ** -decimals,
    holdsTimes(grid) ? 0 : FAR_FROM_ZERO * least.reduce((a, b) => Math.min(a, b)),
  );
  const names = algorithms.filter((_, at) => least[at] > bar && valuesOf(grid, at).includes(0));
  if (names.length === 0 || grid.sightings.negatives.length > 0) return [];
  const choices = [
    { text: "0 is a result", options: { succeeded: ["0"] } },
    { text: "0 marks a failed run", options: { failed: ["0"] } },
    { text: `leave out ${someOf(names)}`, options: { exclude: names.map(patternFor) } },
  ];
  return [
    {
      about: names[0],
      text: `${someOf(names, 20)}: values of 0, far below the others, may be runs that did not take place`,
      choices,
    },
  ];
}

/** Runs that are absent may be those that failed, and then the mean of the rest flatters. */
export function fewRunsDoubts({ grid: { sightings } }: GridToCheck): Doubt[] {
  if (sightings.fewRuns.length === 0) return [];
  const [instances, algorithms] = [0, 1].map((side) => [
    ...new Set(sightings.fewRuns.map((pair) => pair[side])),
  ]);
  const choices = [
    { text: "average the runs that there are", options: { average: true } },
    ...[instances, algorithms].map((names) => ({
      text: `leave out ${someOf(names)}`,
      options: { exclude: names.map(patternFor) },
    })),
  ];
  return [
    {
      about: algorithms[0],
      text: `${someOf(algorithms)} ran fewer times on ${someOf(instances)} than elsewhere`,
      choices,
    },
  ];
}

/** In a document, a row with nothing but a name is more often a title than an instance that all failed. */
export function titleDoubts({ grid, options }: GridToCheck, isKept: (name: string) => boolean): Doubt[] {
  const { algorithms, instances, values, readAs } = grid;
  if (!["Markdown", "workbook"].includes(`${readAs?.form}`) || readAs?.rows === "runs" || !grid.sightings.gap)
    return [];
  const isEmpty = (_: string, at: number): boolean =>
    readAs?.rows === "algorithms"
      ? valuesOf({ ...grid }, at).every(Number.isNaN)
      : algorithms.every(
          (_, algorithm) =>
            Number.isNaN(values[algorithm * instances.length + at]) &&
            !grid.failed?.[algorithm * instances.length + at],
        );
  const names = (readAs?.rows === "algorithms" ? algorithms : instances)
    .filter(isEmpty)
    .filter((name) => !isKept(name));
  if (names.length === 0) return [];
  const choices = [
    { text: "leave out", options: { exclude: names.map(patternFor) } },
    { text: "keep, with gaps", options: { keep: names.map(patternFor) } },
  ];
  return [
    {
      about: names[0],
      text: `${someOf(names, 20)} may be a title, as it has no values`,
      choices: options.missing === "worst" ? choices.reverse() : choices,
    },
  ];
}

export function gapDoubts({ grid, options, limits = [] }: GridToCheck): Doubt[] {
  const { algorithms, instances, values, sightings } = grid;
  const first = options.missing ? -1 : values.findIndex(Number.isNaN);
  if (first < 0) return [];
  const policies = [
    { text: "count each as a failure, with the worst value", options: { missing: "worst" } },
    { text: "leave out the instances that have any", options: { missing: "drop" } },
    { text: "leave out the algorithms that have any", options: { missing: "drop-algorithms" } },
  ];
  const { failure, gap } = sightings;
  const about = algorithms[Math.floor(first / instances.length)];
  const text = failure
    ? `${failure.where}: ${quoted(failure.cell)} marks a failed run, and there is no --cutoff to say what that costs`
    : gap
      ? `${gap.where}: ${gap.cell ? `${quoted(gap.cell)} is no value` : "the cell is empty"}`
      : `no value for ${quoted(instances[first % instances.length])}, ${quoted(about)}`;
  return [
    {
      about,
      text,
      line: (failure ?? gap)?.line,
      choices: [...(failure && grid.minimise ? limits : []), ...policies],
      refuses: true,
    },
  ];
}
