// Which measure to read, what to call it, and which way is better.
import { parse } from "node:path";
import type { Doubt } from "../../core/doubts.js";
import { InputError, type Place } from "../../core/errors.js";
import type { Unit } from "../../rows/amounts.js";
import { indexOfName, MOST_LISTED, quoted, someOf, splitUnit } from "../../rows/names.js";
import { DEFAULT_PAR, hasCutoff, type ReadOptions } from "../read-options.js";
import { columnsOf, type Fields } from "./fields.js";
import { BARE } from "./labels.js";
import { holdsFlags } from "./outcomes.js";
import { type Field, type Keys, type Known, namesOf } from "./roles.js";
import {
  hasTimeUnit,
  hintOf,
  isLowerBetter,
  isMeasure,
  isPlainMeasure,
  isQuality,
  isTime,
  meanFirst,
  outcomeHint,
  type Role,
  roleOf,
  wordsOf,
} from "./vocabulary.js";

/** With more rivals than this, the first is no likelier than the rest. */
const MOST_RIVALS = 5;

/** Which of the names `--measure` means. Letter case and the unit do not matter. */
export function findMeasure(names: readonly string[], wanted: string, place: Place): number {
  const index = indexOfName(names, wanted);
  if (index >= 0) return index;
  throw new InputError(`no measure "${wanted}"; --measure may be ${someOf(names, MOST_LISTED)}`, place);
}

/** The field that the options name, or else the likeliest, with a doubt if it has rivals. */
export function chooseMeasure(
  known: Known,
  keys: Keys,
  { numeric, series }: Fields,
): { value: Field; doubts: Doubt[] } {
  const { sheet, options, profile } = known;
  const place = { file: sheet.file, line: sheet.header.line };
  const isLong = series[0] === "";
  if (numeric.length === 0)
    throw new InputError(`no column of numbers among ${someOf(sheet.header.cells, MOST_LISTED)}`, place);
  // A wide table of one measure takes its name from the option.
  if (numeric.length === 1 && !(isLong && options.measure !== undefined))
    return { value: numeric[0], doubts: [] };
  if (options.measure !== undefined)
    return { value: numeric[findMeasure(namesOf(numeric), options.measure, place)], doubts: [] };

  const kindOf = (field: Field): Role | undefined => {
    const isTimed = hasTimeUnit(field.name) || columnsOf(known, field)[0]?.units[0]?.dimension === "time";
    const hint = hintOf(field.name);
    return isTimed && hint !== "spread" && hint !== "limit" ? "time" : hint === "outcome" ? "value" : hint;
  };
  /** A field that depends only on the instance, or only on the algorithm, is a setting and not a result. */
  const isSetting = (field: Field): boolean => {
    const [column] = columnsOf(known, field);
    const sides = [keys.instance, keys.algorithm];
    if (outcomeHint(field.name) === "code" || (outcomeHint(field.name) && holdsFlags(column.values)))
      return true;
    return (
      isLong && sides.some((side, at) => profile.count(sides[1 - at]) > 1 && profile.follows(column, side))
    );
  };
  const plain = numeric.find(({ name }) => isMeasure(roleOf(name)));
  const minimise = options.minimise ?? (plain && isLowerBetter(plain.name) === false ? false : undefined);
  const agrees = (field: Field): boolean =>
    hasCutoff(options)
      ? isTime(kindOf(field)) || kindOf(field) === "value"
      : minimise === undefined || /fitness/i.test(field.name) || isLowerBetter(field.name) !== !minimise;
  const merit = (field: Field): number => {
    const kind = kindOf(field);
    if (isSetting(field) && !roleOf(field.name)) return -2;
    if (kind !== undefined && !isMeasure(kind)) return kind === "usage" ? 0.25 : -1;
    if (!agrees(field)) return kind ? 0.5 : 0;
    if (kind === undefined) return 1;
    const isPlain = roleOf(field.name) !== undefined && (field.name !== BARE || !isLong || plain === field);
    return (
      (isPlain ? 3 : /^(mean|average|avg)\b/i.test(field.name) ? 2.5 : 2) +
      (hasCutoff(options) && isTime(kind) ? 1.5 : 0)
    );
  };
  const ranked = numeric.toSorted(
    (a, b) => merit(b) - merit(a) || (merit(a) === 2 ? meanFirst(a.name, b.name) : 0),
  );
  // Nearly every study records times, so a measure of quality beside them is more likely its subject.
  const quality =
    isTime(kindOf(ranked[0])) &&
    merit(ranked[0]) === 3 &&
    !ranked.some((field) => merit(field) === 3 && isQuality(kindOf(field)))
      ? ranked.find((field) => merit(field) === 2 && (isQuality(kindOf(field)) || /cost$/i.test(field.name)))
      : undefined;
  const [value, ...others] = new Set([quality ?? ranked[0], ...ranked]);
  const rivals = others.filter(
    (field) =>
      merit(field) >= (merit(value) > 1 ? 1 : Math.min(0.25, merit(value))) &&
      !(hasCutoff(options) && merit(value) > 3 && merit(field) <= 3),
  );
  if (rivals.length === 0) return { value, doubts: [] };

  const choices = [value, ...others]
    .filter((field) => merit(field) > -2 || field === value)
    .slice(0, MOST_LISTED)
    .map(({ name }) => ({ text: `compare by ${quoted(name)}`, options: { measure: name } }));
  const refuses =
    quality !== undefined ||
    (merit(value) < 3 && rivals.some((field) => merit(field) >= merit(value))) ||
    rivals.filter((field) => merit(field) > 1).length > MOST_RIVALS;
  const text = `${someOf(namesOf([value, ...rivals]))} could each be the measure`;
  return { value, doubts: [{ about: rivals[0].name, text, line: place.line, choices, refuses }] };
}

/** Names the measure of a table that has no heading for it: by `--measure`, the cutoff, the unit or the file. */
export function nameMeasure(file: string, options: ReadOptions, unit?: Unit): string {
  const stem = parse(file.replace(/\.gz$/i, "")).name;
  if (options.measure !== undefined) return options.measure;
  if (hasCutoff(options) || unit?.dimension === "time") return "runtime";
  return isMeasure(roleOf(stem)) ? stem : "value";
}

/** A measure's name in labels, with its unit and any penalty: "PAR10 runtime (s)". */
export function labelOf(measure: string, unit: Unit | undefined, options: ReadOptions): string {
  const name = unit && !splitUnit(measure).unit ? `${measure} (${unit.name})` : measure;
  if (!hasCutoff(options)) return name;
  return `PAR${options.par ?? DEFAULT_PAR} ${name.replace(/^par[ _-]?\d+\s*/i, "")}`.trim();
}

/**
 * Whether lower is better. A wrong guess would quietly pick the worst algorithms, so only a plain name is trusted.
 * `beside` are the headings of the other numbers, which show what a bare "mean" is the mean of.
 */
export function chooseDirection(
  measure: string,
  options: ReadOptions,
  beside: readonly string[] = [],
): { minimise: boolean; doubts: Doubt[] } {
  const told = options.minimise ?? (hasCutoff(options) || undefined);
  if (told !== undefined) return { minimise: told, doubts: [] };
  const words = wordsOf(measure);
  // Our own fitness is maximised, but that in other people's tables of runs is as often minimised.
  const byName = words.includes("fitness") && beside.length > 0 ? undefined : isLowerBetter(measure);
  const isOfTimes = hintOf(measure) === "value" && ["user", "system"].every((name) => beside.includes(name));
  const isPlain = isPlainMeasure(measure) || hasTimeUnit(measure);
  if (isOfTimes || byName === false || (byName && isPlain && !words.includes("duration")))
    return { minimise: byName ?? true, doubts: [] };
  const minimise =
    byName === true && (isPlain || words.some((word) => /^([mnuµ]s|secs?|seconds)$/.test(word)));
  const choices = [minimise, !minimise].map((lower) => ({
    text: `${lower ? "lower" : "higher"} is better`,
    options: { minimise: lower },
  }));
  const text =
    measure === "value"
      ? "nothing says whether higher or lower values are better"
      : `${quoted(measure)} does not say which way is better`;
  return { minimise, doubts: [{ about: measure, text, choices }] };
}
