import { InputError } from "../../core/errors.js";
import type { Warn } from "../../core/progress.js";
import type { SeenColumn } from "../../core/questions.js";
import type { Amount } from "../../rows/amounts.js";
import { listed } from "../../rows/names.js";
import type { SkippedRows } from "../../rows/sheet.js";
import type { ParseOptions } from "../read-options.js";
import type { ParsedInstance } from "../scale.js";

/** A column is `ignored` if the user said so, and `unused` if nothing in it bears on the packing. */
export type ListRole =
  | "size"
  | "inches"
  | "quantity"
  | "multiplier"
  | "name"
  | "unit"
  | "group"
  | "capacity"
  | "kerf"
  | "filter"
  | "ignored"
  | "unused";

/** How the columns of a file were read. */
export interface ListLayout {
  readonly file: string;
  readonly columns: readonly { readonly name: string; readonly role: ListRole }[];
  /** The rows read and the rows skipped add up to all the rows of the list, less its header. */
  readonly rows_read?: number;
  readonly rows_skipped?: readonly SkippedRows[];
}

/** A file and how to read it. */
export interface Source extends Omit<ParseOptions, "capacity" | "kerf"> {
  /** The user's own capacity and kerf replace the file's. */
  readonly capacity?: Amount;
  readonly kerf?: Amount;
  readonly file: string;
  readonly bytes: Uint8Array;
  /** The decoded bytes. A workbook has none. */
  readonly text: string;
  /** Whether the user named this very file, and not a folder or archive that holds it. */
  readonly isNamed: boolean;
  readonly warn: Warn;
  explain(layout: ListLayout): void;
  /** Takes the columns, for a refusal to show. */
  show(columns: () => SeenColumn[]): void;
}

/** What each format's module exports. */
export interface Format {
  /** Whether the file is meant to be in this format. It may still be broken. */
  recognises(source: Source): boolean | Promise<boolean>;
  read(source: Source): ParsedInstance[] | Promise<ParsedInstance[]>;
}

/** The file was never meant to be an instance, as opposed to being a broken one. */
export class NotAnInstance extends InputError {}

/** Whether the options need the columns of a table, so that no other format could honour them. */
export function needsTable(options: Omit<ParseOptions, "capacity" | "kerf">): boolean {
  const names = ["groupBy", "multiplyBy", "where", "splitColumn", "unitColumn", "exclude", "sheet"] as const;
  return names.some((name) => listed(options[name]).length > 0);
}

export function missingCapacity({ file }: Source): never {
  throw new InputError("the file does not say how much a bin holds; give --capacity", { file });
}
