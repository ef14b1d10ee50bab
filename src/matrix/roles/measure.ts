// Which measure to read, what to call it, and which way is better.
import { parse } from "node:path";
import type { Doubt } from "../../core/doubts.js";
import { InputError, type Place } from "../../core/errors.js";
import type { Unit } from "../../rows/amounts.js";
import { indexOfName, MOST_LISTED, quoted, someOf, splitUnit } from "../../rows/names.js";
import { DEFAULT_PAR, hasCutoff, type ReadOptions } from "../read-options.js";
import { BARE } from "./labels.js";
import { holdsFlags } from "./outcomes.js";
import { columnsOf, type Field, headerFault, type Known, type Layout, namesOf } from "./roles.js";
import {
  EFFORT,
  hasTimeUnit,
  hintOf,
  isLowerBetter,
  isMean,
  isMeasure,
  isPlainMeasure,
  isQuality,
  isTime,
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

/** How likely a field is to be the measure, going by its name. */
const MERIT = { plain: 3, mean: 2.5, hinted: 2, unknown: 1, contrary: 0.5, effort: 0.4, usage: 0.25 };

/** The same for a field that is known to be something else, and for a setting, which is not even offered. */
const [OTHER, SETTING] = [-1, -2];

/** Under a cutoff a time leads by so much that only another time is its rival. */
const CUTOFF_BONUS = 1.5;

/** The field that the options name, or else the likeliest, with a doubt if it has rivals. */
export function chooseMeasure(
  known: Known,
  layout: Layout,
  numeric: Field[],
): { value: Field; doubts: Doubt[] } {
  const { sheet, options } = known;
  if (!numeric[0]?.columns.length)
    throw headerFault(sheet, `no column of numbers among ${someOf(sheet.header.cells, MOST_LISTED)}`);
  // A wide table of one measure takes its name from the option.
  if (numeric.length === 1 && (layout.across || options.measure === undefined))
    return { value: numeric[0], doubts: [] };
  if (options.measure !== undefined) {
    const place = { file: sheet.file, line: sheet.header.line };
    return { value: numeric[findMeasure(namesOf(numeric), options.measure, place)], doubts: [] };
  }

  const plain = numeric.find(({ name }) => isMeasure(roleOf(name)));
  const ranked = numeric
    .map((field) => ({ field, kind: kindOf(known, field), merit: meritOf(known, layout, field, plain) }))
    .sort((a, b) => b.merit - a.merit);
  // Nearly every study records times, so a measure of quality beside them is more likely its subject.
  const leaders = ranked.filter(({ merit }) => merit === MERIT.plain);
  const isTimed =
    leaders[0] === ranked[0] && isTime(ranked[0].kind) && !leaders.some(({ kind }) => isQuality(kind));
  const hinted = isTimed ? ranked.filter(({ merit }) => merit === MERIT.hinted) : [];
  const quality = hinted.find(({ field, kind }) => isQuality(kind) || /cost$/i.test(field.name));
  const [best, ...others] = new Set([quality ?? ranked[0], ...ranked]);
  const least = best.merit > MERIT.unknown ? MERIT.unknown : Math.min(MERIT.usage, best.merit);
  const rivals = others.filter(({ merit }) =>
    best.merit > MERIT.plain ? merit > MERIT.plain : merit >= least,
  );
  if (rivals.length === 0) return { value: best.field, doubts: [] };

  const choices = [best, ...others.filter(({ merit }) => merit > SETTING)]
    .slice(0, MOST_LISTED)
    .map(({ field: { name } }) => ({ text: `compare by ${quoted(name)}`, options: { measure: name } }));
  const refuses =
    quality !== undefined ||
    (best.merit < MERIT.plain && rivals[0].merit >= best.merit) ||
    rivals.filter(({ merit }) => merit > MERIT.unknown).length > MOST_RIVALS;
  const text = `${someOf([best, ...rivals].map(({ field }) => field.name))} could each be the measure`;
  return { value: best.field, doubts: [{ about: rivals[0].field.name, text, choices, refuses }] };
}

function kindOf(known: Known, field: Field): Role | undefined {
  const isTimed = hasTimeUnit(field.name) || columnsOf(known, field)[0]?.units[0]?.dimension === "time";
  const hint = hintOf(field.name);
  if (isTimed && hint !== "spread" && hint !== "limit") return "time";
  return hint === "outcome" || (!hint && isMean(field.name)) ? "value" : hint;
}

/** `plain` is the first field whose whole heading names a measure. */
function meritOf(known: Known, { keys, across }: Layout, field: Field, plain?: Field): number {
  const { options, profile } = known;
  const { name } = field;
  const [kind, outcome, [column]] = [kindOf(known, field), outcomeHint(name), columnsOf(known, field)];
  // A field that depends only on the instance, or only on the algorithm, is a setting and not a result.
  const sides = [keys.instance, keys.algorithm];
  const isSetting =
    !across && sides.some((side, at) => profile.count(sides[1 - at]) > 1 && profile.follows(column, side));
  if (!roleOf(name) && (isSetting || outcome === "code" || (outcome && holdsFlags(column.values))))
    return SETTING;
  if (kind === "usage") return MERIT.usage;
  if (!kind && EFFORT.test(name)) return MERIT.effort;
  if (kind && !isMeasure(kind)) return OTHER;

  const minimise = options.minimise ?? (plain && isLowerBetter(plain.name) === false ? false : undefined);
  const agrees = hasCutoff(options)
    ? isTime(kind) || kind === "value"
    : minimise === undefined || /fitness/i.test(name) || isLowerBetter(name) !== !minimise;
  if (!kind) return agrees ? MERIT.unknown : 0;
  if (!agrees) return MERIT.contrary;
  const isPlain = roleOf(name) && (name !== BARE || across || plain === field);
  const merit = isPlain ? MERIT.plain : isMean(name) ? MERIT.mean : MERIT.hinted;
  return hasCutoff(options) && isTime(kind) ? merit + CUTOFF_BONUS : merit;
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
  const text = `${measure === BARE ? "the file" : quoted(measure)} does not say whether higher or lower is better`;
  return { minimise, doubts: [{ about: measure, text, choices }] };
}
