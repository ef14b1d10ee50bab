// A wide table may give each algorithm several columns, such as a status and a time. Their labels stand in a row of
// the header, or at one end of each heading.
import type { Column, Profile } from "../../columns/profile.js";
import { indexOfName } from "../../rows/names.js";
import type { Sheet } from "../../rows/sheet.js";
import { hintOf, isMeasured, outcomeHint, roleOf } from "./vocabulary.js";

export interface Labelled {
  readonly index: number;
  /** The algorithm, or the instance if the table is transposed. */
  readonly owner: string;
  readonly label: string;
}

type Level = readonly string[];

/** The label of a column that has only its owner's name, as "a" has beside "a_std". */
export const BARE = "value";

const isLabel = (text: string): boolean => isMeasured(hintOf(text)) || outcomeHint(text) !== undefined;

/** Whether a column stands outside the groups of a header of several rows. */
function isRowKey({ upperHeader, header }: Sheet, column: number): boolean {
  const standsAlone = (level: Level): boolean =>
    level[column] === header.cells[column] || (column === 0 && level[0] !== level[1]);
  return upperHeader.every((level) => level[column] === "" || standsAlone(level));
}

/** The sheet with a header of one row, unless its rows give both algorithms and labels. */
export function withPlainHeader(sheet: Sheet, measure?: string): Sheet {
  const { upperHeader, header } = sheet;
  if (upperHeader.length === 0) return sheet;
  const { columns, levels, labelLevels } = levelsOf(sheet, measure);
  const isUnique = new Set(columns.map((column) => header.cells[column])).size === columns.length;
  // Headings that differ anyway need no titles above them, unless those say what was measured.
  const hasKeys = columns.some((column) => roleOf(header.cells[column]) === "algorithm");
  if (isUnique && (hasKeys || labelLevels.every((level) => level === header.cells)))
    return { ...sheet, upperHeader: [] };
  if (labelLevels.length < levels.length) return sheet;
  const cells = header.cells.map((heading, column) =>
    columns.includes(column) ? textAt(levels, column, " ") : heading,
  );
  return { ...sheet, header: { ...header, cells }, upperHeader: [] };
}

/** The owner and the label of each column that has them. */
export function labelsOf({ sheet, columns }: Profile, measure?: string): Labelled[] {
  return sheet.upperHeader.length > 0 ? labelsInRows(sheet, measure) : labelsInHeadings(columns);
}

/** The headings of a column from the top, as one name. */
export function headingAt({ upperHeader, header }: Sheet, column: number): string {
  return textAt([...upperHeader, header.cells], column, "/") || `column ${column + 1}`;
}

/** The rows of a header, the columns that they group, and the rows that hold the words for measures. */
function levelsOf(
  sheet: Sheet,
  measure?: string,
): { columns: number[]; levels: Level[]; labelLevels: Level[] } {
  const levels = [...sheet.upperHeader, sheet.header.cells];
  const columns = [...sheet.header.cells.keys()].filter((column) => !isRowKey(sheet, column));
  const textsOf = (level: Level): string[] => [...new Set(columns.map((column) => level[column]))];
  const holdsLabels = (texts: string[]): boolean =>
    (measure !== undefined && indexOfName(texts, measure) >= 0) ||
    2 * texts.filter(isLabel).length >= texts.length;
  // A row with a status in it settles the matter, whatever the algorithms are called.
  const withStatus = levels.filter((level) => textsOf(level).some((text) => roleOf(text) === "status"));
  const labelLevels =
    withStatus.length > 0 ? withStatus : levels.filter((level) => holdsLabels(textsOf(level)));
  return { columns, levels, labelLevels };
}

function labelsInRows(sheet: Sheet, measure?: string): Labelled[] {
  const { columns, levels, labelLevels } = levelsOf(sheet, measure);
  // With no word to go by, the lowest row holds the labels, as it mostly does.
  const forLabel = labelLevels.length > 0 ? labelLevels : levels.slice(-1);
  const others = levels.filter((level) => !forLabel.includes(level));
  const varying = others.filter((level) => columns.some((column) => level[column] !== level[columns[0]]));
  const counts = new Map<string, number>();
  return columns.map((column) => {
    const owner = textAt(varying.length > 0 ? varying : others, column, "/");
    const label = textAt(forLabel, column, " ");
    // Two algorithms of one name are told apart by their labels coming again.
    const count = (counts.get(`${owner}\0${label}`) ?? 0) + 1;
    counts.set(`${owner}\0${label}`, count);
    return { index: column, owner: count > 1 ? `${owner} (${count})` : owner, label };
  });
}

function textAt(levels: readonly Level[], column: number, separator: string): string {
  return [...new Set(levels.map((level) => level[column]))].filter(Boolean).join(separator);
}

/** Where a heading may be parted, as "a_time", "time_a", "a wall time", "time (a)" and "aTime" are. */
const PARTINGS = [
  /^(?<owner>.*[^ _.:-])[ _.:-]+(?<label>[a-z]+[\d.%]?( ?[([].*[)\]])?)$/i,
  /^(?<label>[a-z]+\d?)[ _.:-]+(?<owner>[^(].*)$/i,
  /^(?<owner>[^ _:]+)[ _:]+(?<label>[a-z].*)$/i,
  /^(?<label>[^(]*[^ (]) ?\((?<owner>.+)\)$/,
  /^(?<owner>.*[a-z\d])(?<label>[A-Z][a-z]+)$/,
];

/** The labels in the headings, if they are regular and at least two algorithms have them. */
function labelsInHeadings(columns: readonly Column[]): Labelled[] {
  const headings = columns.map(({ heading }) => heading);
  for (const parts of partingsOf(headings)) {
    const known = labelsAmong(parts);
    const split = parts.filter(({ label }) => known.has(label));
    const owners = new Set(split.map(({ owner }) => owner));
    const taken = new Set(split.map(({ index }) => index));
    const bare = headings.some((heading) => owners.has(heading))
      ? columns.filter((column) => column.index > 0 && !taken.has(column.index) && column.hasNumber)
      : [];
    const labelled = [
      ...bare.map(({ index, heading }) => ({ index, owner: heading, label: BARE })),
      ...split,
    ];
    const isSeveral = owners.size > 1 && labelled.some(({ label }) => label !== labelled[0].label);
    const isRegular = isSeveral && labelled.length > 1.5 * owners.size && bare.length <= 2 * owners.size;
    const isFull = labelled.length === owners.size * new Set(labelled.map(({ label }) => label)).size;
    if (isRegular && (isFull || 2 * labelled.length > headings.length))
      return labelled.sort((a, b) => a.index - b.index);
  }
  return [];
}

function* partingsOf(headings: readonly string[]): Generator<Labelled[]> {
  for (const parting of PARTINGS) {
    yield headings.flatMap((heading, index) => {
      const parts = parting.exec(heading)?.groups;
      return parts ? [{ index, owner: parts.owner, label: parts.label }] : [];
    });
  }
  // A heading that comes again and again, as in "a, sd, b, sd", belongs to the one before it.
  if (new Set(headings).size === headings.length) return;
  const counts = new Map<string, number>();
  for (const heading of headings) counts.set(heading, (counts.get(heading) ?? 0) + 1);
  let owner = "";
  yield headings.flatMap((label, index) => {
    if (counts.get(label) === 1) owner = label;
    return label === owner ? [] : [{ index, owner, label }];
  });
}

/** The labels that we know, such as "time", and any other label that every algorithm with a known one also has. */
function labelsAmong(parts: readonly Labelled[]): Set<string> {
  const owners = new Map<string, Set<string>>();
  for (const { owner, label } of parts) owners.set(label, (owners.get(label) ?? new Set()).add(owner));
  const labels = [...owners.keys()];
  const known = labels.filter(isLabel);
  // "Best" and "regret" also name the variants of algorithms.
  const sure = known.find((label) => hintOf(label) !== "quality" && !/regret/i.test(label));
  const theirs = [...(owners.get(sure ?? "") ?? [])];
  const isShared = (label: string): boolean =>
    theirs.length > 1 && theirs.every((owner) => owners.get(label)?.has(owner));
  return new Set([...known, ...labels.filter(isShared)]);
}
