// How much the headings and the cells speak for a layout. A plain heading in its own role counts 4, and a layout that
// leads by less than 2 is asked about. These numbers only put choices in order, and decide whether to ask.
import { median } from "simple-statistics";
import type { Column } from "../../columns/profile.js";
import { roughAmount, undecorated } from "../../rows/amounts.js";
import type { Labelled } from "./labels.js";
import { columnsIn, KEY_ROLES, type KeyRole, type Keys, type Known, type Layout } from "./roles.js";
import {
  EITHER_SIDE,
  FAILURE,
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
  const { heading } = column;
  const hint = hintOf(heading);
  const isEither = EITHER_SIDE.test(heading);
  const strength = roleOf(heading) === hint ? 4 : isEither ? 1.5 : 2.5;
  const isNumbers = column.numberShare >= 0.5;
  if (hint === role)
    return (
      strength -
      Number(isNumbers && role === "algorithm") *
        (column.isWhole && column.varies && column.repeats ? 1.5 : 6)
    );
  if (hint === "metric") return -4;
  const byName = KEY_ROLES.some((other) => other === hint)
    ? isEither
      ? -0.5
      : -0.75 * strength
    : hint === "id"
      ? 0.5
      : 0;
  if (!isNumbers) return byName - (role === "repetition" ? 1 : 0);
  if (role === "algorithm") return byName - 4;
  return (
    byName +
    (role === "instance" && FEATURE.test(wordsOf(heading).at(-1) ?? "") ? 1.5 : column.isWhole ? -0.5 : -2)
  );
}

/** The fit of the keys that were guessed. */
export function keyEvidence({ named, profile, free, sheet }: Known, { keys, across }: Layout): number {
  const guessed = (role: KeyRole): Column[] => keys[role].filter((column) => !named[role].includes(column));
  const fits = (["instance", "algorithm"] as const).map((role) => {
    const each = guessed(role).map((column) => fit(column, role));
    return each.length > 0 ? Math.max(...each, 0) + Math.min(...each, 0) : 0;
  });
  if (across === undefined || across === "repetition") {
    return fits[0] + fits[1] + Math.sign(profile.count(keys.instance) - profile.count(keys.algorithm)) / 4;
  }
  const [first] = across === "algorithm" ? keys.instance : keys.algorithm;
  // A layout whose rows have no names is likely only if the first column holds results.
  if (!first)
    return free[0]?.numberShare >= 0.5 &&
      !(sheet.hasHeader && (free[0].isWhole || hintOf(free[0].heading) === "instance"))
      ? 0.5
      : -6;
  // Programs write a column "model" over their instances as often as over their algorithms.
  const isEither =
    across === "instance" && sheet.form === "delimited text" && EITHER_SIDE.test(first.heading);
  // A first column of different whole numbers, such as sizes, names the rows unless a heading says that another does.
  const passesOver =
    free[0]?.isWhole && !free[0].countsRows && !free[0].repeats && roleOf(first.heading) !== "instance";
  const isExpected = first === free[0] || named.instance.includes(first) || named.algorithm.includes(first);
  return (
    (isEither ? Math.min(1.5, fits[1]) : fits[1]) +
    fits[0] -
    (isExpected ? 0 : passesOver && across === "algorithm" ? 2 : 0.25)
  );
}

/** Whether a column says which measure, or which statistic of one, each row holds. */
export function namesMeasures({ heading, filled }: Column): boolean {
  // "Mean" and "median" alone are as often two ways to fill in missing data.
  const isMeasureName = (cell: string): boolean => isMeasured(hintOf(cell)) || MAYBE_SUMMARY.test(cell);
  return (
    hintOf(heading) === "metric" ||
    (filled.every(isMeasureName) && !filled.every((cell) => /^(mean|median)$/.test(cell)))
  );
}

/** The fit of a key beyond the first two, or for keeping only the rows with one of its values. */
export function furtherKeyEvidence(
  { profile }: Known,
  keys: Keys,
  column: Column,
  role: KeyRole | "filter",
): number {
  if (role === "filter")
    return namesMeasures(column)
      ? 1
      : -1.2 - column.numberShare - Math.max(0, fit(column, "instance"), fit(column, "algorithm"));
  if (namesMeasures(column)) return -4;
  // Rows that the keys tell apart already are averaged, unless the heading says otherwise.
  if (role === "repetition" && profile.isUnique(columnsIn(keys))) return 0.5;
  // Averaging over a column could hide runs that are missing, so it is less likely where the table has gaps.
  const gaps =
    role === "repetition"
      ? 4 * Math.log(profile.density([...keys.instance, ...keys.algorithm], [column]))
      : 0;
  // The parts of a name mostly stand side by side.
  const sides = [...keys.instance, ...keys.algorithm].sort((a, b) => a.index - b.index);
  const neighbour = sides.findLast(({ index }) => index < column.index) ?? sides[0];
  return (
    0.7 * Math.max(-2.5, fit(column, role)) -
    (keys[role].includes(neighbour) ? 0 : 0.3) +
    (role === "repetition" ? Math.max(-2, gaps) - 0.7 : 0) -
    0.5
  );
}

/** There are mostly more instances than algorithms, and algorithms are seldom numbered. */
export function seriesEvidence(algorithms: readonly string[], instances: readonly string[]): number {
  return (
    Math.sign(instances.length - algorithms.length) / 4 - Number(algorithms.every((name) => /^\d/.test(name)))
  );
}

/** The columns of numbers, or of nothing but failed runs, that are not keys. */
export function valueColumns({ free, picked, profile }: Known, keys: Keys): Column[] {
  const taken = columnsIn(keys);
  const pick = picked.length > 0 && picked.length < profile.columns.length ? new Set(picked) : undefined;
  const isIndex = ({ heading, index, countsRows }: Column): boolean =>
    (index === 0 && countsRows) ||
    /^(id|#|no\.|unnamed: 0(\.\d)*)$/i.test(heading) ||
    ["instance", "repetition", "status"].includes(`${roleOf(heading)}`) ||
    (index === 0 && (roleOf(heading) === "id" || (heading === "" && profile.sheet.hasHeader)));
  const holdsValues = (column: Column): boolean =>
    column.hasNumber || (column.filled.length > 0 && column.filled.every((cell) => FAILURE.test(cell)));
  return free.filter(
    (column) =>
      !taken.includes(column) && (pick ? pick.has(column) : !isIndex(column)) && holdsValues(column),
  );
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
  const kinds = values
    .slice(0, SAMPLE)
    .map(({ isWhole, varies, heading }) => `${isWhole} ${varies} ${isTime(hintOf(heading))}`);
  return 1 - Math.max(...kinds.map((kind) => kinds.filter((other) => other === kind).length)) / kinds.length;
}

/** The headings of the series of a wide layout. */
export function seriesNames(known: Known, keys: Keys, labelled: readonly Labelled[]): string[] {
  return labelled.length > 0
    ? [...new Set(labelled.map(({ owner }) => owner))]
    : valueColumns(known, keys).map(({ heading }) => heading);
}

/** Whether the columns that are left look like the measures of one run, like algorithms or like instances. */
export function valueEvidence(known: Known, { keys, across }: Layout, labelled: readonly Labelled[]): number {
  const { named, options, profile } = known;
  const values = valueColumns(known, keys);
  if (values.length === 0) return -8;
  if (across === undefined || across === "repetition") {
    const hasMeasure = values.slice(0, SAMPLE).some(({ heading }) => isMeasured(hintOf(heading)));
    if (named.measure.length > 0) return 5;
    if (hasMeasure || values.length === 1) return 0.5;
    // Nobody compares a single algorithm.
    return profile.count(keys.algorithm) === 1 ? -8 : Math.min(0, 6 * unlikeShare(values) - 2);
  }
  const names = seriesNames(known, keys, labelled);
  const asMeasures =
    (names.length === 1 ? 3 : 0) +
    8 * measureShare(names) +
    (labelled.length > 0 ? 0 : 4 * unlikeShare(values)) +
    (options.statusColumn !== undefined && labelled.length === 0 ? 3 : 0);
  return across === "algorithm" ? -asMeasures : turnedEvidence(known, values, names) - 2.5 - asMeasures;
}

/** The evidence that the columns are instances. Only the strongest signs are enough alone to transpose a table. */
function turnedEvidence(
  { profile, sheet }: Known,
  values: readonly Column[],
  names: readonly string[],
): number {
  const numberIn = (cell: string): number => Number(roughAmount(undecorated(cell))?.text);
  const rows = profile.rows
    .slice(0, SAMPLE)
    .map(({ cells }) => values.slice(0, SAMPLE).map(({ index }) => numberIn(cells[index])));
  const middle = (numbers: readonly number[]): number =>
    median([...numbers.filter(Number.isFinite), ...(numbers.some(Number.isFinite) ? [] : [0])]);
  const spread = (lines: readonly number[][]): number => {
    const sizes = lines.map((line) => Math.log(Math.abs(middle(line)) + 1e-9));
    return middle(sizes.map((size) => Math.abs(size - middle(sizes))));
  };
  const isMean = (at: number): boolean =>
    /^(avg|average|mean|overall)\b/i.test(names.at(at) ?? "") && names.length > 2;
  const signs = [
    names.length > profile.rows.length && !profile.isSample,
    names.every((name) => /^\d/.test(name)) ||
      /^(p|i|f|q|inst\w*|prob\w*|data\w*|task|test|class|set|case)[ _-]?\d+$/i.test(names[0]),
    // Instances mostly differ far more than algorithms do.
    names.length > 2 &&
      rows.length > 2 &&
      spread(rows[0].map((_, at) => rows.map((row) => row[at]))) > 3 * spread(rows),
    // Programs write the keys of JSON either way round.
    sheet.form === "JSON" && sheet.header.cells[0] === "key" && names.length >= profile.rows.length,
  ];
  const areSizes =
    names.length > 2 &&
    names.every((name, at) => Number(name) >= 1.2 * Number(names[at - 1] ?? 0) && Number(name) > at + 1);
  const isSure =
    areSizes ||
    names.slice(0, SAMPLE).some((name) => MODEL_FEATURE.test(name)) ||
    [0, -1].some((at) => isMean(at) && /^\p{Lu}/u.test(names.at(at) ?? ""));
  return Math.min(2.25, signs.filter(Boolean).length) + (isSure ? 3 : 0);
}
