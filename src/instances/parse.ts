// From one file's bytes to the instances that it describes.
import { Unsettled } from "../core/doubts.js";
import { InputError } from "../core/errors.js";
import { checkValueCount, decodeText } from "../io/text.js";
import { isBinaryTable } from "../rows/read.js";
import { type Format, NotAnInstance, needsTable, type Source } from "./formats/format.js";
import { FORMAT_NAMES, type FormatName } from "./read-options.js";
import type { ParsedInstance } from "./scale.js";

/** Each format is loaded only when a file has to be tried on it. */
const FORMATS: Record<FormatName, () => Promise<Format>> = {
  json: () => import("./formats/json.js"),
  csv: () => import("./formats/table.js"),
  "or-library": () => import("./formats/or-library.js"),
  vbp: () => import("./formats/vbp.js"),
  "cutting-stock": () => import("./formats/cutting-stock.js"),
  bpplib: () => import("./formats/bpplib.js"),
  list: () => import("./formats/list.js"),
};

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
  if (needsTable(source) && inputFormat && inputFormat !== "csv" && inputFormat !== "json") {
    source.warn(
      `${file}: the options for rows and columns are ignored, as the format ${inputFormat} has none`,
    );
  }

  const recognised = await recognise(source);
  // The reader of tables can best say what a file of no known format lacks.
  const isTable = !recognised || (needsTable(source) && recognised !== "json");
  const format = await FORMATS[inputFormat ?? (isTable ? "csv" : recognised)]();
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
    if (await (await FORMATS[name]()).recognises(source)) return name;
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
