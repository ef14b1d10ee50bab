import { LINE_WIDTH, shortLabels, wrapped } from "../report/format.js";
import type { SelectionReport } from "../report/selection-report.js";
import {
  heldOut,
  heldOutWarnings,
  inSampleTable,
  memberTable,
  proofStatus,
  sliceLetter,
  timeText,
  whyNotHeldOut,
} from "../report/selection-text.js";
import { columns } from "./print.js";

/** The most members that are listed. */
const LISTED = 30;

export function selectionSummary(report: SelectionReport): string[] {
  const label = shortLabels(report.table.algorithms, LINE_WIDTH - "  best single: ".length);
  const members = memberTable(report, label);
  const unlisted = members.splice(1 + LISTED).length;
  const tested = heldOut(report, label);
  return [
    ...proofStatus(report),
    "",
    ...timeLines(report),
    ...fitted(members),
    ...(unlisted > 0 ? [`  and ${unlisted} more, in selection.csv`] : []),
    "",
    ...fitted(inSampleTable(report, label)),
    "",
    ...(tested
      ? [
          tested.title,
          ...columns(tested.scores),
          ...[...heldOutWarnings(report), ...tested.notes].flatMap(wrapped),
        ]
      : [whyNotHeldOut(report)]),
  ];
}

/** The width of a time line, in characters. */
const LINE_LENGTH = 60;

/** Draws each core's slices as runs of letters. Every slice gets one letter, and a share of the rest. */
function timeLines({ selection: { schedule }, table: { cutoff = 0 } }: SelectionReport): string[] {
  if (!schedule) return [];
  let place = 0;
  const cores = schedule.map((slices, core) => {
    let [line, end] = ["", 0];
    for (const [before, { seconds }] of slices.entries()) {
      end += seconds;
      const length = before + 1 + Math.round(((LINE_LENGTH - slices.length) * end) / cutoff);
      line = line.padEnd(length, sliceLetter(place++));
    }
    return [`core ${core + 1}`, line];
  });
  return [
    ...columns([...cores.slice(0, LISTED), ["", `0 ${timeText(cutoff).padStart(LINE_LENGTH - 2)}`]]),
    "",
  ];
}

/** Lines up a table. The names are the answer, so one that leaves its numbers no room gets a line of its own. */
function fitted(rows: readonly string[][]): string[] {
  const numbers = columns(rows.map(([, ...cells]) => ["", ...cells]));
  const room = LINE_WIDTH - Math.max(...numbers.map((line) => line.length));
  const lines = columns(rows.map(([name, ...cells]) => [name.length > room ? "" : name, ...cells]));
  return rows.flatMap(([name], at) => (name.length > room ? [`  ${name}`, lines[at]] : [lines[at]]));
}
