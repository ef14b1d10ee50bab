// Fields that say whether a run succeeded: what their words mean, and how to notice one that has no role.
import type { Answer, Doubt } from "../../core/doubts.js";
import { roughAmount, roughValue } from "../../rows/amounts.js";
import { listed, quoted, someOf, wordMatcher } from "../../rows/names.js";
import { GAP } from "../../rows/numbers.js";
import { hasCutoff, type ReadOptions } from "../read-options.js";
import { columnsOf, type Draft, type Field, namesOf, patternsOf } from "./roles.js";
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
export function meaningsOf(heading: string, words: string[], options: ReadOptions, timed: boolean): Meanings {
  const [isFailed, hasSucceeded] = [wordMatcher(options.failed), wordMatcher(options.succeeded)];
  const hint = outcomeHint(heading);
  const hasSuccess = words.some((word) => SUCCESS.test(word) || TRUE.test(word));
  const hasAnswerCodes = hint === "code" && words.some((word) => ANSWER_CODES.includes(word));

  function meaningOf(word: string): [fails: boolean, isSure: boolean] {
    if (isFailed(word) || hasSucceeded(word)) return [isFailed(word), true];
    // Where a status is written only for some runs, the others may be either.
    const isOpen = hasSuccess && hint !== "failure";
    if (GAP.test(word)) return [isOpen && (word !== "" || hintOf(heading) !== "status"), !isOpen];
    // A time to prove an instance infeasible is a result, but the cost of an infeasible solution is none.
    if (!timed && /^infeasible$/i.test(word)) return [true, false];
    if (SUCCESS.test(word)) return [false, true];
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

  const failing = words.filter((word) => meaningOf(word)[0]);
  const unsure = words.filter((word) => !meaningOf(word)[1]);
  // Whoever lists the failures of a field means that the rest are successes, and the other way round.
  if (words.some((word) => isFailed(word) && !FAILURE.test(word)))
    return { failing: failing.filter((word) => !unsure.includes(word)), unsure: [] };
  if (words.some((word) => hasSucceeded(word) && ![GAP, FALSE, STOPPED].some((kind) => kind.test(word))))
    return { failing: [...new Set([...failing, ...unsure])], unsure: [] };
  return { failing, unsure };
}

/** The ways to read the unsure words, likeliest first. The `stopped` ones count as successes in all. */
export function wordChoices({ failing, unsure }: Meanings, stopped: string[] = []): Answer[] {
  const where = (test: (word: string) => boolean): string[] => unsure.filter(test);
  const withOneTurned = unsure
    .slice(0, 4)
    .map((one) => where((word) => failing.includes(word) !== (word === one)));
  const allButOne = unsure.slice(0, 3).map((one) => where((word) => word !== one));
  const sets = [where((word) => failing.includes(word)), [], unsure, ...withOneTurned, ...allButOne];
  return [...new Map(sets.map((failed) => [JSON.stringify(failed), failed])).values()].map((failed) => {
    const all = [...failed, ...failing.filter((word) => !unsure.includes(word))];
    const text = all.length > 0 ? `runs with ${someOf(all)} failed` : `runs with ${someOf(unsure)} succeeded`;
    return { text, options: { failed, succeeded: [...stopped, ...where((word) => !failed.includes(word))] } };
  });
}

/** Whether a run that was stopped at a limit has no result, as it has none where the result is its time. */
export function measuresTime(measure: string, options: ReadOptions): boolean {
  const kind = hintOf(measure);
  const mayBeTime =
    options.minimise !== false && (kind === undefined || kind === "value") && !/cost/i.test(measure);
  return hasCutoff(options) || isTime(kind) || mayBeTime;
}

function wordsIn(draft: Draft, field: Field): string[] {
  return [...new Set(columnsOf(draft, field).flatMap(({ values }) => values.slice(0, MOST_OUTCOMES + 1)))];
}

/** Asks about the first field with no role that marks runs as failed which would else count as successes. */
export function outcomeDoubts(draft: Draft): Doubt[] {
  const { profile, options, keys, value, status, unused } = draft;
  if (hintOf(value.name) === "penalised" && !hasCutoff(options)) return [];
  const timed = measuresTime(value.name, options);
  for (const field of unused) {
    const [words, hint, columns] = [wordsIn(draft, field), outcomeHint(field.name), columnsOf(draft, field)];
    const isNumbers =
      hint !== "code" &&
      hintOf(field.name) !== "status" &&
      words.some((word) => roughAmount(word) && !isFlag(word));
    if (words.length > MOST_OUTCOMES || isNumbers || (!timed && ONLY_PROOF.test(field.name))) continue;
    const isBareFlag = !hint && holdsFlags(words) && !words.every((word) => isCode(word) || GAP.test(word));
    if (!hint && !isBareFlag && !words.some((word) => FAILURE.test(word) || speaksOfFailure(word))) continue;
    // A field that depends only on the instance, or only on the algorithm, is no status unless its heading says so.
    const describes = [keys.instance, ...(isBareFlag ? [keys.algorithm] : [])].some(
      (key) => columns.length === 1 && !profile.isUnique(key) && profile.follows(columns[0], key),
    );
    if (describes && (!hint || hint === "other")) continue;

    // A run that was stopped at a limit keeps the quality that it had reached.
    const stopped = timed ? [] : words.filter((word) => STOPPED.test(word));
    const succeeded = [...listed(options.succeeded), ...stopped];
    const meanings = meaningsOf(field.name, words, { ...options, succeeded }, timed);
    const line = firstHarm(draft, field, meanings.failing);
    if (line === undefined) continue;
    const statusColumn = namesOf([...status, field]);
    const heed = wordChoices(meanings, stopped).map((each) => ({
      ...each,
      options: { statusColumn, ...each.options },
    }));
    const ignore = { text: "it has no bearing", options: { ignoreColumn: patternsOf(columns) } };
    // Whoever names a status column has likely named them all.
    const choices = options.statusColumn === undefined && !isBareFlag ? [...heed, ignore] : [ignore, ...heed];
    return [
      {
        about: field.name,
        text: `${quoted(field.name)} (${someOf(words)}) may mark failed runs`,
        line,
        choices,
      },
    ];
  }
  return [];
}

/** The line of a run that the field marks as failed, but whose value would beat that of a successful run. */
function firstHarm(draft: Draft, field: Field, failing: readonly string[]): number | undefined {
  const { profile, options, value, status } = draft;
  const timed = measuresTime(value.name, options);
  const heeded = status.map((each) => meaningsOf(each.name, wordsIn(draft, each), options, timed).failing);
  const sign = (options.minimise ?? (hasCutoff(options) || isLowerBetter(value.name))) ? 1 : -1;
  let worstSuccess = hasCutoff(options) ? (options.cutoff ?? Infinity) : -Infinity;
  let best = { cost: Infinity, line: 0 };
  for (const { line, cells } of profile.rows) {
    for (const [at, column] of value.columns.entries()) {
      if (column < 0 || status.some(({ columns }, index) => heeded[index].includes(cells[columns[at]])))
        continue;
      // An empty value would be refused later. If this status explains it, asking about the status is more helpful.
      const isExplained = GAP.test(cells[column]) && hasCutoff(options) && !options.missing;
      const cost = isExplained ? 0 : sign * roughValue(cells[column]);
      const fails = failing.includes(cells[field.columns[at]]);
      if (fails && cost < best.cost) best = { cost, line };
      if (!fails && !hasCutoff(options) && cost > worstSuccess) worstSuccess = cost;
    }
  }
  return best.cost < worstSuccess ? best.line : undefined;
}

/** Objectives to minimise and objectives to maximise cannot be compared in one table. */
export function senseDoubts(draft: Draft): Doubt[] {
  const { profile, options, keys, value, unused } = draft;
  if (value.columns.length > 1 || hasCutoff(options) || isLowerBetter(value.name) !== undefined) return [];
  const isLower = (word: string): boolean | undefined =>
    /^m(in|ax)(imi[sz](e|ation))?$/i.test(word) ? /^min/i.test(word) : isLowerBetter(word);
  const agrees = (word: string): number => Number(isLower(word) === options.minimise);
  return unused.flatMap((field) => {
    const [column] = columnsOf(draft, field);
    const { values, name } = column;
    const isMixed = values.length <= 10 && [true, false].every((way) => values.map(isLower).includes(way));
    if (!isMixed || !profile.follows(column, keys.instance)) return [];
    const filters = values
      .toSorted((a, b) => agrees(b) - agrees(a))
      .map((word) => ({
        text: `read only those with ${quoted(word)}`,
        options: { where: [`${name}=${word}`] },
      }));
    const ignore = { text: "it has no bearing", options: { ignoreColumn: patternsOf([column]) } };
    const text = `${column.label} (${someOf(values)}) shows that lower is better on only some instances`;
    return { about: name, text, choices: [...filters, ignore] };
  });
}
