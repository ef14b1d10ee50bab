// Every way in which the columns of a sheet could tell its rows apart. `evidence.ts` weighs them.
import type { Column } from "../../columns/profile.js";
import { splitter } from "../../columns/reshape.js";
import { quoted, someOf } from "../../rows/names.js";
import { furtherKeyEvidence, keyEvidence, namesMeasures, seriesEvidence, valueEvidence } from "./evidence.js";
import type { Labelled } from "./labels.js";
import { columnsIn, KEY_ROLES, type KeyRole, type Keys, type Known, type Layout, namesOf } from "./roles.js";
import {
  EITHER_SIDE,
  FAILURE,
  FEATURE,
  hintOf,
  isMeasured,
  meanFirst,
  NUMBERED_RUN,
  outcomeHint,
  roleOf,
} from "./vocabulary.js";

/** Bounds on the search: columns tried as keys, pairs taken further, keys added to a pair, values offered as filters, and names split. */
const MOST = { columns: 12, cores: 8, furtherKeys: 4, values: 6, names: 500 };

/** True keys leave few pairs of an instance and an algorithm without a run. */
const LEAST_DENSITY = 0.2;

/** True keys give most groups the same number of rows, where a column of noise splits them at random. */
const LEAST_EVENNESS = 0.6;

const SEPARATORS = ["/", "_", "-", ":", " ", ".", ",", "[]", "()", "<>"];

const byEvidence = (a: Layout, b: Layout): number => b.evidence - a.evidence;

/** The layouts that the options allow, likeliest first. */
export function layoutsOf(known: Known, labelled: readonly Labelled[]): Layout[] {
  const candidates = keyCandidates(known, labelled);
  const weighed = (layout: Layout): Layout => ({
    ...layout,
    evidence: layout.evidence + keyEvidence(known, layout) + valueEvidence(known, layout, labelled),
  });
  const cores = [...wideCores(known, candidates), ...longCores(known, candidates)]
    .map(weighed)
    .sort(byEvidence);
  const layouts = cores
    .slice(0, MOST.cores)
    .flatMap((core) => completed(known, core, candidates, MOST.furtherKeys));
  const joined = joinedNames(known, candidates, labelled);
  return [...layouts.map((layout) => withDensity(known, layout)), ...joined].sort(byEvidence);
}

/** The columns that could have been set by whoever planned the runs, the likeliest first. */
function keyCandidates({ free, picked, profile, named }: Known, labelled: readonly Labelled[]): Column[] {
  const taken = new Set([...labelled, ...named.measure, ...picked].map(({ index }) => index));
  const isPickedWhole = picked.length === profile.columns.length;
  const mayBeKey = (column: Column, at: number): boolean => {
    const { heading, index, values } = column;
    if (taken.has(index) && !(isPickedWhole && !labelled.some((each) => each.index === index))) return false;
    const hint = hintOf(heading);
    const isHeaded = KEY_ROLES.some((role) => role === hint) || hint === "id";
    if (
      isHeaded &&
      (roleOf(heading) || column.numberShare < 0.5 || column.isWhole || !profile.isUnique([column]))
    )
      return true;
    if (index > 0 && (isMeasured(hint) || outcomeHint(heading) || hint === "limit" || hint === "unit"))
      return false;
    if (column.numberShare < 0.5) return column.filled.some((cell) => !FAILURE.test(cell));
    return (
      at < MOST.columns &&
      (index === 0 || (column.varies && (column.isWhole ? 1.2 : 2) * values.length <= profile.rows.length))
    );
  };
  const merit = ({ heading, numberShare }: Column): number =>
    Number(hintOf(heading) !== undefined) - numberShare;
  return free
    .filter(mayBeKey)
    .sort((a, b) => merit(b) - merit(a))
    .slice(0, MOST.columns)
    .sort((a, b) => a.index - b.index);
}

/** The columns headed as repetitions, if the other keys need them, with those that the options name. */
function withRepetitions(
  { profile, named }: Known,
  keys: Omit<Keys, "repetition">,
  candidates: readonly Column[],
): Keys {
  const others = [...keys.instance, ...keys.algorithm];
  const headed = candidates.filter(
    (column) =>
      hintOf(column.heading) === "repetition" &&
      !others.includes(column) &&
      (column.numberShare > 0 || roleOf(column.heading)),
  );
  const isNeeded = !profile.isUnique(others) || (keys.instance.length > 0 && keys.algorithm.length > 0);
  return { ...keys, repetition: [...named.repetition, ...(isNeeded ? headed : [])] };
}

/** A row for each instance, or for each algorithm. */
function wideCores(known: Known, candidates: readonly Column[]): Layout[] {
  const { named, options, free, profile } = known;
  const firstNumber = free.find(({ hasNumber, index }) => hasNumber && index > 0)?.index ?? 0;
  const leading = candidates.filter(
    (column) =>
      column.index < firstNumber &&
      column.varies &&
      hintOf(column.heading) !== "repetition" &&
      !namesMeasures(column),
  );
  const cores = (side: "instance" | "algorithm"): Layout[] => {
    const across = side === "instance" ? "algorithm" : "instance";
    const singles = candidates.filter(
      (column) =>
        column.index === 0 ||
        ((column.numberShare < 0.5 || hintOf(column.heading)) &&
          (column.varies || profile.rows.length === 1)),
    );
    const keys = named[side].length > 0 ? [named[side]] : [...singles.map((column) => [column]), []];
    const core = (key: readonly Column[], evidence = 0): Layout => ({
      keys: withRepetitions(known, { instance: named.instance, algorithm: [], [side]: key }, candidates),
      across,
      evidence,
    });
    // If a name takes several columns, they mostly stand side by side, before the values.
    const isEnough = (key: readonly Column[]): boolean => profile.isUnique(key, core(key).keys.repetition);
    const headed = leading.filter(({ heading }) => hintOf(heading));
    const needsAll =
      named[side].length === 0 &&
      leading.length > 1 &&
      isEnough(leading) &&
      !(headed.length > 0 ? headed : leading).some((column) => isEnough([column]));
    return [...keys.map((key) => core(key)), ...(needsAll ? [core(leading, 2)] : [])];
  };
  if (options.transpose) return cores("algorithm");
  return [
    ...(named.algorithm.length > 0 ? [] : cores("instance")),
    ...(named.instance.length > 0 ? [] : cores("algorithm")),
  ];
}

/** A row for each run, or for several runs of one algorithm on one instance. */
function longCores(known: Known, candidates: readonly Column[]): Layout[] {
  const { sheet, profile, named, options } = known;
  const isNamed = named.instance.length > 0 && named.algorithm.length > 0;
  if (options.transpose || (!isNamed && (options.columns !== undefined || sheet.upperHeader.length > 0)))
    return [];
  const [instances, algorithms] = [named.instance, named.algorithm].map((key) =>
    key.length > 0 ? [key] : candidates.map((column) => [column]),
  );
  const isSure = (key: readonly Column[], role: KeyRole): boolean =>
    key === named[role] || roleOf(key[0].heading) === role;
  const crosses = (instance: readonly Column[], algorithm: readonly Column[]): boolean =>
    (isSure(algorithm, "algorithm") && (isSure(instance, "instance") || profile.count(algorithm) === 1)) ||
    (profile.count(instance, algorithm) > Math.max(profile.count(instance), profile.count(algorithm)) &&
      profile.density(instance, algorithm) >= (isSure(algorithm, "algorithm") ? 0 : LEAST_DENSITY));
  const cores = instances.flatMap((instance) =>
    algorithms
      .filter((algorithm) => algorithm[0] !== instance[0] && crosses(instance, algorithm))
      .map(
        (algorithm): Layout => ({
          keys: withRepetitions(known, { instance, algorithm }, candidates),
          evidence: 0,
        }),
      ),
  );
  if (options.columns !== undefined) return cores.map((core) => ({ ...core, across: "repetition" }));
  const runs = numberedRuns(known);
  const note = `the columns ${someOf(runs)} are runs to average`;
  const withRuns = (core: Layout): Layout => ({
    ...core,
    across: "repetition",
    evidence: 2,
    needs: { columns: runs },
    note,
  });
  return runs.length === 0 || options.measure !== undefined ? cores : [...cores, ...cores.map(withRuns)];
}

/** The pattern of several headings such as "fold1" and "fold2", or else the headings 0, 1, 2 and so on. */
function numberedRuns({ free }: Known): string[] {
  const patterns = free
    .map(({ heading }) => heading.replace(/\d+/, "*"))
    .filter((pattern) => NUMBERED_RUN.test(pattern));
  const numerals = free.map(({ heading }) => heading).filter((heading) => /^\d\d?$/.test(heading));
  const repeated = patterns.filter((pattern, at) => patterns.indexOf(pattern) < at).slice(0, 1);
  return numerals.length > 2 && numerals[0] === "0" ? numerals : repeated;
}

/** The layouts that add keys to this one until no two rows agree in all. */
function completed(known: Known, layout: Layout, candidates: readonly Column[], depth: number): Layout[] {
  const { profile, options } = known;
  const { keys, across, evidence, needs, note } = layout;
  // With no key at all, the rows are numbered.
  if (columnsIn(keys).length === 0) return [layout];
  const filtered = (needs?.where ?? []) as string[];
  const rest = candidates.filter((column) => !columnsIn(keys).includes(column));
  const next = options.average || depth === 0 ? undefined : nextKey(known, keys, rest);
  if (!next) {
    if (options.average || keys.repetition.length > 0 || profile.isUnique(columnsIn(keys))) return [layout];
    return [averaged(layout)];
  }

  const withRole = (role: KeyRole): Layout => ({
    ...layout,
    keys: { ...keys, [role]: [...keys[role], next].sort((a, b) => a.index - b.index) },
    evidence: evidence + furtherKeyEvidence(known, keys, next, role),
  });
  const roles = KEY_ROLES.filter((role) => !(role === "algorithm" && across === "algorithm"));
  const withValue = (value: string, at: number): Layout => ({
    ...layout,
    evidence: evidence + furtherKeyEvidence(known, keys, next, "filter") - Math.min(at, 1.5) - at / 10,
    needs: { ...needs, where: [...filtered, `${next.name}=${value}`] },
    note: joinedNotes(note, `read only ${quoted(value)}`),
  });
  const further = roles.map(withRole).map((each) => completed(known, each, candidates, depth - 1));
  // A filtered layout is not completed here. The next reading does that, on the rows that the filter keeps.
  const isAveraged = further[0].every((each) => each.needs?.average);
  const filters = next.values
    .toSorted(meanFirst)
    .slice(0, across && hintOf(next.heading) ? 1 : MOST.values)
    .map(withValue)
    .map((each) => (isAveraged ? averaged(each) : each));
  return [...further.flatMap((each) => each.sort(byEvidence).slice(0, MOST.cores)), ...filters];
}

function averaged({ evidence, needs, note, ...layout }: Layout): Layout {
  return {
    ...layout,
    evidence: evidence - 3,
    needs: { ...needs, average: true },
    note: joinedNotes(note, "average the rows that agree in these"),
  };
}

const joinedNotes = (...notes: (string | undefined)[]): string => notes.filter(Boolean).join(", and ");

/** The column that best splits rows with equal keys into regular groups, as a setting of the experiment would. */
function nextKey({ profile, named }: Known, keys: Keys, candidates: readonly Column[]): Column | undefined {
  const [all, cell] = [columnsIn(keys), [...keys.instance, ...keys.algorithm]];
  const isText = (column: Column): boolean => column.numberShare < 0.5;
  // A column that is different in every row, such as a time stamp, parts any rows but was not planned.
  const repeats = (column: Column): boolean =>
    !profile.isUnique([column]) || hintOf(column.heading) !== undefined;
  const parts = (column: Column): boolean =>
    !profile.follows(column, all) &&
    repeats(column) &&
    (isText(column) ||
      hintOf(column.heading) !== undefined ||
      (profile.evenness(all, [column]) >= LEAST_EVENNESS &&
        profile.density(all, [column]) >=
          (all.some(({ index }) => index === column.index - 1) ? 0.25 : 0.5)));
  const isPlanned = (column: Column): boolean =>
    named.repetition.length === 0 &&
    hintOf(column.heading) !== "repetition" &&
    !profile.follows(column, cell) &&
    Math.min(profile.density(cell, [column]), profile.evenness(cell, [column])) >= 0.9 &&
    // The size of a fold follows from the fold, and a counter only numbers the runs.
    (isText(column) ||
      FEATURE.test(column.heading) ||
      !(
        profile.isUnique(cell, [column]) ||
        (profile.follows(column, keys.repetition) && profile.density(keys.instance, keys.repetition) > 0.5)
      ));
  const merit = (column: Column): number =>
    2 * Number(isText(column)) +
    profile.density(all, [column]) +
    Number(hintOf(column.heading) !== undefined);
  const sorted = candidates.toSorted((a, b) => merit(b) - merit(a));
  return sorted.find(parts) ?? (keys.repetition.length > 0 ? sorted.find(isPlanned) : undefined);
}

/** A table with many gaps is less likely than a full one. */
function withDensity({ profile }: Known, layout: Layout): Layout {
  const { keys, evidence } = layout;
  const isCrossed = keys.instance.length > 0 && keys.algorithm.length > 0;
  return isCrossed
    ? { ...layout, evidence: evidence + 4 * Math.log(profile.density(keys.instance, keys.algorithm)) }
    : layout;
}

/** Layouts in which one column holds both the algorithm and the instance, or whose instances are numbered folds. */
function joinedNames(known: Known, candidates: readonly Column[], labelled: readonly Labelled[]): Layout[] {
  const { named, options, profile } = known;
  if (
    options.transpose ||
    (options.columns ?? options.splitColumn) !== undefined ||
    named.algorithm.length > 0
  )
    return [];
  const keys = { instance: [], algorithm: [], repetition: [] };
  const evidence = valueEvidence(known, { keys, evidence: 0 }, labelled);
  const names = candidates.filter(
    (column) => column.numberShare < 0.5 && column.values.length > 3 && !named.instance.includes(column),
  );
  const splits = names.flatMap((column) =>
    SEPARATORS.flatMap(([middle, end = ""]) =>
      [`algorithm${middle}instance${end}`, `instance${middle}algorithm${end}`].flatMap(
        (template, side): Layout[] => {
          const sample = column.values.slice(0, MOST.names);
          if (!sample.some((name) => name.includes(middle))) return [];
          const parts = sample.map(splitter(template, sample));
          const sides = [side, 1 - side].map((at) => [...new Set(parts.map((each) => each[at]))]);
          const [algorithms, instances] = sides;
          const density = parts.length / (algorithms.length * instances.length);
          if (density < 0.5 || sides.some((each) => each.length < 2 || each.length === parts.length))
            return [];
          const needs = {
            splitColumn: [`${column.name}=${template}`],
            instanceColumn: ["instance"],
            algorithmColumn: ["algorithm"],
          };
          const note = `${column.label} joins algorithms, such as ${someOf(algorithms, 2)}, and instances, such as ${someOf(instances, 2)}`;
          const fit = seriesEvidence(algorithms, instances) + 4 * Math.log(density) - side / 10;
          return [
            {
              keys,
              evidence:
                evidence +
                fit -
                (roleOf(column.heading) === "instance" && !EITHER_SIDE.test(column.heading) ? 5 : 0.5),
              needs,
              note,
            },
          ];
        },
      ),
    ),
  );
  const templates = candidates.flatMap((command): Layout[] => {
    const isHeld = (column: Column): boolean =>
      column !== command &&
      column.varies &&
      profile.rows.every(({ cells }) => cells[command.index].includes(cells[column.index]));
    const parameters = named.instance.length > 0 ? named.instance : candidates.filter(isHeld);
    if (
      command.numberShare > 0 ||
      parameters.length === 0 ||
      !parameters.every(isHeld) ||
      profile.isUnique(parameters)
    )
      return [];
    const needs = { instanceColumn: namesOf(parameters), algorithmColumn: [command.name] };
    return [
      {
        keys,
        evidence: evidence + 3,
        needs,
        note: `${command.label} names the algorithms, with ${someOf(namesOf(parameters))} filled in as the instance`,
      },
    ];
  });
  const folds = numberedRuns(known);
  const row = candidates.findLast((column) => column.numberShare < 0.5 && profile.isUnique([column]));
  if (folds.length !== 1 || !row || hintOf(row.heading) === "instance") return [...splits, ...templates];
  const byFold: Layout = {
    keys: { ...keys, algorithm: [row] },
    across: "instance",
    evidence: 2,
    needs: { columns: folds },
    note: `the instances are ${someOf(folds)}`,
  };
  return [...splits, ...templates, byFold];
}
