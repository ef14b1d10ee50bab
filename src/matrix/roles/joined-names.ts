// Layouts in which no column names the instances alone: they are part of the algorithms' names, or numbered folds.
import type { Column } from "../../columns/profile.js";
import { splitter } from "../../columns/reshape.js";
import { someOf } from "../../rows/names.js";
import { valueEvidence } from "./evidence.js";
import { type Known, type Layout, NO_KEYS, namesOf } from "./roles.js";
import { EITHER_SIDE, hintOf, NUMBERED_RUN, roleOf } from "./vocabulary.js";

/** How many names show whether a column can be split. */
const SAMPLE = 500;

const SEPARATORS = ["/", "_", "-", ":", " ", ".", ",", "[]", "()", "<>"];

export function joinedNames(known: Known, candidates: readonly Column[]): Layout[] {
  const { named, options } = known;
  if (
    options.transpose ||
    (options.columns ?? options.splitColumn) !== undefined ||
    named.algorithm.length > 0
  )
    return [];
  const texts = candidates.filter(({ isText }) => isText);
  const splits = texts.filter((column) => column.values.length > 3 && !named.instance.includes(column));
  const layouts = [
    ...splits.flatMap(splitsOf),
    ...texts.flatMap((column) => asCommands(known, column, candidates)),
  ];
  const base = layouts.length > 0 ? valueEvidence(known, NO_KEYS) : 0;
  return [...layouts.map((each) => ({ ...each, evidence: base + each.evidence })), ...byFold(known, texts)];
}

/** The ways to split names such as `sort/1024` into a nearly full table. */
function splitsOf({ name, label, heading, values }: Column): Layout[] {
  const sample = values.slice(0, SAMPLE);
  const templates = SEPARATORS.filter(([middle]) => sample.some((cell) => cell.includes(middle))).flatMap(
    ([middle, end = ""]) => [`algorithm${middle}instance${end}`, `instance${middle}algorithm${end}`],
  );
  return templates.flatMap((template, at) => {
    const [side, parts] = [at % 2, sample.map(splitter(template, sample))];
    const sides = [side, 1 - side].map((part) => [...new Set(parts.map((each) => each[part]))]);
    const [algorithms, instances] = sides;
    const density = parts.length / (algorithms.length * instances.length);
    if (density < 0.5 || sides.some(({ length }) => length < 2 || length === parts.length)) return [];
    // There are mostly more instances than algorithms, and algorithms are seldom numbered.
    const shape =
      Math.sign(instances.length - algorithms.length) / 4 -
      Number(algorithms.every((each) => /^\d/.test(each)));
    const isWhole = roleOf(heading) === "instance" && !EITHER_SIDE.test(heading);
    return {
      keys: NO_KEYS,
      evidence: shape + 4 * Math.log(density) - side / 10 - (isWhole ? 5 : 0.5),
      needs: {
        splitColumn: [`${name}=${template}`],
        instanceColumn: ["instance"],
        algorithmColumn: ["algorithm"],
      },
      note: `${label} joins algorithms, such as ${someOf(algorithms, 2)}, and instances, such as ${someOf(instances, 2)}`,
    };
  });
}

/** Commands such as `sort 100`, beside columns that hold their parameters. */
function asCommands({ named, profile }: Known, command: Column, candidates: readonly Column[]): Layout[] {
  const isHeld = (column: Column): boolean =>
    column !== command &&
    column.varies &&
    profile.rows.every(({ cells }) => cells[command.index].includes(cells[column.index]));
  const parameters = named.instance.length > 0 ? named.instance : candidates.filter(isHeld);
  if (command.numberShare > 0 || parameters.length === 0) return [];
  if (!parameters.every(isHeld) || profile.isUnique(parameters)) return [];
  const needs = { instanceColumn: namesOf(parameters), algorithmColumn: [command.name] };
  const note = `${command.label} names the algorithms, with ${someOf(needs.instanceColumn)} filled in as the instance`;
  return [{ keys: NO_KEYS, evidence: 3, needs, note }];
}

/** A row for each algorithm, and a column for each fold. */
function byFold(known: Known, texts: readonly Column[]): Layout[] {
  const [columns, row] = [numberedRuns(known), texts.findLast(({ repeats }) => !repeats)];
  if (columns.length !== 1 || !row || hintOf(row.heading) === "instance") return [];
  const keys = { ...NO_KEYS, algorithm: [row] };
  const evidence =
    hintOf(row.heading) === "algorithm" && !texts.some(({ heading }) => hintOf(heading) === "instance")
      ? 4
      : 2;
  return [
    { keys, across: "instance", evidence, needs: { columns }, note: `the instances are ${someOf(columns)}` },
  ];
}

/** The pattern of several headings such as "fold1" and "fold2", or else the headings 0, 1, 2 and so on. */
export function numberedRuns({ free }: Known): string[] {
  const headings = free.map(({ heading }) => heading);
  const patterns = headings
    .map((heading) => heading.replace(/\d+/, "*"))
    .filter((each) => NUMBERED_RUN.test(each));
  const numerals = headings.filter((heading) => /^\d\d?$/.test(heading));
  const repeated = patterns.filter((pattern, at) => patterns.indexOf(pattern) < at).slice(0, 1);
  return numerals.length > 2 && numerals[0] === "0" ? numerals : repeated;
}
