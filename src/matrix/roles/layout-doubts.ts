// The one question about the shape of a table: which columns name the instances, and which the algorithms.
import type { Column } from "../../columns/profile.js";
import type { Answer, Doubt } from "../../core/doubts.js";
import { quoted, someOf } from "../../rows/names.js";
import { CLEAR_LEAD, fit, measureShare, seriesNames } from "./evidence.js";
import type { Labelled } from "./labels.js";
import { columnsIn, KEY_ROLES, type Known, type Layout, namesOf } from "./roles.js";
import { EITHER_SIDE } from "./vocabulary.js";

/** Layouts that trail the likeliest by more than this are offered only to make up the first few. */
const FAR_BEHIND = 7;
const [FEWEST_CHOICES, MOST_CHOICES] = [4, 14];

/** `layouts` has the likeliest first. */
export function layoutDoubts(
  known: Known,
  layouts: readonly Layout[],
  labelled: readonly Labelled[],
): Doubt[] {
  const { sheet, named, options } = known;
  const distinct: Layout[] = [];
  for (const layout of layouts) {
    const isWanted =
      distinct.length < (layout.evidence < layouts[0].evidence - FAR_BEHIND ? FEWEST_CHOICES : MOST_CHOICES);
    if (isWanted && !distinct.some((other) => givesSameTable(known, layout, other))) distinct.push(layout);
  }
  const [best, next] = distinct;
  const { keys, across } = best;
  const lead = best.evidence - (next?.evidence ?? -Infinity);
  const isWide = across === "algorithm" || across === "instance";
  const guessed = (["instance", "algorithm"] as const).flatMap((role) =>
    keys[role]
      .filter((column) => !named[role].includes(column))
      .map((column) => ({ column, fit: fit(column, role), role })),
  );
  const isToldWide = options.columns !== undefined || options.transpose === true;
  const isUnsupported = isWide
    ? !isToldWide &&
      (measureShare(seriesNames(known, keys, labelled)) >= 0.5 ||
        guessed.some(
          ({ column, fit, role }) =>
            fit < -1 || (role === "algorithm" && (fit < 4 || EITHER_SIDE.test(column.heading))),
        ))
    : guessed.some(({ fit }) => fit < 1.5) &&
      !guessed.some(({ fit, column }) => fit >= 4 && !EITHER_SIDE.test(column.heading)) &&
      guessed.length > 1;
  const lacksHeader =
    !sheet.hasHeader && guessed.length + Number(columnsIn(keys).length === 0) > 0 && !isToldWide;
  if (!best.needs && lead >= CLEAR_LEAD && !isUnsupported && !lacksHeader) return [];

  const choices = distinct.map((layout) => answerFor(known, layout, labelled));
  const [{ cells }] = sheet.rows;
  if (lacksHeader && /^\D/.test(cells[0]))
    choices.splice(cells.some((cell) => /\d\.\d/.test(cell)) ? 1 : 0, 0, {
      text: "the first line is the header",
      options: { instanceColumn: [cells[0]] },
    });
  const disputed =
    next &&
    columnsIn(keys)
      .concat(columnsIn(next.keys))
      .findLast((column) =>
        KEY_ROLES.some((role) => keys[role].includes(column) !== next.keys[role].includes(column)),
      );
  const about = (disputed ?? columnsIn(keys)[0] ?? known.profile.columns[0]).name;
  const collision = (best.needs?.average ?? best.needs?.where) && firstCollision(known, columnsIn(keys));
  const text = lacksHeader
    ? "the table seems to have no header"
    : collision
      ? collision.text
      : `the role of the column "${about}" is not clear`;
  const refuses =
    lacksHeader ||
    (best.needs?.average ?? best.needs?.where) !== undefined ||
    (!isWide && lead < 1 && (isUnsupported || keys.instance.length + keys.algorithm.length > 2));
  return [{ about, text, line: (collision || sheet.header).line, choices, refuses }];
}

/** The first row that agrees with an earlier one in these columns. */
function firstCollision(
  { profile }: Known,
  columns: readonly Column[],
): { text: string; line: number } | undefined {
  const lines = new Map<string, number>();
  for (const { line, cells } of profile.rows) {
    const key = someOf(columns.map(({ index }) => cells[index]));
    if (lines.has(key)) return { text: `a second row for ${key}, after line ${lines.get(key)}`, line };
    lines.set(key, line);
  }
  return undefined;
}

/** Two columns that follow from each other, such as a file's name and its hash, make the same table. */
function givesSameTable({ profile }: Known, first: Layout, second: Layout): boolean {
  const partsAlike = (a: readonly Column[], b: readonly Column[]): boolean =>
    (a.length === 0 ? profile.rows.length : profile.count(a)) ===
      (b.length === 0 ? profile.rows.length : profile.count(b)) &&
    (a.length === 0 || b.length === 0 || profile.count(a) === profile.count(a, b));
  return (
    first.across === second.across &&
    JSON.stringify(first.needs) === JSON.stringify(second.needs) &&
    partsAlike(first.keys.instance, second.keys.instance) &&
    partsAlike(first.keys.algorithm, second.keys.algorithm)
  );
}

/** The options that allow no other layout, and what they mean. */
function answerFor(
  known: Known,
  { keys, across, needs, note }: Layout,
  labelled: readonly Labelled[],
): Answer {
  const { named, options, profile } = known;
  const [instanceColumn, algorithmColumn, repetitionColumn] = KEY_ROLES.map((role) =>
    namesOf(keys[role].filter((column) => !named[role].includes(column))),
  );
  const examples = (role: "instance" | "algorithm"): string => {
    if (across === role && keys[role].length === 0)
      return `columns such as ${quoted(seriesNames(known, keys, labelled)[0] ?? "")}`;
    const name = keys[role].map(({ index }) => profile.rows[0].cells[index]).join("/");
    return keys[role].length > 0 ? `named like ${quoted(name)}` : "the rows";
  };
  const parts =
    across === undefined && columnsIn(keys).length === 0
      ? []
      : [`algorithms are ${examples("algorithm")}, and instances ${examples("instance")}`];
  if (repetitionColumn.length > 0) parts.push(`average over ${someOf(repetitionColumn)}`);
  return {
    text: [...parts, note].filter(Boolean).join("; "),
    options: {
      transpose: across === "instance" && !options.transpose ? true : undefined,
      instanceColumn,
      algorithmColumn,
      repetitionColumn,
      columns: across === "algorithm" && options.columns === undefined ? ["*"] : [],
      ...needs,
    },
  };
}
