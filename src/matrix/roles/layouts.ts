// Every way in which the columns of a sheet could tell its rows apart. `evidence.ts` weighs them.
import type { Column } from "../../columns/profile.js";
import { MOST_LISTED, quoted, someOf } from "../../rows/names.js";
import { furtherKeyEvidence, keyEvidence, namesMeasures, valueEvidence } from "./evidence.js";
import { joinedNames, numberedRuns } from "./joined-names.js";
import {
  columnsIn,
  headerFault,
  indicesOf,
  isWide,
  KEY_ROLES,
  type KeyRole,
  type Keys,
  type Known,
  type Layout,
} from "./roles.js";
import { FAILURE, FEATURE, hintOf, isMeasured, meanFirst, outcomeHint, roleOf } from "./vocabulary.js";

/** Bounds on the search: columns tried as keys, pairs taken further, keys added to a pair, and values offered as filters. */
const MOST = { columns: 12, cores: 8, furtherKeys: 4, values: 6 };

/** True keys leave few pairs of an instance and an algorithm without a run. */
const LEAST_DENSITY = 0.2;

/** True keys give most groups the same number of rows, where a column of noise splits them at random. */
const LEAST_EVENNESS = 0.6;

interface Search extends Known {
  readonly candidates: readonly Column[];
}

const byEvidence = (a: Layout, b: Layout): number => b.evidence - a.evidence;
const byIndex = (a: Column, b: Column): number => a.index - b.index;
const isHinted = ({ heading }: Column): boolean => hintOf(heading) !== undefined;
const countsRepetitions = ({ heading, numberShare }: Column): boolean =>
  (numberShare > 0 ? hintOf(heading) : roleOf(heading)) === "repetition";

/** The layouts that the options allow, likeliest first. */
export function layoutsOf(known: Known): Layout[] {
  const { sheet, profile } = known;
  const search = { ...known, candidates: keyCandidates(known) };
  const weighed = (core: Layout): Layout => ({
    ...core,
    evidence: core.evidence + keyEvidence(known, core) + valueEvidence(known, core.keys, core.across),
  });
  // A table with many gaps is less likely than a full one.
  const withDensity = (layout: Layout): Layout => {
    const { instance, algorithm } = layout.keys;
    if (instance.length === 0 || algorithm.length === 0) return layout;
    return { ...layout, evidence: layout.evidence + 4 * Math.log(profile.density(instance, algorithm)) };
  };
  const cores = [...wideCores(search), ...longCores(search)].map(weighed).sort(byEvidence);
  const whole = cores.slice(0, MOST.cores).flatMap((core) => completed(search, core, MOST.furtherKeys));
  const layouts = [
    ...whole.map((each) => withUsualNames(search, withDensity(each))),
    ...joinedNames(known, search.candidates),
  ];
  if (layouts.length > 0) return layouts.sort(byEvidence);
  throw headerFault(sheet, `no column names the instances among ${someOf(sheet.header.cells, MOST_LISTED)}`);
}

/** The columns that could have been set by whoever planned the runs. */
function keyCandidates({ free, picked, profile, named, labelled }: Known): Column[] {
  const taken = new Set(indicesOf([...labelled, ...named.measure, ...picked]));
  const mayBeKey = (column: Column, at: number): boolean => {
    const { heading, index } = column;
    if (taken.has(index)) return false;
    const hint = hintOf(heading);
    const isHeaded = KEY_ROLES.some((role) => role === hint) || hint === "id";
    if (isHeaded && (roleOf(heading) || column.isText || column.isWhole || column.repeats)) return true;
    // Keys of numbers stand near the start. This spares a look at each of the thousands of columns of a wide table.
    if (at >= MOST.columns && profile.isNumber(profile.rows[0].cells[index])) return false;
    if (index > 0 && (isMeasured(hint) || outcomeHint(heading) || hint === "unit")) return false;
    if (column.isText) return column.filled.some((cell) => !FAILURE.test(cell));
    return (
      index === 0 ||
      (column.varies && (column.isWhole ? 1.2 : 2) * column.values.length <= profile.rows.length)
    );
  };
  const merit = (column: Column): number => Number(isHinted(column)) - column.numberShare;
  const likeliestFirst = free.filter(mayBeKey).sort((a, b) => merit(b) - merit(a));
  return likeliestFirst.slice(0, MOST.columns).sort(byIndex);
}

/** The column that names this side by custom. In a wide table it is headed as a name, or else it is the first. */
function usualKey({ free, candidates }: Search, side: KeyRole, across?: KeyRole): Column | undefined {
  const headed = candidates.find(
    ({ heading }) => (across === "instance" ? hintOf : roleOf)(heading) === side,
  );
  // Numbers under a heading such as "hash" are more likely results, unless they come first.
  const isId = ({ heading, index, isText }: Column): boolean =>
    /^id$/i.test(heading) || (roleOf(heading) === "id" && (isText || index === 0));
  return headed ?? (isWide(across) ? (candidates.find(isId) ?? free[0]) : undefined);
}

/** Of several keys that make the same table, the usual one gives the names. Scripts rely on them. */
function withUsualNames(search: Search, layout: Layout): Layout {
  const { profile, named, candidates } = search;
  const keys = { ...layout.keys };
  for (const side of ["instance", "algorithm"] as const) {
    const [key, usual] = [keys[side], usualKey(search, side, layout.across)];
    if (!usual || named[side].length > 0 || !candidates.includes(usual) || !(usual.isText || usual.isWhole))
      continue;
    // A key of numbers that was let go would be taken for results.
    const isFree = key.includes(usual) || !columnsIn(keys).includes(usual);
    const mayGo = key.length > 0 && key.every((column) => column === usual || column.isText);
    if (isFree && mayGo && profile.partAlike(key, [usual])) keys[side] = [usual];
  }
  return { ...layout, keys };
}

/** These keys with the repetitions that the options name, and with those headed as such if they are needed. */
function keysOf(search: Search, instance: readonly Column[], algorithm: readonly Column[]): Keys {
  const { profile, named, candidates } = search;
  const others = [...instance, ...algorithm];
  const isNeeded = !profile.isUnique(others) || (instance.length > 0 && algorithm.length > 0);
  const headed = candidates.filter(
    (column) => isNeeded && countsRepetitions(column) && !others.includes(column),
  );
  return { instance, algorithm, repetition: [...named.repetition, ...headed] };
}

/** A row for each instance, or for each algorithm. */
function wideCores(search: Search): Layout[] {
  const { named, options, free, profile, candidates } = search;
  const mayName = (column: Column): boolean =>
    (column.isText || isHinted(column)) && (column.varies || profile.rows.length === 1);
  const singles = candidates
    .filter((column) => column.index === 0 || mayName(column))
    .map((column) => [column]);
  // If a name takes several columns, they mostly stand side by side, before the values.
  const firstNumber = free.find(({ hasNumber, index }) => hasNumber && index > 0)?.index ?? 0;
  const leading = candidates.filter(
    (column) => column.index < firstNumber && !countsRepetitions(column) && !namesMeasures(column),
  );

  const cores = (side: "instance" | "algorithm"): Layout[] => {
    const core = (key: readonly Column[], evidence = 0): Layout =>
      side === "instance"
        ? { keys: keysOf(search, key, []), across: "algorithm", evidence }
        : { keys: keysOf(search, named.instance, key), across: "instance", evidence };
    if (named[side].length > 0) return [core(named[side])];
    const isEnough = (key: readonly Column[]): boolean => profile.isUnique(key, core(key).keys.repetition);
    const usual = usualKey(search, side, core([]).across);
    const needsAll =
      leading.length > 1 && usual && leading.includes(usual) && isEnough(leading) && !isEnough([usual]);
    return [...[...singles, []].map((key) => core(key)), ...(needsAll ? [core(leading, 2)] : [])];
  };
  if (options.transpose) return cores("algorithm");
  return [
    ...(named.algorithm.length > 0 ? [] : cores("instance")),
    ...(named.instance.length > 0 ? [] : cores("algorithm")),
  ];
}

/** A row for each run, or for several runs of one algorithm on one instance. */
function longCores(search: Search): Layout[] {
  const { sheet, profile, named, options, candidates } = search;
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
      .map((algorithm) => ({ keys: keysOf(search, instance, algorithm), evidence: 0 })),
  );
  const across = "repetition" as const;
  if (options.columns !== undefined) return cores.map((core) => ({ ...core, across }));
  const columns = numberedRuns(search);
  if (columns.length === 0 || options.measure !== undefined) return cores;
  const note = `the columns ${someOf(columns)} are runs to average`;
  return [...cores, ...cores.map(({ keys }) => ({ keys, across, evidence: 2, needs: { columns }, note }))];
}

/** The layouts that add keys to this one until no two rows agree in all. */
function completed(search: Search, layout: Layout, depth: number): Layout[] {
  const { profile, options } = search;
  const { keys, across, evidence } = layout;
  // With no key at all, the rows are numbered.
  if (columnsIn(keys).length === 0 || options.average) return [layout];
  const next = depth > 0 && nextKey(search, keys);
  if (!next)
    return [keys.repetition.length > 0 || profile.isUnique(columnsIn(keys)) ? layout : averaged(layout)];

  const withRole = (role: KeyRole): Layout => ({
    ...layout,
    keys: { ...keys, [role]: [...keys[role], next].sort(byIndex) },
    evidence: evidence + furtherKeyEvidence(search, keys, next, role),
  });
  const roles = KEY_ROLES.filter((role) => !(role === "algorithm" && across === "algorithm"));
  const further = roles.map((role) => completed(search, withRole(role), depth - 1));
  // A filtered layout is not completed here. The next reading does that, on the rows that the filter keeps.
  const base = further[0].every((each) => each.needs?.average) ? averaged(layout) : layout;
  const withValue = (value: string, at: number): Layout => ({
    ...needing(base, { where: [`${next.name}=${value}`] }, `read only ${quoted(value)}`),
    evidence: base.evidence + furtherKeyEvidence(search, keys, next, "filter") - Math.min(at, 1.5) - at / 10,
  });
  const values = next.values.toSorted(meanFirst).slice(0, across && isHinted(next) ? 1 : MOST.values);
  return [...further.flatMap((each) => each.sort(byEvidence).slice(0, MOST.cores)), ...values.map(withValue)];
}

function needing(layout: Layout, needs: Layout["needs"], note: string): Layout {
  return {
    ...layout,
    needs: { ...layout.needs, ...needs },
    note: layout.note ? `${layout.note}, and ${note}` : note,
  };
}

function averaged(layout: Layout): Layout {
  return {
    ...needing(layout, { average: true }, "average the rows that agree in these"),
    evidence: layout.evidence - 3,
  };
}

/** The column that best splits rows with equal keys into regular groups, as a setting of the experiment would. */
function nextKey({ profile, named, candidates }: Search, keys: Keys): Column | undefined {
  const [all, cell] = [columnsIn(keys), [...keys.instance, ...keys.algorithm]];
  const isRegular = (column: Column): boolean =>
    profile.evenness(all, [column]) >= LEAST_EVENNESS &&
    profile.density(all, [column]) >= (all.some(({ index }) => index === column.index - 1) ? 0.25 : 0.5);
  // A column that is different in every row, such as a time stamp, parts any rows but was not planned.
  const parts = (column: Column): boolean =>
    !profile.follows(column, all) &&
    (isHinted(column) || (column.repeats && (column.isText || isRegular(column))));
  // The size of a fold follows from the fold, and a counter only numbers the runs.
  const countsRuns = (column: Column): boolean =>
    profile.isUnique(cell, [column]) ||
    (profile.follows(column, keys.repetition) && profile.density(keys.instance, keys.repetition) > 0.5);
  const isPlanned = (column: Column): boolean =>
    hintOf(column.heading) !== "repetition" &&
    !profile.follows(column, cell) &&
    Math.min(profile.density(cell, [column]), profile.evenness(cell, [column])) >= 0.9 &&
    (column.isText || FEATURE.test(column.heading) || !countsRuns(column));
  const merit = (column: Column): number =>
    2 * Number(column.isText) + profile.density(all, [column]) + Number(isHinted(column));
  const sorted = candidates.filter((column) => !all.includes(column)).sort((a, b) => merit(b) - merit(a));
  const guessedRepetitions = keys.repetition.length > 0 && named.repetition.length === 0;
  return sorted.find(parts) ?? (guessedRepetitions ? sorted.find(isPlanned) : undefined);
}
