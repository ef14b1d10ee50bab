// Reads a table that may come from anywhere: rows, profile, roles, checks, values.
import type { Outcome, Reader } from "../../columns/ask.js";
import type { Column } from "../../columns/profile.js";
import { chooseSheet } from "../../rows/parts.js";
import type { FilePart, Sheet } from "../../rows/sheet.js";
import type { ReadOptions } from "../read-options.js";
import { propose } from "../roles/propose.js";
import { knownRoles, type Roles } from "../roles/roles.js";
import { summaryDoubts } from "../roles/summaries.js";
import { isTableHeader, profileOf } from "../roles/tidy.js";
import { fewRunsDoubts, negativeDoubts, zeroDoubts } from "../roles/value-doubts.js";
import { finishGrid } from "./finish.js";
import type { Directed } from "./grid.js";
import { columnsByRole, pivot } from "./pivot.js";

/** Where rows collide that the first sample did not show, this many cells are looked at. */
const LARGE_SAMPLE = 5_000_000;

export function sheetReader(parts: readonly FilePart[], file: string): Reader<ReadOptions, Directed>["read"] {
  let last: { key: string; sheet: Sheet } | undefined;
  let mostCells: number | undefined;
  return function read(options, show): Outcome<Directed> {
    const key = JSON.stringify([options.sheet, options.instanceColumn, options.algorithmColumn]);
    const isHeader = (cells: readonly string[]): boolean => isTableHeader(cells, options);
    if (last?.key !== key) last = { key, sheet: chooseSheet(parts, file, { ...options, isHeader }) };
    const profile = profileOf(last.sheet, options, mostCells);
    show(() => profile.seen(() => ""));
    const known = knownRoles(profile, options);
    const { doubts, roles, minimise = false } = propose(known);
    if (roles) show(() => profile.seen((column) => roleIn(roles, column)));
    if (!roles || doubts.length > 0)
      return { doubts: doubts.map((doubt) => ({ line: profile.sheet.header.line, ...doubt })) };

    const { grid, extraRun } = pivot(profile.sheet, roles, options, known.excluded);
    if (extraRun && profile.isSample && !mostCells) {
      mostCells = LARGE_SAMPLE;
      return read(options, show);
    }
    const collisions = extraRun && roles.keys.repetition.length === 0 ? [extraRun] : [];
    const checks = [summaryDoubts, () => collisions, negativeDoubts, zeroDoubts, fewRunsDoubts];
    return finishGrid({ ...known, grid: { ...grid, minimise } }, file, checks);
  };
}

function roleIn(roles: Roles, { index }: Column): string {
  return (
    Object.entries(columnsByRole(roles)).find(([, columns]) => columns.includes(index))?.[0] ?? "not used"
  );
}
