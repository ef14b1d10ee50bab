// What each column of a table is for. The files beside this one propose roles, and `readers/pivot.ts` reads by them.
import type { Column, Profile } from "../../columns/profile.js";
import { flagOf, type Settings } from "../../core/doubts.js";
import { InputError } from "../../core/errors.js";
import { indexOfName, listed, Patterns, patternFor } from "../../rows/names.js";
import { columnsLike, findColumn, type Sheet } from "../../rows/sheet.js";
import type { ReadOptions } from "../read-options.js";
import { type Labelled, labelsOf } from "./labels.js";
import { FAILURE, roleOf } from "./vocabulary.js";

export const KEY_ROLES = ["instance", "algorithm", "repetition"] as const;

export type KeyRole = (typeof KEY_ROLES)[number];

/** The columns that together tell the rows apart. */
export type Keys<Item = Column> = Readonly<Record<KeyRole, readonly Item[]>>;

export const NO_KEYS: Keys<never> = { instance: [], algorithm: [], repetition: [] };

/** One way in which the columns could tell the rows apart. */
export interface Layout {
  readonly keys: Keys;
  /** What each column of values stands for. In a long table, which has a row for each run, none does. */
  readonly across?: KeyRole;
  readonly evidence: number;
  /** Options that it cannot be read without, and what they do in words. */
  readonly needs?: Settings;
  readonly note?: string;
}

/** One thing that was recorded of each run, such as its time or its status. */
export interface Field {
  readonly name: string;
  /** A long table has one column for it. A wide one has one for each series, or −1 where that lacks it. */
  readonly columns: readonly number[];
}

export interface Roles {
  readonly keys: Keys<number>;
  /** What each series of values stands for, unless there is only one. */
  readonly across?: KeyRole;
  /** The name of each series. */
  readonly series: readonly string[];
  readonly value: Field;
  /** A run has failed if any of these says so. */
  readonly status: readonly Field[];
  readonly cutoff?: number;
  readonly unit?: number;
  /** Whether the values have been penalised already, so that a failed run keeps its own. */
  readonly isPenalised?: boolean;
  /** Whether a run fails by reaching the cutoff. Left out, it does where no status tells. */
  readonly failsAtCutoff?: boolean;
}

/** A profile with the roles that the options and the header give. */
export interface Known {
  readonly sheet: Sheet;
  readonly profile: Profile;
  readonly options: ReadOptions;
  readonly named: Keys & Record<"cutoff" | "unit" | "measure", readonly Column[]>;
  /** The columns that `--columns` picks. If it matches all, it says only that the table is wide, and picks none. */
  readonly picked: readonly Column[];
  /** The columns that are neither ignored, nor named as keys, cutoffs or units. */
  readonly free: readonly Column[];
  /** Those of them that may hold results. */
  readonly numeric: readonly Column[];
  readonly labelled: readonly Labelled[];
  readonly excluded: Patterns;
  readonly kept: Patterns;
}

/** The likeliest reading, as the checks of its roles see it. */
export interface Draft extends Known {
  readonly keys: Keys;
  readonly value: Field;
  readonly status: readonly Field[];
  readonly unused: readonly Field[];
}

export function knownRoles(profile: Profile, options: ReadOptions): Known {
  const { sheet, columns } = profile;
  const roles = ([...KEY_ROLES, "cutoff", "unit"] as const).map((role) => {
    const option = `${role}Column` as const;
    return [
      ...new Set(listed(options[option]).map((name) => columns[findColumn(sheet, name, flagOf(option))])),
    ];
  });
  const [instance, algorithm, repetition, cutoff, unit] = roles;
  const twice = roles.flat().find((column, at, all) => all.indexOf(column) < at);
  if (twice) throw headerFault(sheet, `column ${twice.label} is given two roles`);

  const at = options.measure === undefined ? -1 : indexOfName(sheet.header.cells, options.measure);
  const ignored = columnsLike(sheet, options.ignoreColumn, "--ignore-column").filter((index) => index !== at);
  const taken = new Set([...ignored, ...indicesOf(roles.flat())]);
  const free = columns.filter(({ index }) => !taken.has(index));
  const matches = columnsLike(sheet, options.columns, "--columns");
  const picked = new Set(matches.length < columns.length ? matches.map((index) => columns[index]) : []);
  const isWanted = (column: Column): boolean =>
    picked.size > 0 ? picked.has(column) : !isIndex(column, sheet);
  return {
    sheet,
    profile,
    options,
    named: { instance, algorithm, repetition, cutoff, unit, measure: at < 0 ? [] : [columns[at]] },
    picked: [...picked],
    free,
    numeric: free.filter((column) => isWanted(column) && holdsValues(column)),
    labelled: labelsOf(profile, options.measure),
    excluded: new Patterns(options.exclude),
    kept: new Patterns(options.keep),
  };
}

function isIndex(column: Column, { hasHeader }: Sheet): boolean {
  const [{ heading, index }, role] = [column, roleOf(column.heading)];
  if (index === 0 && (column.countsRows || role === "id" || (heading === "" && hasHeader))) return true;
  return /^(instance|repetition|status)$/.test(`${role}`) || /^(id|#|no\.|unnamed: 0(\.\d)*)$/i.test(heading);
}

/** Whether a column holds a number, or nothing but failed runs. */
function holdsValues(column: Column): boolean {
  return column.hasNumber || (column.filled.length > 0 && column.filled.every((cell) => FAILURE.test(cell)));
}

export function valueColumns({ numeric }: Known, keys: Keys): Column[] {
  const taken = columnsIn(keys);
  return numeric.filter((column) => !taken.includes(column));
}

export function headerFault({ file, header }: Sheet, cause: string): InputError {
  return new InputError(cause, { file, line: header.line });
}

export const columnsIn = <Item>(keys: Keys<Item>): Item[] => KEY_ROLES.flatMap((role) => keys[role]);

export const columnsOf = ({ profile }: Known, { columns }: Field): Column[] =>
  columns.flatMap((index) => profile.columns[index] ?? []);

export const isWide = (across?: KeyRole): boolean => across === "algorithm" || across === "instance";

export const indicesOf = (columns: readonly { index: number }[]): number[] =>
  columns.map(({ index }) => index);

export const namesOf = (columns: readonly { name: string }[]): string[] => columns.map(({ name }) => name);

/** The same for an option that takes patterns. */
export const patternsOf = (columns: readonly { name: string }[]): string[] =>
  namesOf(columns).map(patternFor);
