import { resolveOptions } from "../core/declared-options.js";
import { InputError } from "../core/errors.js";
import { checkLimit } from "../core/limits.js";
import { checkOptions, warnerOf } from "../core/options.js";
import { type Question, questionLines } from "../core/questions.js";
import { contentsOf, filesAt, type InputFile } from "../io/input-files.js";
import { type ListLayout, NotAnInstance, needsTable } from "./formats/format.js";
import type { Instance } from "./instance.js";
import { stemOf, tellApart } from "./names.js";
import { readPlain } from "./plain.js";
import { COLUMN_OPTIONS, INSTANCE_FILE_OPTIONS, type ParseOptions } from "./read-options.js";
import type { CheckedInstance } from "./scale.js";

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
  const declared = { ...INSTANCE_FILE_OPTIONS, ...COLUMN_OPTIONS };
  const { warn = () => {}, ...settings } = resolveOptions(
    checkOptions(options, { ...declared, warn: "function" }),
    declared,
  );
  const { capacity, kerf, inputFormat = "bpplib" } = settings;
  const skip = (path: string, reason: string): void => warn(`skipped ${path}: ${reason}`);
  const mayBePlain =
    capacity === undefined && kerf === undefined && !needsTable(settings) && inputFormat === "bpplib";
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

  async function parse(file: InputFile): Promise<void> {
    const { parseFile } = await import("./parse.js");
    const parsed = await parseFile(file, { ...settings, warn });
    for (const instance of parsed.instances) add(instance, file.path);
    for (const layout of parsed.layouts) layouts.set(JSON.stringify(layout), layout);
    // Files of one kind raise the same questions, and one answer serves them all.
    for (const question of parsed.questions) {
      const key = JSON.stringify(question.choices);
      if (!questions.has(key)) questions.set(key, question);
    }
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
