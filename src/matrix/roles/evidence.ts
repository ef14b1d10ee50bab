// How much the headings and the cells speak for a layout. A plain heading in its own role counts 4, and a layout that
// leads by less than 2 is asked about. These numbers only put choices in order, and decide whether to ask.
import { median } from "simple-statistics";
import type { Column } from "../../columns/profile.js";
import { roughValue } from "../../rows/amounts.js";
import {
  columnsIn,
  isWide,
  KEY_ROLES,
  type KeyRole,
  type Keys,
  type Known,
  type Layout,
  valueColumns,
} from "./roles.js";
import {
  EITHER_SIDE,
  FEATURE,
  hintOf,
  isMeasure,
  isMeasured,
  isTime,
  MAYBE_SUMMARY,
  MODEL_FEATURE,
  roleOf,
  STATISTIC,
  wordsOf,
} from "./vocabulary.js";

export const CLEAR_LEAD = 2;

/** The values of a table are judged by this many of its rows and columns. */
const SAMPLE = 40;

/** How well a column's heading and cells suit it for a role. */
export function fit(column: Column, role: KeyRole): number {
  const { heading, isText, isWhole } = column;
  const hint = hintOf(heading);
  const isEither = EITHER_SIDE.test(heading);
  const strength = roleOf(heading) === hint ? 4 : isEither ? 1.5 : 2.5;
  if (hint === "metric") return -4;
  if (hint === role && (isText || role !== "algorithm")) return strength;
  if (hint === role) return strength - (isWhole && column.varies && column.repeats ? 1.5 : 6);
  const against = isEither ? -0.5 : -0.75 * strength;
  const byName = KEY_ROLES.some((other) => other === hint) ? against : hint === "id" ? 0.5 : 0;
  if (isText) return byName - (role === "repetition" ? 1 : 0);
  if (role === "algorithm") return byName - 4;
  const isSize = role === "instance" && FEATURE.test(wordsOf(heading).at(-1) ?? "");
  return byName + (isSize ? 1.5 : isWhole ? -0.5 : -2);
}

/** The fit of the keys that were guessed. */
export function keyEvidence(
  { named, profile, free: [opening], sheet }: Known,
  { keys, across }: Layout,
): number {
  const [instanceFit, algorithmFit] = (["instance", "algorithm"] as const).map((role) => {
    const fits = keys[role].filter((column) => !named[role].includes(column)).map((each) => fit(each, role));
    return Math.max(...fits, 0) + Math.min(...fits, 0);
  });
  if (!isWide(across))
    return (
      instanceFit + algorithmFit + Math.sign(profile.count(keys.instance) - profile.count(keys.algorithm)) / 4
    );
  const [first] = across === "algorithm" ? keys.instance : keys.algorithm;
  // A layout whose rows have no names is likely only if the first column holds results.
  const mayName = sheet.hasHeader && (opening?.isWhole || hintOf(opening?.heading ?? "") === "instance");
  if (!first) return opening && !opening.isText && !mayName ? 0.5 : -6;
  // Programs write a column "model" over their instances as often as over their algorithms.
  const isEither =
    across === "instance" && sheet.form === "delimited text" && EITHER_SIDE.test(first.heading);
  const total = instanceFit + (isEither ? Math.min(1.5, algorithmFit) : algorithmFit);
  if (first === opening || named.instance.includes(first) || named.algorithm.includes(first)) return total;
  // A first column of different whole numbers, such as sizes, names the rows unless a heading says that another does.
  const passesOver =
    opening?.isWhole && !opening.countsRows && !opening.repeats && roleOf(first.heading) !== "instance";
  return total - (passesOver && across === "algorithm" ? 2 : 0.25);
}

/** Whether a column says which measure, or which statistic of one, each row holds. */
export function namesMeasures({ heading, filled }: Column): boolean {
  const areMeasures = filled.every((cell) => isMeasured(hintOf(cell)) || MAYBE_SUMMARY.test(cell));
  // "Mean" and "median" alone are as often two ways to fill in missing data.
  return (
    hintOf(heading) === "metric" || (areMeasures && !filled.every((cell) => /^(mean|median)$/.test(cell)))
  );
}

/** The fit of a key beyond the first two, or for keeping only the rows with one of its values. */
export function furtherKeyEvidence(
  { profile }: Known,
  keys: Keys,
  column: Column,
  role: KeyRole | "filter",
): number {
  if (namesMeasures(column)) return role === "filter" ? 1 : -4;
  if (role === "filter")
    return -1.2 - column.numberShare - Math.max(0, fit(column, "instance"), fit(column, "algorithm"));
  // The parts of a name mostly stand side by side.
  const sides = [...keys.instance, ...keys.algorithm].sort((a, b) => a.index - b.index);
  const neighbour = sides.findLast(({ index }) => index < column.index) ?? sides[0];
  const asKey = 0.7 * Math.max(-2.5, fit(column, role)) - (keys[role].includes(neighbour) ? 0.5 : 0.8);
  if (role !== "repetition") return asKey;
  // Rows that the keys tell apart already are averaged, unless the heading says otherwise.
  if (profile.isUnique(columnsIn(keys))) return 0.5;
  // Averaging over a column could hide runs that are missing, so it is less likely where the table has gaps.
  return asKey + Math.max(-2, 4 * Math.log(profile.density(sides, [column]))) - 0.7;
}

/** The share of these headings that name measures. One algorithm may well be called "regret" or "par2". */
export function measureShare(headings: readonly string[]): number {
  const some = headings.slice(0, SAMPLE);
  const plain = some.filter(
    (name) => (isMeasure(roleOf(name)) && roleOf(name) !== "penalised") || STATISTIC.test(name),
  );
  const loose = some.filter((name) => plain.includes(name) || isMeasured(hintOf(name)));
  const isMixed = new Set(loose.map(hintOf)).size > 1 || some.length === 1;
  return (isMixed ? loose : plain).length / Math.max(1, some.length);
}

/** The share of columns that differ in kind from most. Algorithms give numbers of one kind, and measures do not. */
function unlikeShare(values: readonly Column[]): number {
  const kinds = values.map(
    ({ isWhole, varies, heading }) => `${isWhole} ${varies} ${isTime(hintOf(heading))}`,
  );
  return 1 - Math.max(...kinds.map((kind) => kinds.filter((other) => other === kind).length)) / kinds.length;
}

/** The headings of the series of a wide layout. */
export function seriesNames(known: Known, keys: Keys): string[] {
  const owners = [...new Set(known.labelled.map(({ owner }) => owner))];
  return owners.length > 0 ? owners : valueColumns(known, keys).map(({ heading }) => heading);
}

/** Whether the columns that are left look like the measures of one run, like algorithms or like instances. */
export function valueEvidence(known: Known, keys: Keys, across?: KeyRole): number {
  const { named, options, profile, labelled } = known;
  const values = valueColumns(known, keys).slice(0, SAMPLE);
  if (values.length === 0) return -8;
  if (!isWide(across)) {
    if (named.measure.length > 0) return 5;
    if (values.length === 1 || values.some(({ heading }) => isMeasured(hintOf(heading)))) return 0.5;
    // Nobody compares a single algorithm.
    return profile.count(keys.algorithm) === 1 ? -8 : Math.min(0, 6 * unlikeShare(values) - 2);
  }
  const names = seriesNames(known, keys);
  const asFields = labelled.length > 0 ? 0 : 4 * unlikeShare(values) + (options.statusColumn ? 3 : 0);
  const asMeasures = (names.length === 1 ? 3 : 0) + 8 * measureShare(names) + asFields;
  return across === "algorithm" ? -asMeasures : turnedEvidence(known, values, names) - 2.5 - asMeasures;
}

/** The evidence that the columns are instances. Only the strongest signs are enough alone to transpose a table. */
function turnedEvidence(
  { profile, sheet }: Known,
  values: readonly Column[],
  names: readonly string[],
): number {
  const rows = profile.rows
    .slice(0, SAMPLE)
    .map(({ cells }) => values.map(({ index }) => roughValue(cells[index])));
  const columns = values.map((_, at) => rows.map((row) => row[at]));
  const signs = [
    names.length > profile.rows.length && !profile.isSample,
    names.every((name) => /^\d/.test(name)) ||
      /^(p|i|f|q|inst\w*|prob\w*|data\w*|task|test|class|set|case)[ _-]?\d+$/i.test(names[0]),
    // Instances mostly differ far more than algorithms do.
    names.length > 2 && rows.length > 2 && spreadOf(columns) > 3 * spreadOf(rows),
    // Programs write the keys of JSON either way round.
    sheet.form === "JSON" && sheet.header.cells[0] === "key" && names.length >= profile.rows.length,
  ];
  const areSizes = names.every(
    (name, at) => Number(name) >= 1.2 * Number(names[at - 1] ?? 0) && Number(name) > at + 1,
  );
  const hasMean = [0, -1].some((at) =>
    /^(Avg|AVG|Average|AVERAGE|Mean|MEAN|Overall|OVERALL)\b/.test(`${names.at(at)}`),
  );
  const isSure =
    (names.length > 2 && (areSizes || hasMean)) ||
    names.slice(0, SAMPLE).some((name) => MODEL_FEATURE.test(name));
  return Math.min(2.25, signs.filter(Boolean).length) + (isSure ? 3 : 0);
}

/** How far apart the lines are in their order of magnitude. */
function spreadOf(lines: readonly number[][]): number {
  const middle = (numbers: number[]): number => (numbers.length > 0 ? median(numbers) : 0);
  const sizes = lines.map((line) => Math.log(Math.abs(middle(line.filter(Number.isFinite))) + 1e-9));
  return middle(sizes.map((size) => Math.abs(size - middle(sizes))));
}
