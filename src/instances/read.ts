import { sep } from "node:path";
import { ask, type Reader } from "../columns/ask.js";
import { resolveOptions } from "../core/declared-options.js";
import { InputError } from "../core/errors.js";
import { checkLimit } from "../core/limits.js";
import { checkOptions, warnerOf } from "../core/options.js";
import { type Question, questionLines } from "../core/questions.js";
import { contentsOf, filesAt, type InputFile } from "../io/input-files.js";
import { amountOf } from "../rows/amounts.js";
import { type ListLayout, NotAnInstance, needsTable } from "./formats/format.js";
import type { Instance } from "./instance.js";
import { tellApart } from "./names.js";
import { readPlain } from "./plain.js";
import { COLUMN_OPTIONS, INSTANCE_FILE_OPTIONS, type ParseOptions } from "./read-options.js";
import { type CheckedInstance, checkInstance, groupName } from "./scale.js";

export interface FileContents {
  /** What the files left open. The instances are those of the likeliest reading. */
  readonly questions: Question[];
  readonly instances: Instance[];
  /** How the columns were read, of those files that were tables. */
  readonly layouts: ListLayout[];
}

/** An instance that is not yet expanded, and where it lies: its file's path, then its name if the file gives one. */
type Found = CheckedInstance & { readonly path: string };

/**
 * Reads the instances in files, folders and archives. A stray file in a folder or an archive is skipped with a
 * warning. A broken instance is an error wherever it lies.
 *
 * @param paths One path or several. `-` is standard input.
 * @param options What the files do not say, such as `capacity`, `kerf`, `sizeColumn` or `groupBy`.
 * @returns The instances, scaled to whole numbers, each with a name of its own. The array's `questions` say what else the files may mean.
 * @throws InputError If a file is broken, or no reading is likeliest. Its `questions` give the options that settle it.
 * @example const [order] = await readInstances("cut-list.csv", { capacity: 2400, kerf: 3 });
 */
export async function readInstances(
  paths: string | readonly string[],
  options?: ParseOptions,
): Promise<Instance[] & Pick<FileContents, "questions">> {
  const list = typeof paths === "string" ? [paths] : paths;
  if (!Array.isArray(list) || !list.every((path) => typeof path === "string")) {
    throw new InputError("the paths must be a string or an array of strings");
  }
  const { instances, questions } = await readFiles(list, options);
  for (const question of questions) warnerOf(options)(questionLines(question).join("\n"));
  // It is hidden from comparisons and loops, to which the result is a plain array.
  return Object.defineProperty(instances as Instance[] & FileContents, "questions", { value: questions });
}

/** `readInstances`, and how the columns of each table were read. */
export async function readFiles(paths: readonly string[], options?: ParseOptions): Promise<FileContents> {
  const settings = checked(options);
  const { warn, inputFormat } = settings;
  const skip = (path: string, reason: string): void => warn(`skipped ${path}: ${reason}`);
  const mayBePlain =
    !settings.capacity && !settings.kerf && !needsTable(settings) && (inputFormat ?? "bpplib") === "bpplib";
  const found: Found[] = [];
  const layouts = new Map<string, ListLayout>();
  const questions = new Map<string, Question>();
  let items = 0;

  function add(instance: Found, file: string): void {
    found.push(instance);
    items += instance.items;
    checkLimit("items in all instances", items, { file });
  }

  function addIfPlain({ path, bytes }: InputFile): boolean {
    const problem = mayBePlain && readPlain(bytes);
    if (!problem) return false;
    const instance = { name: stemOf(path), capacity: problem.capacity, sizes: problem.sizes };
    add({ path, items: instance.sizes.length, expand: () => instance }, path);
    return true;
  }

  async function parse({ path: file, bytes, isNamed }: InputFile): Promise<void> {
    const { parseFile } = await import("./parse.js");
    const stem = stemOf(file);
    const read: Reader<typeof settings, { instances: Found[]; explained: ListLayout[] }>["read"] = async (
      given,
      show,
    ) => {
      const explained: ListLayout[] = [];
      const parsed = await parseFile(
        { ...given, file, bytes, isNamed, show, explain: (layout) => explained.push(layout) },
        given.inputFormat,
      );
      const instances = parsed.map((each, index) => {
        const own = each.name || (parsed.length > 1 && !each.group ? `${stem}-${index + 1}` : stem);
        const name = groupName(own, each.group);
        const instance = checkInstance(each, name, { placeOf: (line) => ({ file, line }), warn: given.warn });
        return { ...instance, path: name === stem ? file : `${file}/${name}` };
      });
      return { result: { instances, explained } };
    };
    const { result, questions: open } = await ask({ file, size: bytes.length, read }, settings);
    for (const instance of result.instances) add(instance, file);
    for (const layout of result.explained) layouts.set(JSON.stringify(layout), layout);
    // Files of one kind raise the same questions, and one answer serves them all.
    for (const question of open)
      questions.set(
        JSON.stringify(question.choices),
        questions.get(JSON.stringify(question.choices)) ?? question,
      );
  }

  for (const path of paths) {
    const before = found.length;
    for (const stored of filesAt(path, skip)) {
      if (addIfPlain(stored)) continue;
      for (const file of await contentsOf(stored, skip)) {
        if (addIfPlain(file)) continue;
        await parse(file).catch((error) => {
          if (file.isNamed || !(error instanceof NotAnInstance)) throw error;
          skip(file.path, "not an instance");
        });
      }
    }
    if (found.length === before) throw new InputError("it holds no instances", { file: path });
  }
  const expanded = found.map(({ expand, path }) => ({ instance: expand(), path }));
  return {
    instances: tellApart(expanded, warn),
    layouts: [...layouts.values()],
    questions: [...questions.values()],
  };
}

function checked(options?: ParseOptions) {
  const declared = { ...INSTANCE_FILE_OPTIONS, ...COLUMN_OPTIONS };
  const typed = checkOptions(options, { ...declared, warn: "function" });
  const { capacity, kerf, warn = () => {}, ...rest } = resolveOptions(typed, declared);
  const [bin, gap] = [capacity, kerf].map((given) => (given === undefined ? undefined : amountOf(given)));
  return { ...rest, capacity: bin, kerf: gap, warn };
}

/** A file's name less its extension. `path.parse` would take as long as reading a small file does. */
function stemOf(path: string): string {
  const start = Math.max(path.lastIndexOf("/"), path.lastIndexOf(sep)) + 1;
  const end = path.slice(-3).toLowerCase() === ".gz" ? path.length - 3 : path.length;
  const dot = path.lastIndexOf(".", end - 1);
  return path.slice(start, dot > start ? dot : end);
}
