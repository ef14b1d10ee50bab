// Checks of the values that were read, for tables of any form. Each returns its doubts, and knows of no other.
import type { Column } from "../../columns/profile.js";
import type { Answer, Doubt } from "../../core/doubts.js";
import { MOST_LISTED, patternFor, quoted, someOf, wordMatcher } from "../../rows/names.js";
import { valuesOf } from "../matrix.js";
import type { Directed, Grid } from "../readers/grid.js";
import type { Known } from "./roles.js";
import { hintOf, isQuality, isTime } from "./vocabulary.js";

/** What people write for a failed run where only a number will do. */
const MARKERS = [-1, -999, -9999];

/** A zero is set apart if an algorithm's next value is more than this many of the table's smallest steps above it. */
const FAR_FROM_ZERO = 100;

/** A grid, with what is known of its file. A form that fixes its roles has no profile. */
export interface GridDraft
  extends Pick<Known, "options" | "excluded" | "kept">,
    Partial<Pick<Known, "profile" | "free" | "picked">> {
  readonly grid: Directed;
}

const holdsTimes = ({ cutoff, words }: Grid): boolean =>
  cutoff !== undefined || isTime(hintOf(words.measure));

const leaveOut = (names: string[]): Answer => ({
  text: `leave out ${someOf(names)}`,
  options: { exclude: names.map(patternFor) },
});

/** No run takes less than no time, and a lone −1 would count as the best of all. */
export function negativeDoubts({ grid, options }: GridDraft): Doubt[] {
  const refuses = grid.cutoff !== undefined;
  const negatives = grid.sightings.negatives.filter(
    ({ cell }) => refuses || !wordMatcher(options.succeeded)(cell),
  );
  if (negatives.length === 0 || !grid.minimise) return [];
  const [{ cell, where, line }] = negatives;
  const failed = { text: "it marks a failed run", options: { failed: negatives.map((each) => each.cell) } };
  if (refuses)
    return [{ about: cell, text: `${where}: ${cell} is a negative time`, line, choices: [failed], refuses }];
  if (negatives.length > 1 || !MARKERS.includes(Number(cell)) || !grid.values.some((value) => value > 1))
    return [];
  const choices = [{ text: "it is a result", options: { succeeded: [cell] } }, failed];
  const text = `${where}: ${cell} is the only negative value, and would count as the best`;
  return [{ about: cell, text, line, choices: holdsTimes(grid) ? choices.reverse() : choices }];
}

/** A run that never started is often recorded as taking no time. */
export function zeroDoubts({ grid, options }: GridDraft): Doubt[] {
  const { algorithms, values, minimise, words, sightings } = grid;
  const isResult = isQuality(hintOf(words.measure)) || wordMatcher(options.succeeded)("0");
  if (!minimise || isResult || sightings.negatives.length > 0 || !values.includes(0)) return [];
  const decimals = Array.from(values.subarray(0, 1000), (value) => String(value).split(".")[1]?.length ?? 0);
  const least = algorithms.map((_, at) =>
    valuesOf(grid, at).reduce((min, value) => (value !== 0 && value < min ? value : min), Infinity),
  );
  // Where the measure is unknown, zero may be a perfect score. That is unlikely of an algorithm that is otherwise far behind.
  const step = Math.max(
    10 ** -Math.max(...decimals),
    holdsTimes(grid) ? 0 : least.reduce((a, b) => Math.min(a, b)),
  );
  const names = algorithms.filter(
    (_, at) => least[at] > FAR_FROM_ZERO * step && valuesOf(grid, at).includes(0),
  );
  if (names.length === 0) return [];
  const choices = [
    { text: "0 is a result", options: { succeeded: ["0"] } },
    { text: "0 marks a failed run", options: { failed: ["0"] } },
  ];
  const text = `${someOf(names, 20)}: values of 0, far below the others, may be runs that did not take place`;
  return [{ about: names[0], text, choices: [...choices, leaveOut(names)] }];
}

/** Runs that are absent may be those that failed, and then the mean of the rest flatters. */
export function fewRunsDoubts({ grid: { sightings } }: GridDraft): Doubt[] {
  if (sightings.fewRuns.length === 0) return [];
  const [instances, algorithms] = [0, 1].map((at) => [...new Set(sightings.fewRuns.map((pair) => pair[at]))]);
  const average = { text: "average the runs that there are", options: { average: true } };
  const text = `${someOf(algorithms)} ran fewer times on ${someOf(instances)} than elsewhere`;
  return [{ about: algorithms[0], text, choices: [average, leaveOut(instances), leaveOut(algorithms)] }];
}

export function gapDoubts({ grid, options, free = [] }: GridDraft): Doubt[] {
  const { algorithms, instances, values, sightings } = grid;
  if (options.missing || !values.includes(Number.NaN)) return [];
  const first = values.findIndex(Number.isNaN);
  const { failure, gap } = sightings;
  const choices = [
    ...(failure && grid.minimise ? limitsIn(free.slice(0, MOST_LISTED)) : []),
    { text: "count each as a failure, with the worst value", options: { missing: "worst" } },
    { text: "leave out the instances that have any", options: { missing: "drop" } },
    { text: "leave out the algorithms that have any", options: { missing: "drop-algorithms" } },
  ];
  const about = algorithms[Math.floor(first / instances.length)];
  const text = failure
    ? `${failure.where}: ${quoted(failure.cell)} marks a failed run, and there is no --cutoff to say what that costs`
    : gap
      ? `${gap.where}: ${gap.cell ? `${quoted(gap.cell)} is no value` : "the cell is empty"}`
      : `no value for ${quoted(instances[first % instances.length])}, ${quoted(about)}`;
  return [{ about, text, line: (failure ?? gap)?.line, choices, refuses: true }];
}

/** The ways in which the file itself may give the time limit: in a column, or in cells such as `>3600`. */
function limitsIn(columns: readonly Column[]): Answer[] {
  const named = columns
    .filter(
      (column) => hintOf(column.heading) === "limit" && !/mem/i.test(column.heading) && column.median > 1,
    )
    .map(({ name }) => ({
      text: `${quoted(name)} holds each run's time limit`,
      options: { cutoffColumn: name },
    }));
  const bounds = columns
    .flatMap(({ filled }) => filled)
    .map((cell) => Number(/^>=?\s*([\d.]+)$/.exec(cell)?.[1]));
  const cutoff = bounds.find((bound) => bound > 0);
  return cutoff ? [...named, { text: `the time limit is ${cutoff}`, options: { cutoff } }] : named;
}
