// Reads a file whose meaning may be open, and gathers all its questions at once.
//
// A reader only has to find the next doubt under given options. This file tries the reader again with the likeliest
// choice of each doubt, until none is left. That gives both the likeliest reading and every question on the way to it.
// It then tries each other choice, and folds into it whatever that would raise, so that no choice leads to a second round.
import { type Answer, type Doubt, type Settings, Unsettled, wordsFor } from "../core/doubts.js";
import { InputError } from "../core/errors.js";
import type { Warn } from "../core/progress.js";
import type { Question, SeenColumn } from "../core/questions.js";
import { shellLine } from "../core/shell.js";

/** Trying a choice reads the file again. So choices, and pairs of choices, are tried only on files up to these sizes. */
const MOST_BYTES = { forChoices: 1_000_000, forPairs: 100_000 };

/** More than any file has needed. It only guards against a choice that does not silence its doubt. */
const MOST_STEPS = 30;

/** Choices that differ only in what was folded into them are offered while a question has fewer than this. */
const MOST_CHOICES = 30;

export interface AskOptions {
  /** Whether an open question is an error. */
  readonly strict?: boolean;
  readonly warn?: Warn;
}

export interface Reader<Options, Result> {
  readonly file: string;
  readonly size: number;
  /** The result under these options, or the doubts that stand in its way. It may also throw `Unsettled`. */
  read(
    options: Options,
    show: (columns: () => SeenColumn[]) => void,
  ): Outcome<Result> | Promise<Outcome<Result>>;
}

export type Outcome<Result> = { readonly doubts: readonly Doubt[] } | { readonly result: Result };

/** Where the likeliest choices lead. */
interface Path<Result> {
  readonly doubts: Doubt[];
  result?: Result;
  error?: InputError;
  warnings: string[];
  columns?: () => SeenColumn[];
}

/** The doubts of the first check that has any. Later checks would only judge a reading that is about to change. */
export function firstDoubts<Subject>(
  checks: readonly ((subject: Subject) => Doubt[])[],
  subject: Subject,
): Doubt[] {
  for (const check of checks) {
    const doubts = check(subject);
    if (doubts.length > 0) return doubts;
  }
  return [];
}

/** The likeliest reading and its open questions. If there is none, the error holds the questions. */
export async function ask<Options extends AskOptions, Result>(
  reader: Reader<Options, Result>,
  options: Options,
): Promise<{ result: Result; questions: Question[] }> {
  const { doubts, result, error, warnings, columns } = await follow(reader, options, true);
  const offersOthers = reader.size <= MOST_BYTES.forPairs;
  const questions: Question[] = [];
  for (const doubt of doubts) {
    const others = merged(options, ...doubts.filter((other) => other !== doubt).map(likeliest));
    const variants: Answer[][] = [];
    for (const [at, choice] of doubt.choices.entries()) {
      const needsNoTrial = reader.size > MOST_BYTES.forChoices || (at === 0 && result !== undefined);
      variants.push(needsNoTrial ? [choice] : await completed(reader, others, choice, offersOthers));
    }
    const firsts = variants.flatMap((each) => each.slice(0, 1));
    const all = [...firsts, ...variants.flatMap((each) => each.slice(1))].slice(
      0,
      Math.max(MOST_CHOICES, firsts.length),
    );
    const keys = all.map(({ options }) =>
      JSON.stringify(wordsFor(Object.fromEntries(Object.entries(options).sort()))),
    );
    const choices = all.filter((_, at) => keys.indexOf(keys[at]) === at);
    const { about, text, line } = doubt;
    questions.push({
      about,
      text: new InputError(text, { file: reader.file, line }).message,
      choices: choices.map(({ text, options }) => ({ text, options: wordsFor(options) })),
    });
  }

  const refusing = doubts.find(({ refuses }) => refuses) ?? (options.strict ? doubts[0] : undefined);
  if (result !== undefined && !refusing) {
    for (const message of new Set(warnings)) options.warn?.(message);
    return { result, questions };
  }
  // If the likeliest reading fails, the questions are worth showing only if another choice would succeed.
  const open = questions.filter(({ choices }) => choices.length > 0);
  const advice = shellLine(open.flatMap(({ choices }) => choices[0].options));
  const place = { file: reader.file, line: refusing?.line };
  const cause = `${refusing?.text}${advice && `; the likeliest options to add are ${advice}`}`;
  throw Object.assign(error ?? new InputError(cause, place), { questions: open, columns: columns?.() ?? [] });
}

const likeliest = ({ choices }: Doubt): Settings => choices[0].options;

/** Reads with the likeliest choice of each doubt. Warnings are held back, since only those of the last try count. */
async function follow<Options extends AskOptions, Result>(
  reader: Reader<Options, Result>,
  options: Options,
  stopsAlone = false,
): Promise<Path<Result>> {
  const path: Path<Result> = { doubts: [], warnings: [] };
  const warn = (message: string): void => void path.warnings.push(message);
  for (let step = 0; step < MOST_STEPS; step++) {
    path.warnings = [];
    try {
      const chosen = { ...merged(options, ...path.doubts.map(likeliest)), warn };
      const outcome = await reader.read(chosen, (columns) => {
        path.columns = columns;
      });
      if ("result" in outcome) return { ...path, result: outcome.result };
      path.doubts.push(...outcome.doubts);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      if (!(error instanceof Unsettled)) return { ...path, error };
      path.doubts.push(error.doubt);
    }
    if (stopsAlone && path.doubts.some(({ standsAlone }) => standsAlone)) return path;
  }
  const { text, line } = path.doubts[path.doubts.length - 1];
  return { doubts: [], warnings: [], error: new InputError(text, { file: reader.file, line }) };
}

/** A choice with the answers to what it raises: first all the likeliest, then each other in turn. None if it fails. */
async function completed<Options extends AskOptions>(
  reader: Reader<Options, unknown>,
  options: Options,
  choice: Answer,
  offersOthers: boolean,
): Promise<Answer[]> {
  const { doubts, error } = await follow(reader, merged(options, choice.options));
  const joined = (answers: readonly Answer[]): Answer => ({
    text: [choice, ...answers].map(({ text }) => text).join("; "),
    options: merged({}, choice.options, ...answers.map(({ options }) => options)),
  });
  const firsts = doubts.map(({ choices }) => choices[0]);
  const found = error ? [] : [joined(firsts)];
  for (const [at, { choices }] of offersOthers ? doubts.entries() : []) {
    for (const other of choices.slice(1)) {
      if (found.length < MOST_CHOICES / 2)
        found.push(...(await completed(reader, options, joined([...firsts.slice(0, at), other]), false)));
    }
  }
  return found;
}

/** The options as they would be if each set were typed after the one before. */
function merged<Options extends object>(options: Options, ...more: readonly Settings[]): Options {
  const all = { ...options } as Record<string, unknown>;
  for (const [name, value] of more.flatMap(Object.entries)) {
    if (value === undefined || value.length === 0) continue;
    all[name] = Array.isArray(value) ? [...new Set([all[name] ?? [], value].flat())] : value;
  }
  return all as Options;
}
