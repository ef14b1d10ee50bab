// Reads a table that may come from anywhere: rows, profile, roles, checks, values.
import { firstDoubts, type Outcome, type Reader } from "../../columns/ask.js";
import type { Column, Profile } from "../../columns/profile.js";
import type { Answer } from "../../core/doubts.js";
import { InputError } from "../../core/errors.js";
import { listed, MOST_LISTED, Patterns, patternFor, quoted, someOf } from "../../rows/names.js";
import { chooseSheet } from "../../rows/parts.js";
import type { FilePart, Sheet } from "../../rows/sheet.js";
import type { ReadOptions } from "../read-options.js";
import { propose } from "../roles/propose.js";
import { KEY_ROLES, type Known, knownRoles, type Roles } from "../roles/roles.js";
import { summaryDoubts } from "../roles/summaries.js";
import { isTableHeader, profileOf } from "../roles/tidy.js";
import {
  fewRunsDoubts,
  type GridToCheck,
  gapDoubts,
  negativeDoubts,
  titleDoubts,
  zeroDoubts,
} from "../roles/value-doubts.js";
import { hintOf } from "../roles/vocabulary.js";
import { type Directed, settleGaps } from "./gaps.js";
import { pivot } from "./pivot.js";

/** Where rows collide that the first sample did not show, this many cells are looked at. */
const LARGE_SAMPLE = 5_000_000;

export function sheetReader(parts: readonly FilePart[], file: string): Reader<ReadOptions, Directed>["read"] {
  const sheets = new Map<string, Sheet>();
  let mostCells: number | undefined;
  return function read(options, show): Outcome<Directed> {
    const key = JSON.stringify([options.sheet, options.instanceColumn, options.algorithmColumn]);
    const sheet =
      sheets.get(key) ??
      chooseSheet(parts, file, { ...options, isHeader: (cells) => isTableHeader(cells, options) });
    sheets.clear();
    sheets.set(key, sheet);
    const profile = profileOf(sheet, options, mostCells);
    show(() => profile.seen(() => ""));
    const known = knownRoles(profile, options);
    const [excluded, kept] = [new Patterns(options.exclude), new Patterns(options.keep)];
    const { doubts, roles, minimise = false } = propose(known, excluded);
    if (roles) show(() => profile.seen((column) => roleIn(roles, column)));
    if (!roles || doubts.length > 0) return { doubts };

    const { grid, extraRun } = pivot(profile.sheet, roles, options, excluded);
    if (extraRun && profile.isSample && !mostCells) {
      mostCells = LARGE_SAMPLE;
      return read(options, show);
    }
    const picked = new Set(
      known.picked.length < profile.columns.length ? known.picked.map(({ heading }) => heading) : [],
    );
    const reading = { grid: { ...grid, minimise }, options, limits: limitsIn(known) };
    const checks = [
      () =>
        summaryDoubts(grid, minimise, (name, isColumn) => kept.test(name) || (isColumn && picked.has(name))),
      () => (extraRun && roles.keys.repetition.length === 0 ? [extraRun] : []),
      (each: GridToCheck) => titleDoubts(each, (name) => kept.test(name)),
      negativeDoubts,
      zeroDoubts,
      fewRunsDoubts,
      gapDoubts,
    ];
    const open = firstDoubts(checks, reading);
    if (open.length > 0) return { doubts: open };
    checkPatterns(excluded, "--exclude", reading, profile);
    checkPatterns(kept, "--keep", reading, profile);
    return { result: settleGaps(reading.grid, file, options) };
  };
}

function roleIn({ keys, value, status, cutoff, unit }: Roles, { index }: Column): string {
  const others = {
    value: value.columns,
    status: status.flatMap(({ columns }) => columns),
    cutoff: [cutoff],
    unit: [unit],
  };
  const roles = [...KEY_ROLES.map((role) => [role, keys[role]] as const), ...Object.entries(others)];
  return roles.find(([, columns]) => columns.includes(index))?.[0] ?? "not used";
}

/** A column of time limits, or the limit in cells such as `>3600`. */
function limitsIn({ free }: Known): Answer[] {
  const some = free.slice(0, MOST_LISTED);
  const columns = some.filter(
    (column) => hintOf(column.heading) === "limit" && !/mem/i.test(column.heading) && column.median > 1,
  );
  const [, limit] =
    some
      .flatMap(({ filled }) => filled)
      .map((cell) => /^>=?\s*([\d.]+)$/.exec(cell))
      .find(Boolean) ?? [];
  return [
    ...columns.map(({ name }) => ({
      text: `${quoted(name)} holds each run's time limit`,
      options: { cutoffColumn: name },
    })),
    ...(Number(limit) > 0
      ? [{ text: `the time limit is ${limit}`, options: { cutoff: Number(limit) } }]
      : []),
  ];
}

/** Refuses a pattern that matches nothing in the file, and warns of one whose star was likely meant as a star. */
export function checkPatterns(
  patterns: Patterns,
  option: string,
  { grid, options }: GridToCheck,
  profile?: Profile,
): void {
  const { algorithms, instances } = grid;
  if (patterns.unused.size > 0) {
    const cells = profile?.columns.flatMap(({ heading, name, values }) => [heading, name, ...values]) ?? [];
    for (const name of [...algorithms, ...instances, ...cells]) patterns.test(name);
  }
  for (const pattern of [...patterns.unused].filter((each) => !/^line /.test(each))) {
    const found = `the algorithms are ${someOf(algorithms, MOST_LISTED)}, and the instances ${someOf(instances)}`;
    throw new InputError(`${option}: nothing is named "${pattern}"; ${found}`, profile?.sheet);
  }
  for (const pattern of listed(patterns.all).filter(
    (each) => patterns.matched.has(each) && each.includes("*"),
  )) {
    const others = [...patterns.matched].filter(
      (name) => name !== pattern && new Patterns(pattern).test(name),
    );
    if (others.length > 0)
      options.warn?.(
        `${option} '${pattern}' also matches ${someOf(others)}; for that name alone, write '${patternFor(pattern)}'`,
      );
  }
}
