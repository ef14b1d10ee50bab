// Once the layout is known, the other columns are the fields of the runs. One is the measure, and some may be statuses.
import type { Column } from "../../columns/profile.js";
import type { Doubt } from "../../core/doubts.js";
import { InputError } from "../../core/errors.js";
import {
  indexOfName,
  listed,
  MOST_LISTED,
  type Patterns,
  quoted,
  someOf,
  splitUnit,
} from "../../rows/names.js";
import { findColumn } from "../../rows/sheet.js";
import { firstNumberIn, unitInHeading } from "../readers/cells.js";
import { nameIn } from "../readers/grid.js";
import { valueColumns } from "./evidence.js";
import { BARE, type Labelled } from "./labels.js";
import { columnsIn, type Field, type Known, type Layout, namesOf, patternsOf } from "./roles.js";
import { FAILURE, FEATURE, hintOf, isMeasure, isTime, SURE_FEATURE, wordsOf } from "./vocabulary.js";

export interface Fields {
  /** The owners of the fields' columns. A long table has one, with no name. */
  readonly series: readonly string[];
  readonly all: readonly Field[];
  /** Those that could be the measure. */
  readonly numeric: readonly Field[];
  /** Whether a series is named by the heading of its values, and not by its owner. */
  readonly namesByHeading: boolean;
}

export function fieldsOf(
  known: Known,
  { keys, across }: Layout,
  labelled: readonly Labelled[],
  excluded: Patterns,
): Fields {
  const { free, sheet, options } = known;
  const values = new Set(valueColumns(known, keys).map(({ index }) => index));
  const rest = free.filter((column) => !columnsIn(keys).includes(column));
  const withNumeric = (series: string[], all: Field[], namesByHeading = false): Fields => ({
    series,
    all,
    numeric: all.filter(({ columns }) => columns.some((index) => values.has(index))),
    namesByHeading,
  });
  const ownField = ({ name, index }: Column): Field => ({ name, columns: [index] });
  if (!across) return withNumeric([""], rest.map(ownField));

  const isFree = new Set(rest.map(({ index }) => index));
  const isKept = ({ index, owner }: Labelled): boolean =>
    ![owner, sheet.header.cells[index]].map(excluded.test, excluded).includes(true);
  const own = labelled.filter(({ index }) => isFree.has(index));
  const labels = new Set(own.filter(({ index }) => values.has(index)).map(({ label }) => label));
  // Picked columns are all results, whatever their labels.
  const picksAll =
    known.picked.length > 0 &&
    known.picked.length < sheet.header.cells.length &&
    options.measure === undefined;
  const isPlain = labels.size === 0 || (picksAll && labels.size > 1);
  const headingOf = (index: number): string =>
    [...new Set([...sheet.upperHeader, sheet.header.cells].map((level) => level[index]))]
      .filter(Boolean)
      .join("/");
  const cells = (
    isPlain ? [...values].map((index) => ({ index, owner: headingOf(index), label: BARE })) : own
  ).filter(isKept);
  if (isPlain) {
    // In a row of several runs, a status holds for them all.
    const shared = across === "repetition" ? rest.filter(({ index }) => !values.has(index)) : [];
    const fields = shared.map(({ name, index }) => ({ name, columns: cells.map(() => index) }));
    return withNumeric(
      cells.map(({ owner }) => owner),
      [{ name: BARE, columns: cells.map(({ index }) => index) }, ...fields],
      sheet.upperHeader.length === 0,
    );
  }
  const series = [...new Set(cells.map(({ owner }) => owner))];
  const indices = new Map(cells.map(({ owner, label, index }) => [`${owner}\0${label}`, index]));
  const fieldOf = (name: string): Field => ({
    name,
    columns: series.map((owner) => indices.get(`${owner}\0${name}`) ?? -1),
  });
  return withNumeric(
    series,
    [...new Set(cells.map(({ label }) => label))].map(fieldOf),
    sheet.upperHeader.length === 0,
  );
}

export function columnsOf({ profile }: Known, { columns }: Field): Column[] {
  return columns.flatMap((index) => profile.columns[index] ?? []);
}

/** The fields that `--status-column` names. In a wide table they are labels. */
export function namedStatuses({ sheet, options }: Known, { all, series }: Fields): Field[] {
  return listed(options.statusColumn).flatMap((name) => {
    const field = all[indexOfName(namesOf(all), name)];
    if (field) return field;
    const column = findColumn(sheet, name, "--status-column");
    if (series[0] === "") return { name, columns: [column] };
    options.warn?.(
      `${sheet.file}: --status-column ${quoted(name)} is ignored, as each row holds several algorithms' results`,
    );
    return [];
  });
}

/** Gives each series a name of its own: a heading that comes again gets a number. */
export function seriesNamed(
  { sheet, options }: Known,
  { series, namesByHeading }: Fields,
  { columns }: Field,
): string[] {
  const names = columns.map((index, at) =>
    namesByHeading && index >= 0 ? sheet.header.cells[index] : series[at],
  );
  const dropsUnit = namesByHeading && names.every(unitInHeading);
  const counts = new Map<string, number>();
  return names.map((written, at) => {
    const base = nameIn(dropsUnit ? splitUnit(written).name : written) || `column ${columns[at] + 1}`;
    let name = base;
    while (counts.has(name)) {
      counts.set(base, (counts.get(base) ?? 0) + 1);
      name = `${base} (${counts.get(base)})`;
    }
    counts.set(name, 1);
    if (name !== base)
      options.warn?.(
        `${sheet.file}: two columns are named "${base}", so column ${columns[at] + 1} is called "${name}"`,
      );
    return name;
  });
}

/** Columns of cells such as `828/10` or `AUC: 0.68` would be passed over as text. */
export function notedDoubts({ free, sheet }: Known): Doubt[] {
  const isNoted = (cell: string): boolean =>
    FAILURE.test(cell) ||
    (/^(\p{L}+ ?[:=] ?[\d.]+$|[^\p{L}]*\d[\s*]*[/(|[;])/u.test(cell) &&
      !/^\d+\/\d+\/\d+(?![.\d])/.test(cell) &&
      !!firstNumberIn(cell));
  const noted = free.filter(
    (column) =>
      column.index > 0 &&
      !column.hasNumber &&
      !FEATURE.test(column.heading) &&
      !column.filled.every((cell) => FAILURE.test(cell)) &&
      column.filled.every(isNoted),
  );
  if (noted.length === 0) return [];
  const plain = free.filter(({ hasNumber }) => hasNumber);
  if (plain.some(({ heading }) => isMeasure(hintOf(heading)))) return [];
  const choices = [
    { text: "the first number of each cell is the result", options: { firstNumber: patternsOf(noted) } },
    { text: "they have no bearing", options: { ignoreColumn: patternsOf(noted) } },
  ];
  const text = `cells such as ${quoted(noted[0].filled.find(firstNumberIn) ?? "")} in ${someOf(namesOf(noted))} may hold results`;
  return [
    {
      about: noted[0].name,
      text,
      line: sheet.header.line,
      choices: noted.length >= plain.length ? choices : choices.reverse(),
    },
  ];
}

/** The columns that share a word, as "a_time" and "b_time" do, if some such word names a measure and not all columns have it. */
function familiesAmong(columns: readonly Column[]): Column[][] {
  if (columns.length > MOST_LISTED) return [];
  const words = columns.map(({ heading }) => wordsOf(heading));
  const isTimeFirst = (word: string): number =>
    Number(isTime(hintOf(word))) + Number(isMeasure(hintOf(word)));
  const shared = [...new Set(words.flat())]
    .filter((word) => !/^(best|regret|mean|avg|average|median)$/.test(word))
    .map((word) => ({
      word,
      family: columns.filter(
        ({ heading }, at) => words[at].length > 1 && words[at].includes(word) && !SURE_FEATURE.test(heading),
      ),
    }))
    .filter(({ family }) => family.length > 1 && family.length < columns.length)
    .sort((a, b) => isTimeFirst(b.word) - isTimeFirst(a.word));
  return isMeasure(hintOf(shared[0]?.word ?? "")) ? shared.map(({ family }) => family) : [];
}

/** The columns of a wide table must be comparable: all times, all sizes, or all bare numbers. */
export function seriesDoubts(known: Known, { across }: Layout, value: Field, kept: Patterns): Doubt[] {
  const { sheet } = known;
  const columns = columnsOf(known, value);
  if (columns.length === 0)
    throw new InputError("no column of numbers", { file: sheet.file, line: sheet.header.line });
  const ignore = (some: readonly Column[]) => ({ ignoreColumn: patternsOf(some) });
  const unnamed = columns.filter(
    ({ heading, name }) =>
      heading === "" && sheet.hasHeader && sheet.upperHeader.length === 0 && !kept.test(name),
  );
  if (columns.length > 1 && unnamed.length > 0) {
    const choices = [
      { text: "it holds no results", options: ignore(unnamed) },
      { text: "it does", options: { keep: patternsOf(unnamed) } },
    ];
    return [
      { about: unnamed[0].name, text: `${unnamed[0].label} has no name`, line: sheet.header.line, choices },
    ];
  }

  const families = across === "algorithm" ? familiesAmong(columns) : [];
  if (
    families.length > 0 &&
    known.picked.length % sheet.header.cells.length === 0 &&
    !columns.some(({ name }) => kept.test(name))
  ) {
    const choices = families.map((family) => ({
      text: `only ${someOf(namesOf(family), 3)} hold results`,
      options: ignore(columns.filter((column) => !family.includes(column))),
    }));
    const other = columns.find((column) => !families[0].includes(column)) as Column;
    const all = {
      text: "each column is an algorithm",
      options: { keep: patternsOf(families[0].slice(0, 1)) },
    };
    const text = `${someOf(namesOf(families[0]), 2)} name one measure, and ${other.label} does not`;
    return [
      {
        about: other.name,
        text,
        line: sheet.header.line,
        choices: isTime(hintOf(families[0][0].heading)) ? [...choices, all] : [all, ...choices],
      },
    ];
  }

  const groups = new Map<string, Column[]>();
  for (const column of columns.filter(({ hasNumber, name }) => hasNumber && !kept.test(name))) {
    const dimension = (column.units[0] ?? unitInHeading(column.heading))?.dimension ?? "";
    groups.set(dimension, groups.get(dimension) ?? []);
    groups.get(dimension)?.push(column);
  }
  const sorted = [...groups].sort(
    ([a, first], [b, second]) => second.length - first.length || b.length - a.length,
  );
  const others = sorted.slice(1).flatMap(([, group]) => group);
  // Among bare headings, one that ends in "(s)" or "(B)" may only name a variant.
  const isVariant = sorted[0]?.[0] === "" && others.length === 1 && others[0].units.length === 0;
  if (others.length === 0 || isVariant) return [];
  const choices = sorted.map(([, group]) => ({
    text: `only ${someOf(namesOf(group), 3)} hold results`,
    options: ignore(sorted.flatMap(([, other]) => (other === group ? [] : other))),
  }));
  const bare = groups.size === 2 ? groups.get("") : undefined;
  const alike = bare ? [{ text: "all are in the same unit", options: { keep: patternsOf(bare) } }] : [];
  const text = `${others[0].label} is not in a unit like that of ${sorted[0][1][0].label}`;
  return [
    { about: others[0].name, text, line: sheet.header.line, choices: [...choices, ...alike], refuses: !bare },
  ];
}
