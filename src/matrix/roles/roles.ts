// What each column of a table is for. The files beside this one propose roles, and `readers/pivot.ts` reads by them.
import type { Column, Profile } from "../../columns/profile.js";
import { flagOf, type Settings } from "../../core/doubts.js";
import { InputError } from "../../core/errors.js";
import { indexOfName, listed, patternFor } from "../../rows/names.js";
import { columnsLike, findColumn, type Sheet } from "../../rows/sheet.js";
import type { ReadOptions } from "../read-options.js";

export const KEY_ROLES = ["instance", "algorithm", "repetition"] as const;

export type KeyRole = (typeof KEY_ROLES)[number];

/** The columns that together tell the rows apart. */
export type Keys<Item = Column> = Readonly<Record<KeyRole, readonly Item[]>>;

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

/** A profile with the roles that the options give. */
export interface Known {
  readonly sheet: Sheet;
  readonly profile: Profile;
  readonly options: ReadOptions;
  readonly named: Keys & Record<"cutoff" | "unit" | "measure", readonly Column[]>;
  /** The columns that `--columns` picks. */
  readonly picked: readonly Column[];
  /** The columns that are neither ignored, nor named as keys, cutoffs or units. */
  readonly free: readonly Column[];
}

export function knownRoles(profile: Profile, options: ReadOptions): Known {
  const { sheet, columns } = profile;
  const namedAs = (role: KeyRole | "cutoff" | "unit"): Column[] => [
    ...new Set(
      listed(options[`${role}Column`]).map(
        (name) => columns[findColumn(sheet, name, flagOf(`${role}Column`))],
      ),
    ),
  ];
  const roles = [...KEY_ROLES, "cutoff" as const, "unit" as const].map(namedAs);
  const [instance, algorithm, repetition, cutoff, unit] = roles;
  const twice = roles.flat().find((column, at, all) => all.indexOf(column) < at);
  if (twice)
    throw new InputError(`column ${twice.label} is given two roles`, {
      file: sheet.file,
      line: sheet.header.line,
    });

  const at = options.measure === undefined ? -1 : indexOfName(sheet.header.cells, options.measure);
  const measure = columns.filter(({ index }) => index === at);
  const taken = new Set([
    ...columnsLike(sheet, options.ignoreColumn, "--ignore-column").filter((index) => index !== at),
    ...roles.flat().map(({ index }) => index),
  ]);
  const picked = columnsLike(sheet, options.columns, "--columns").map((index) => columns[index]);
  const free = columns.filter(({ index }) => !taken.has(index));
  return {
    sheet,
    profile,
    options,
    named: { instance, algorithm, repetition, cutoff, unit, measure },
    picked,
    free,
  };
}

export const columnsIn = <Item>({ instance, algorithm, repetition }: Keys<Item>): Item[] => [
  ...instance,
  ...algorithm,
  ...repetition,
];

export const namesOf = (columns: readonly { name: string }[]): string[] => columns.map(({ name }) => name);

/** The same for an option that takes patterns. */
export const patternsOf = (columns: readonly Column[]): string[] => namesOf(columns).map(patternFor);
