// From one file's bytes to the instances that it describes.
import { Unsettled } from "../core/doubts.js";
import { InputError } from "../core/errors.js";
import { checkValueCount, decodeText } from "../io/text.js";
import { isBinaryTable } from "../rows/read.js";
import * as across from "./formats/across.js";
import * as bpplib from "./formats/bpplib.js";
import * as cuttingStock from "./formats/cutting-stock.js";
import { type Format, NotAnInstance, needsTable, type Source } from "./formats/format.js";
import * as json from "./formats/json.js";
import * as list from "./formats/list.js";
import * as orLibrary from "./formats/or-library.js";
import * as table from "./formats/table.js";
import * as vbp from "./formats/vbp.js";
import { FORMAT_NAMES, type FormatName } from "./read-options.js";
import type { ParsedInstance } from "./scale.js";

const FORMATS: Record<FormatName, Format> = {
  json,
  across,
  csv: table,
  "or-library": orLibrary,
  vbp,
  "cutting-stock": cuttingStock,
  bpplib,
  list,
};

const WITH_COLUMNS: readonly FormatName[] = ["json", "across", "csv"];

/** The instances in a file. Its format is told from its content, unless one is given. */
export async function parseFile(
  given: Omit<Source, "text" | "isForced">,
  inputFormat?: FormatName,
): Promise<ParsedInstance[]> {
  const { file, bytes } = given;
  const source: Source = {
    ...given,
    text: isBinaryTable(bytes) ? "" : textOf(bytes, file),
    isForced: !!inputFormat,
  };
  checkValueCount(source.text, file);
  if (needsTable(source) && inputFormat && !WITH_COLUMNS.includes(inputFormat)) {
    source.warn(
      `${file}: the options for rows and columns are ignored, as the format ${inputFormat} has none`,
    );
  }

  const recognised = await recognise(source);
  // The reader of tables can best say what a file of no known format lacks.
  const isTable = !recognised || (needsTable(source) && !WITH_COLUMNS.includes(recognised));
  const format = FORMATS[inputFormat ?? (isTable ? "csv" : recognised)];
  try {
    const instances = await format.read(source);
    return instances.map(({ capacity, kerf, ...instance }) => ({
      ...instance,
      capacity: source.capacity ?? capacity,
      kerf: source.kerf ?? kerf,
    }));
  } catch (error) {
    throw recognised || (given.isNamed && error instanceof Unsettled) || /\.(bpp|vbp|csp)$/i.test(file)
      ? error
      : asStray(error);
  }
}

async function recognise(source: Source): Promise<FormatName | undefined> {
  for (const name of FORMAT_NAMES) {
    if (await FORMATS[name].recognises(source)) return name;
  }
  return undefined;
}

function textOf(bytes: Uint8Array, file: string): string {
  try {
    const text = decodeText(bytes, file);
    if (text.trim() === "") throw new InputError("the file is empty", { file });
    return text;
  } catch (error) {
    // With no text to go by, only the name can tell a ruined instance from a picture.
    throw /\.(bpp|vbp|csp|txt|csv|tsv|json)(\.gz)?$/i.test(file) ? error : asStray(error);
  }
}

function asStray(error: unknown): unknown {
  return error instanceof InputError ? new NotAnInstance(error.message) : error;
}
