// The last steps for a table of any form: the checks of its values, and then its gaps.
import { firstDoubts, type Outcome } from "../../columns/ask.js";
import type { Doubt } from "../../core/doubts.js";
import { InputError } from "../../core/errors.js";
import { MOST_LISTED, Patterns, patternFor, someOf } from "../../rows/names.js";
import type { ReadOptions } from "../read-options.js";
import { type GridDraft, gapDoubts } from "../roles/value-doubts.js";
import { type Directed, keepOnly } from "./grid.js";

/** Even in a hard competition, a smaller share of the runs fails. */
const MOST_FAILED = 0.8;

export function finishGrid(
  reading: GridDraft,
  file: string,
  checks: ((reading: GridDraft) => Doubt[])[],
): Outcome<Directed> {
  const doubts = firstDoubts([...checks, gapDoubts], reading);
  if (doubts.length > 0) return { doubts };
  checkPatterns(reading, reading.excluded, "--exclude", file);
  checkPatterns(reading, reading.kept, "--keep", file);
  return { result: settleGaps(reading.grid, file, reading.options) };
}

/** Refuses a pattern that matches nothing in the file, and warns of one whose star was likely meant as a star. */
function checkPatterns(
  { grid, options, profile }: GridDraft,
  patterns: Patterns,
  option: string,
  file: string,
): void {
  const { algorithms, instances } = grid;
  if (patterns.unused.size > 0) {
    const cells = profile?.columns.flatMap(({ heading, name, values }) => [heading, name, ...values]) ?? [];
    for (const name of [...algorithms, ...instances, ...cells]) patterns.test(name);
  }
  for (const pattern of [...patterns.unused].filter((each) => !/^line /.test(each))) {
    const found = `the algorithms are ${someOf(algorithms, MOST_LISTED)}, and the instances ${someOf(instances)}`;
    throw new InputError(`${option}: nothing is named "${pattern}"; ${found}`, { file });
  }
  for (const pattern of patterns.all.filter((each) => patterns.matched.has(each) && each.includes("*"))) {
    const others = [...patterns.matched].filter(
      (name) => name !== pattern && new Patterns(pattern).test(name),
    );
    const cure = `for that name alone, write '${patternFor(pattern)}'`;
    if (others.length > 0) options.warn?.(`${option} '${pattern}' also matches ${someOf(others)}; ${cure}`);
  }
}

/** Fills the gaps with the worst value, or drops their instances or algorithms. */
function settleGaps(grid: Directed, file: string, { missing, par, warn }: ReadOptions): Directed {
  const { instances, values, words, minimise } = grid;
  if (par !== undefined && grid.penalty === undefined)
    warn?.(`${file}: --par multiplies the time limit, so it is ignored without --cutoff`);
  const failures = grid.cutoff === undefined ? 0 : (grid.failed?.reduce((sum, each) => sum + each, 0) ?? 0);
  const cure = `--cutoff must be in the unit of "${words.measure}"`;
  if (failures > MOST_FAILED * values.length)
    warn?.(`${file}: ${failures} of ${values.length} results failed; ${cure}`);
  if (!values.includes(Number.NaN)) return grid;

  const gaps: number[] = [];
  let worst = grid.penalty ?? (minimise ? -Infinity : Infinity);
  for (const [cell, value] of values.entries()) {
    if (minimise ? value > worst : value < worst) worst = value;
    if (Number.isNaN(value)) gaps.push(cell);
  }
  if (!Number.isFinite(worst)) throw new InputError("the table has no values", { file });
  if (missing === "worst") {
    const failed = grid.failed ?? new Uint8Array(values.length);
    for (const cell of gaps) [values[cell], failed[cell]] = [worst, 1];
    warn?.(`${file}: filled ${gaps.length} of ${values.length} cells with the worst value, ${worst}`);
    return { ...grid, failed };
  }

  const [side, word] =
    missing === "drop"
      ? (["instances", words.instance] as const)
      : (["algorithms", words.algorithm] as const);
  const lineOf = (cell: number): number =>
    side === "instances" ? cell % instances.length : Math.floor(cell / instances.length);
  const dropped = new Set(gaps.map(lineOf));
  const names = grid[side].filter((_, index) => dropped.has(index));
  if (names.length === grid[side].length)
    throw new InputError(`every ${word} has a gap, so none is left; try --missing worst`, { file });
  warn?.(`${file}: dropped ${names.length} of ${grid[side].length} ${word}s: ${someOf(names)}`);
  return { ...keepOnly(grid, side, (_, index) => !dropped.has(index)), minimise };
}
