// Fields that say whether a run succeeded: what their words mean, and how to notice one that has no role.
import type { Answer, Doubt } from "../../core/doubts.js";
import { roughAmount, undecorated } from "../../rows/amounts.js";
import { listed, quoted, someOf, wordMatcher } from "../../rows/names.js";
import { GAP } from "../../rows/numbers.js";
import { hasCutoff, type ReadOptions } from "../read-options.js";
import { columnsOf } from "./fields.js";
import { type Field, type Keys, type Known, namesOf, patternsOf } from "./roles.js";
import {
  FAILED_STATUS,
  FAILURE,
  FALSE,
  hintOf,
  isLowerBetter,
  isTime,
  outcomeHint,
  STOPPED,
  SUCCESS,
  speaksOfFailure,
  speaksOfSuccess,
  TRUE,
} from "./vocabulary.js";

/** A field with more different cells than this holds something else than outcomes. */
const MOST_OUTCOMES = 50;

/** By custom, SAT solvers exit with these when they have an answer. */
const ANSWER_CODES = ["10", "20"];

/** A run that was not proved optimal, or ran out of time, has still found a solution of some quality. */
const ONLY_PROOF = /optimal|converged|time|limit/i;

const isCode = (word: string): boolean => /^-?\d+(\.0)?$/.test(word);
const isFlag = (word: string): boolean => TRUE.test(word) || FALSE.test(word);

/** Whether these cells are all true, false or empty. */
export function holdsFlags(words: readonly string[]): boolean {
  return words.every((word) => isFlag(word) || GAP.test(word));
}

/** The words of a status that likely mark failed runs, and those that could mean either. */
export interface Meanings {
  readonly failing: readonly string[];
  readonly unsure: readonly string[];
}

/** `words` are all that the field holds, since one may show what another means. */
export function meaningsOf(
  heading: string,
  words: readonly string[],
  options: ReadOptions,
  measuresTime: boolean,
): Meanings {
  const [isFailed, hasSucceeded] = [wordMatcher(options.failed), wordMatcher(options.succeeded)];
  const hint = outcomeHint(heading);
  const hasSuccess = words.some((word) => SUCCESS.test(word) || TRUE.test(word));
  const hasAnswerCodes = hint === "code" && words.some((word) => ANSWER_CODES.includes(word));

  function meaningOf(word: string): [fails: boolean, isSure: boolean] {
    if (isFailed(word) || hasSucceeded(word)) return [isFailed(word), true];
    // Where a status is written only for some runs, the others may be either.
    if (GAP.test(word))
      return [
        hasSuccess && (word !== "" || hintOf(heading) !== "status") && hint !== "failure",
        !hasSuccess || hint === "failure",
      ];
    // A time to prove an instance infeasible is a result, but the cost of an infeasible solution is none.
    if (SUCCESS.test(word))
      return [!measuresTime && /^infeasible$/i.test(word), measuresTime || !/^infeasible$/i.test(word)];
    if (FAILURE.test(word) || FAILED_STATUS.test(word)) return [true, true];
    if ((hint === "success" || hint === "failure") && (isFlag(word) || isCode(word)))
      return [FALSE.test(word) === (hint === "success"), true];
    if (hasAnswerCodes) return [!ANSWER_CODES.includes(word), false];
    if (isCode(word)) return [Number(word) !== 0, hint === "code" || words.length === 1];
    // Beside a word such as "unknown", false is more likely an answer than a failure.
    if (FALSE.test(word)) return [holdsFlags(words), false];
    if (TRUE.test(word)) return [false, hint !== undefined || words.length === 1];
    if (speaksOfSuccess(word)) return [false, false];
    return [hint === "failure" || hasSuccess || speaksOfFailure(word), hint === "failure"];
  }

  const meanings = words.map((word) => ({ word, meaning: meaningOf(word) }));
  const unsure = meanings.filter(({ meaning }) => !meaning[1]).map(({ word }) => word);
  const failing = meanings.filter(({ meaning }) => meaning[0]).map(({ word }) => word);
  const namesFailures = words.some((word) => isFailed(word) && !FAILURE.test(word));
  const namesSuccesses = words.some(
    (word) => hasSucceeded(word) && !GAP.test(word) && !FALSE.test(word) && !STOPPED.test(word),
  );
  // Whoever lists the failures of a field means that the rest are successes, and the other way round.
  if (namesFailures) return { failing: failing.filter((word) => !unsure.includes(word)), unsure: [] };
  return namesSuccesses
    ? { failing: [...new Set([...failing, ...unsure])], unsure: [] }
    : { failing, unsure };
}

/** The ways to read the unsure words, likeliest first. */
export function wordChoices({ failing, unsure }: Meanings): Answer[] {
  const likeliest = unsure.filter((word) => failing.includes(word));
  const withOneTurned = unsure
    .slice(0, 4)
    .map((word) =>
      likeliest.includes(word) ? likeliest.filter((other) => other !== word) : [...likeliest, word],
    );
  const allButOne = unsure.slice(0, 3).map((word) => unsure.filter((other) => other !== word));
  const sets = new Map(
    [likeliest, [], unsure, ...withOneTurned, ...allButOne].map((failed) => [
      JSON.stringify(failed.toSorted()),
      failed,
    ]),
  );
  return [...sets.values()].map((failed) => ({
    text: failed.length > 0 ? `runs with ${someOf(failed)} failed` : `runs with ${someOf(unsure)} succeeded`,
    options: { failed, succeeded: unsure.filter((word) => !failed.includes(word)) },
  }));
}

/** Whether a run that was stopped at a limit has no result, as it has none where the result is its time. */
export function measuresTime(measure: string, options: ReadOptions): boolean {
  const kind = hintOf(measure);
  return (
    hasCutoff(options) ||
    isTime(kind) ||
    (options.minimise !== false && (kind === undefined || kind === "value") && !/cost/i.test(measure))
  );
}

/** A doubt for each field with no role that marks runs as failed which would else count as successes. */
export function outcomeDoubts(
  known: Known,
  keys: Keys,
  value: Field,
  status: readonly Field[],
  unused: readonly Field[],
): Doubt[] {
  const { profile, options } = known;
  const timed = measuresTime(value.name, options);
  const wordsIn = (field: Field): string[] => [
    ...new Set(columnsOf(known, field).flatMap(({ values }) => values.slice(0, MOST_OUTCOMES + 1))),
  ];
  const failingIn = (field: Field): readonly string[] =>
    meaningsOf(field.name, wordsIn(field), options, timed).failing;
  const heeded = status.map((field) => ({ field, failing: failingIn(field) }));

  for (const field of unused) {
    const [words, hint, columns] = [wordsIn(field), outcomeHint(field.name), columnsOf(known, field)];
    const isNumbers =
      words.some((word) => roughAmount(word) && !isFlag(word)) &&
      hint !== "code" &&
      hintOf(field.name) !== "status";
    if (words.length > MOST_OUTCOMES || isNumbers || (!timed && ONLY_PROOF.test(field.name))) continue;
    const isFlags = holdsFlags(words) && !words.every((word) => isCode(word) || GAP.test(word));
    if (hint === undefined && !isFlags && !words.some((word) => FAILURE.test(word) || speaksOfFailure(word)))
      continue;
    // A field that depends only on the instance, or only on the algorithm, is no status unless its heading says so.
    const describes = [keys.instance, ...(hint === undefined && isFlags ? [keys.algorithm] : [])].some(
      (key) =>
        columns.length === 1 && profile.count(key) < profile.rows.length && profile.follows(columns[0], key),
    );
    if (describes && (hint === undefined || hint === "other")) continue;

    // A run that was stopped at a limit keeps the quality that it had reached.
    const stopped = timed ? [] : words.filter((word) => STOPPED.test(word));
    const meanings = meaningsOf(
      field.name,
      words,
      { ...options, succeeded: [...listed(options.succeeded), ...stopped] },
      timed,
    );
    const line = firstHarm(known, value, heeded, { field, failing: meanings.failing });
    if (line === undefined) continue;
    const heed = (
      meanings.unsure.length > 0
        ? wordChoices(meanings)
        : [{ text: `runs with ${someOf(meanings.failing)} failed`, options: {} }]
    )
      .filter(({ options: { failed } }) =>
        failed !== undefined
          ? (failed as string[]).length > 0 ||
            meanings.failing.some((word) => !meanings.unsure.includes(word))
          : true,
      )
      .map(({ text, options: own }) => ({
        text,
        options: {
          statusColumn: namesOf([...status, field]),
          ...own,
          succeeded: [...stopped, ...((own as ReadOptions).succeeded ?? [])],
        },
      }));
    const ignore = { text: "it has no bearing", options: { ignoreColumn: patternsOf(columns) } };
    // If the user has named a status column, the others are not asked about.
    const isLikely = options.statusColumn === undefined && !(hint === undefined && isFlags);
    const text = `${quoted(field.name)} (${someOf(words)}) may mark failed runs`;
    return [{ about: field.name, text, line, choices: isLikely ? [...heed, ignore] : [ignore, ...heed] }];
  }
  return [];
}

interface Verdicts {
  readonly field: Field;
  readonly failing: readonly string[];
}

/** The line of a run that the field marks as failed, but whose value would beat that of a successful run. */
function firstHarm(
  { profile, options }: Known,
  value: Field,
  heeded: readonly Verdicts[],
  unheeded: Verdicts,
): number | undefined {
  const sign = (options.minimise ?? (hasCutoff(options) || isLowerBetter(value.name))) ? 1 : -1;
  let worstSuccess = hasCutoff(options) ? (options.cutoff ?? Infinity) : -Infinity;
  let best = { cost: Infinity, line: 0 };
  for (const { line, cells } of profile.rows) {
    for (const [at, column] of value.columns.entries()) {
      const fails = ({ field, failing }: Verdicts): boolean => failing.includes(cells[field.columns[at]]);
      if (column < 0 || heeded.some(fails)) continue;
      // An empty value would be refused later. If this status explains it, asking about the status is more helpful.
      const isExplained = GAP.test(cells[column]) && hasCutoff(options) && !options.missing;
      const cost =
        isExplained && fails(unheeded) ? 0 : sign * Number(roughAmount(undecorated(cells[column]))?.text);
      if (!fails(unheeded)) worstSuccess = !hasCutoff(options) && cost > worstSuccess ? cost : worstSuccess;
      else if (cost < best.cost) best = { cost, line };
    }
  }
  return best.cost < worstSuccess ? best.line : undefined;
}

/** Objectives to minimise and objectives to maximise cannot be compared in one table. */
export function senseDoubts(known: Known, keys: Keys, value: Field, unused: readonly Field[]): Doubt[] {
  if (value.columns.length > 1 || hasCutoff(known.options) || isLowerBetter(value.name) !== undefined)
    return [];
  const isLower = (word: string): boolean | undefined =>
    /^m(in|ax)(imi[sz](e|ation))?$/i.test(word) ? /^min/i.test(word) : isLowerBetter(word);
  return unused.flatMap((field) => {
    const [column] = columnsOf(known, field);
    const { values, name } = column;
    const isMixed = values.length <= 10 && [true, false].every((way) => values.map(isLower).includes(way));
    if (!isMixed || !known.profile.follows(column, keys.instance)) return [];
    const agreesFirst = values.toSorted(
      (a, b) => Number(isLower(b) === known.options.minimise) - Number(isLower(a) === known.options.minimise),
    );
    const choices: Answer[] = agreesFirst.map((word) => ({
      text: `read only those with ${quoted(word)}`,
      options: { where: [`${name}=${word}`] },
    }));
    const text = `${column.label} (${someOf(values)}) shows that lower is better on only some instances`;
    return {
      about: name,
      text,
      choices: [...choices, { text: "it has no bearing", options: { ignoreColumn: patternsOf([column]) } }],
    };
  });
}
