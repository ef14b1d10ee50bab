// From one file's bytes to the instances that it describes.
import { ask } from "../columns/ask.js";
import { Unsettled } from "../core/doubts.js";
import { InputError } from "../core/errors.js";
import type { Warn } from "../core/progress.js";
import type { InputFile } from "../io/input-files.js";
import { checkValueCount, decodeText } from "../io/text.js";
import { amountOf } from "../rows/amounts.js";
import { isBinaryTable } from "../rows/read.js";
import { type Format, type ListLayout, NotAnInstance, needsTable, type Source } from "./formats/format.js";
import { stemOf } from "./names.js";
import { FORMAT_NAMES, type FormatName, type ParseOptions } from "./read-options.js";
import { checkInstance, type ParsedInstance } from "./scale.js";

/** Each format is loaded only when a file has to be tried on it. */
const FORMATS: Record<FormatName, () => Promise<Format>> = {
  json: () => import("./formats/json.js"),
  across: () => import("./formats/across.js"),
  csv: () => import("./formats/table.js"),
  "or-library": () => import("./formats/or-library.js"),
  vbp: () => import("./formats/vbp.js"),
  "cutting-stock": () => import("./formats/cutting-stock.js"),
  bpplib: () => import("./formats/bpplib.js"),
  list: () => import("./formats/list.js"),
};

const WITH_COLUMNS: readonly FormatName[] = ["json", "across", "csv"];

/** A file's instances by the likeliest reading, how its columns were read, and the questions that are open. */
export async function parseFile(
  { path: file, bytes, isNamed }: InputFile,
  options: ParseOptions & { warn: Warn },
) {
  const stem = stemOf(file);
  const text = isBinaryTable(bytes) ? "" : textOf(bytes, file);
  checkValueCount(text, file);

  async function read(given: typeof options, show: Source["show"]) {
    const layouts: ListLayout[] = [];
    const explain = (layout: ListLayout): void => void layouts.push(layout);
    const [capacity, kerf] = [given.capacity, given.kerf].map((each) =>
      each === undefined ? each : amountOf(each),
    );
    const parsed = await readSource({ ...given, capacity, kerf, file, bytes, text, isNamed, show, explain });
    const instances = parsed.map((each, index) => {
      const own = each.name || (parsed.length > 1 && !each.group ? `${stem}-${index + 1}` : stem);
      // A group's name is such as "frame/oak".
      const name = [own, ...Object.values(each.group ?? {}).map((value) => value || "(none)")].join("/");
      const settled = { ...each, capacity: capacity ?? each.capacity, kerf: kerf ?? each.kerf };
      const instance = checkInstance(settled, name, {
        placeOf: (line) => ({ file, line }),
        warn: given.warn,
      });
      return { ...instance, path: name === stem ? file : `${file}/${name}` };
    });
    return { result: { instances, layouts } };
  }
  const { result, questions } = await ask({ file, size: bytes.length, read }, options);
  return { ...result, questions };
}

/** Reads the file in the format that was given, or else in the one that its content shows. */
async function readSource(source: Source): Promise<ParsedInstance[]> {
  const { file, isNamed, inputFormat } = source;
  if (needsTable(source) && inputFormat && !WITH_COLUMNS.includes(inputFormat)) {
    source.warn(
      `${file}: the options for rows and columns are ignored, as the format ${inputFormat} has none`,
    );
  }

  const recognised = await recognise(source);
  // The reader of tables can best say what a file of no known format lacks.
  const isTable = !recognised || (needsTable(source) && !WITH_COLUMNS.includes(recognised));
  const format = await FORMATS[inputFormat ?? (isTable ? "csv" : recognised)]();
  try {
    return await format.read(source);
  } catch (error) {
    throw recognised || (isNamed && error instanceof Unsettled) || /\.(bpp|vbp|csp)$/i.test(file)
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
