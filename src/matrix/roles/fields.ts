// Once the layout is known, the other columns are the fields of the runs. One is the measure, and some may be statuses.
import type { Column } from "../../columns/profile.js";
import type { Doubt } from "../../core/doubts.js";
import type { Unit } from "../../rows/amounts.js";
import { indexOfName, listed, quoted, someOf, splitUnit } from "../../rows/names.js";
import { findColumn } from "../../rows/sheet.js";
import { firstNumberIn, unitInHeading } from "../readers/cells.js";
import { nameIn } from "../readers/grid.js";
import { BARE, headingAt, type Labelled } from "./labels.js";
import {
  columnsIn,
  columnsOf,
  type Draft,
  type Field,
  indicesOf,
  type Known,
  type Layout,
  namesOf,
  patternsOf,
  valueColumns,
} from "./roles.js";
import { COMPARISON, FAILURE, FEATURE, hintOf, isMeasure } from "./vocabulary.js";

export interface Fields {
  /** The owners of the fields' columns. A long table has one, with no name. */
  readonly series: readonly string[];
  readonly all: readonly Field[];
  /** Those that could be the measure. */
  readonly numeric: readonly Field[];
}

export function fieldsOf(known: Known, { keys, across }: Layout): Fields {
  const { free, sheet, options, picked, labelled, excluded } = known;
  const values = new Set(indicesOf(valueColumns(known, keys)));
  const rest = free.filter((column) => !columnsIn(keys).includes(column));
  const withNumeric = (series: string[], all: Field[]): Fields => ({
    series,
    all,
    numeric: all.filter(({ columns }) => columns.some((index) => values.has(index))),
  });
  const ownField = ({ name, index }: Column): Field => ({ name, columns: [index] });
  if (!across) return withNumeric([""], rest.map(ownField));

  const isKept = ({ index, owner }: Omit<Labelled, "label">): boolean =>
    ![owner, sheet.header.cells[index]].map(excluded.test, excluded).includes(true);
  const isFree = new Set(indicesOf(rest));
  const own = labelled.filter(({ index }) => isFree.has(index));
  const labels = new Set(own.filter(({ index }) => values.has(index)).map(({ label }) => label));
  // Picked columns are all results, whatever their labels.
  if (labels.size === 0 || (labels.size > 1 && picked.length > 0 && options.measure === undefined)) {
    const owners = withNumbers([...values].map((index) => headingAt(sheet, index)));
    const cells = [...values].map((index, at) => ({ index, owner: owners[at] })).filter(isKept);
    // In a row of several runs, a status holds for them all.
    const shared = across === "repetition" ? rest.filter(({ index }) => !values.has(index)) : [];
    const fields = shared.map(({ name, index }) => ({ name, columns: cells.map(() => index) }));
    const series = cells.map(({ owner }) => owner);
    return withNumeric(series, [{ name: BARE, columns: indicesOf(cells) }, ...fields]);
  }
  const cells = own.filter(isKept);
  const series = [...new Set(cells.map(({ owner }) => owner))];
  const indices = new Map(cells.map(({ owner, label, index }) => [`${owner}\0${label}`, index]));
  const fieldOf = (name: string): Field => ({
    name,
    columns: series.map((owner) => indices.get(`${owner}\0${name}`) ?? -1),
  });
  return withNumeric(series, [...new Set(cells.map(({ label }) => label))].map(fieldOf));
}

/** The fields that `--status-column` names. In a wide table they are labels. */
export function namedStatuses({ sheet, options }: Known, { all, series }: Fields): Field[] {
  return listed(options.statusColumn).flatMap((name) => {
    const field = all[indexOfName(namesOf(all), name)];
    if (field) return field;
    const column = findColumn(sheet, name, "--status-column");
    if (series[0] === "") return { name, columns: [column] };
    const cause = "each row holds several algorithms' results";
    options.warn?.(`${sheet.file}: --status-column ${quoted(name)} is ignored, as ${cause}`);
    return [];
  });
}

/** Names each series. Under a header of one row it keeps its whole heading, and one that comes again gets a number. */
export function seriesNamed({ sheet, options }: Known, owners: string[], columns: number[]): string[] {
  const isPlain = sheet.upperHeader.length === 0;
  const names = isPlain ? columns.map((index) => headingAt(sheet, index)) : owners;
  const dropsUnit = isPlain && names.every(unitInHeading);
  const bases = names.map(
    (name, at) => nameIn(dropsUnit ? splitUnit(name).name : name) || `column ${columns[at] + 1}`,
  );
  return withNumbers(bases).map((name, at) => {
    const effect = `column ${columns[at] + 1} is called "${name}"`;
    if (name !== bases[at])
      options.warn?.(`${sheet.file}: two columns are named "${bases[at]}", so ${effect}`);
    return name;
  });
}

/** The names with a number after each that comes again, as in "a (2)". */
function withNumbers(names: readonly string[]): string[] {
  const counts = new Map<string, number>();
  return names.map((base) => {
    let name = base;
    while (counts.has(name)) {
      counts.set(base, (counts.get(base) ?? 0) + 1);
      name = `${base} (${counts.get(base)})`;
    }
    counts.set(name, 1);
    return name;
  });
}

/** A number with more beside it, as in `AUC: 0.68`, `828/10`, `0.2s (33x faster)`, `275 ops/sec` or `1.5x`. */
const NOTED = /^(\p{L}+ ?[:=] ?[\d.]+$|[^\p{L}]*\d( ?[\p{L}%]*[\s*]*[/(|[;]|( \p{L}+|[x×])\**$))/u;

const DATE = /^\d+\/\d+\/\d+(?![.\d])/;

/** Columns of such cells would be passed over as text. */
export function notedDoubts({ free }: Known): Doubt[] {
  const holdsNoted = (column: Column): boolean => {
    const { index, heading } = column;
    if (index === 0 || column.hasNumber || hintOf(heading) === "instance") return false;
    if (FEATURE.test(heading) || COMPARISON.test(heading)) return false;
    const cells = column.filled.filter((cell) => !FAILURE.test(cell));
    return (
      cells.length > 0 && cells.every((cell) => NOTED.test(cell) && !DATE.test(cell) && firstNumberIn(cell))
    );
  };
  const [noted, plain] = [free.filter(holdsNoted), free.filter(({ hasNumber }) => hasNumber)];
  if (noted.length === 0 || plain.some(({ heading }) => isMeasure(hintOf(heading)))) return [];
  const choices = [
    { text: "the first number of each cell is the result", options: { firstNumber: patternsOf(noted) } },
    { text: "they have no bearing", options: { ignoreColumn: patternsOf(noted) } },
  ];
  const text = `cells such as ${quoted(noted[0].filled.find(firstNumberIn) ?? "")} in ${someOf(namesOf(noted))} may hold results`;
  return [
    { about: noted[0].name, text, choices: noted.length >= plain.length ? choices : choices.reverse() },
  ];
}

export const unitOf = ({ units, heading }: Column): Unit | undefined => units[0] ?? unitInHeading(heading);

/** The columns of a wide table must be comparable: all times, all sizes, or all bare numbers. */
export function unitDoubts(draft: Draft): Doubt[] {
  const columns = columnsOf(draft, draft.value).filter(
    ({ hasNumber, name }) => hasNumber && !draft.kept.test(name),
  );
  const dimensions = columns.map((column) => unitOf(column)?.dimension ?? "");
  const within = (dimension: string): Column[] => columns.filter((_, at) => dimensions[at] === dimension);
  const groups = [...new Set(dimensions)]
    .sort((a, b) => within(b).length - within(a).length || b.length - a.length)
    .map(within);
  const others = groups.slice(1).flat();
  // Among bare headings, one that ends in "(s)" or "(B)" may only name a variant.
  if (others.length === 0 || (!unitOf(groups[0][0]) && others.length === 1 && others[0].units.length === 0))
    return [];
  const choices = groups.map((group) => ({
    text: `only ${someOf(namesOf(group), 3)} hold results`,
    options: { ignoreColumn: patternsOf(groups.filter((other) => other !== group).flat()) },
  }));
  const bare = groups.length === 2 ? within("") : [];
  const alike =
    bare.length > 0 ? [{ text: "all are in the same unit", options: { keep: patternsOf(bare) } }] : [];
  const text = `${others[0].label} is not in a unit like that of ${groups[0][0].label}`;
  return [{ about: others[0].name, text, choices: [...choices, ...alike], refuses: alike.length === 0 }];
}
