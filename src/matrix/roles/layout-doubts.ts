// The one question about the shape of a table: which columns name the instances, and which the algorithms.
import type { Column } from "../../columns/profile.js";
import type { Answer, Doubt } from "../../core/doubts.js";
import { quoted, someOf } from "../../rows/names.js";
import { CLEAR_LEAD, fit, measureShare, seriesNames } from "./evidence.js";
import { columnsIn, isWide, KEY_ROLES, type KeyRole, type Known, type Layout, namesOf } from "./roles.js";
import { EITHER_SIDE } from "./vocabulary.js";

/** Layouts that trail the likeliest by more than this are offered only to make up the first few. */
const FAR_BEHIND = 7;
const [FEWEST_CHOICES, MOST_CHOICES] = [4, 14];

/** `layouts` has the likeliest first. */
export function layoutDoubts(known: Known, layouts: readonly Layout[]): Doubt[] {
  const { sheet, named, options, profile } = known;
  const distinct: Layout[] = [];
  for (const layout of layouts) {
    const most = layout.evidence < layouts[0].evidence - FAR_BEHIND ? FEWEST_CHOICES : MOST_CHOICES;
    if (distinct.length < most && !distinct.some((other) => givesSameTable(known, layout, other)))
      distinct.push(layout);
  }
  const [{ keys, across, needs, evidence }, next] = distinct;
  const lead = evidence - (next?.evidence ?? -Infinity);
  const guesses = (["instance", "algorithm"] as const).flatMap((role) =>
    keys[role]
      .filter((column) => !named[role].includes(column))
      .map((column) => ({ role, fit: fit(column, role), isEither: EITHER_SIDE.test(column.heading) })),
  );
  const isSure = (guess: (typeof guesses)[number]): boolean => guess.fit >= 4 && !guess.isEither;
  const isToldWide = options.columns !== undefined || options.transpose === true;
  const isUnsupported = isWide(across)
    ? !isToldWide &&
      (measureShare(seriesNames(known, keys)) >= 0.5 ||
        guesses.some((guess) => guess.fit < -1 || (guess.role === "algorithm" && !isSure(guess))))
    : guesses.length > 1 && guesses.some((guess) => guess.fit < 1.5) && !guesses.some(isSure);
  const lacksHeader = !sheet.hasHeader && !isToldWide && (guesses.length > 0 || columnsIn(keys).length === 0);
  if (!needs && lead >= CLEAR_LEAD && !isUnsupported && !lacksHeader) return [];

  const choices = distinct.map((layout) => answerFor(known, layout));
  const isDisputed = (column: Column): boolean =>
    KEY_ROLES.some((role) => keys[role].includes(column) !== next.keys[role].includes(column));
  const disputed = next && [keys, next.keys].flatMap(columnsIn).findLast(isDisputed);
  const about = (disputed ?? columnsIn(keys)[0] ?? profile.columns[0]).name;
  if (lacksHeader) {
    const [{ cells }] = sheet.rows;
    const asHeader = { text: "the first line is the header", options: { instanceColumn: [cells[0]] } };
    if (/^\D/.test(cells[0])) choices.splice(cells.some((cell) => /\d\.\d/.test(cell)) ? 1 : 0, 0, asHeader);
    return [{ about, text: "the table seems to have no header", choices, refuses: true }];
  }
  const doubt = { about, text: `the role of the column "${about}" is not clear`, choices };
  if (needs?.average ?? needs?.where)
    return [{ ...doubt, ...firstCollision(known, columnsIn(keys)), refuses: true }];
  const hasFurtherKeys = keys.instance.length + keys.algorithm.length > 2;
  return [{ ...doubt, refuses: !isWide(across) && lead < 1 && (isUnsupported || hasFurtherKeys) }];
}

/** The first row that agrees with an earlier one in these columns. */
function firstCollision({ profile }: Known, columns: Column[]): Pick<Doubt, "text" | "line"> | undefined {
  const lines = new Map<string, number>();
  for (const { line, cells } of profile.rows) {
    const key = someOf(columns.map(({ index }) => cells[index]));
    if (lines.has(key)) return { text: `a second row for ${key}, after line ${lines.get(key)}`, line };
    lines.set(key, line);
  }
  return undefined;
}

function givesSameTable({ profile }: Known, first: Layout, second: Layout): boolean {
  const partsAlike = (role: KeyRole): boolean => profile.partAlike(first.keys[role], second.keys[role]);
  const needsSame = JSON.stringify(first.needs) === JSON.stringify(second.needs);
  return first.across === second.across && needsSame && partsAlike("instance") && partsAlike("algorithm");
}

/** The options that allow no other layout, and what they mean. */
function answerFor(known: Known, { keys, across, needs, note }: Layout): Answer {
  const { named, options, profile } = known;
  const [instanceColumn, algorithmColumn, repetitionColumn] = KEY_ROLES.map((role) =>
    namesOf(keys[role].filter((column) => !named[role].includes(column))),
  );
  const examples = (role: "instance" | "algorithm"): string => {
    const name = keys[role].map(({ index }) => profile.rows[0].cells[index]).join("/");
    if (keys[role].length > 0) return `named like ${quoted(name)}`;
    return across === role ? `columns such as ${quoted(seriesNames(known, keys)[0] ?? "")}` : "the rows";
  };
  const parts = [
    (across || columnsIn(keys).length > 0) &&
      `algorithms are ${examples("algorithm")}, and instances ${examples("instance")}`,
    repetitionColumn.length > 0 && `average over ${someOf(repetitionColumn)}`,
    note,
  ];
  const transpose = (across === "instance" && !options.transpose) || undefined;
  const columns = across === "algorithm" && options.columns === undefined ? ["*"] : [];
  return {
    text: parts.filter(Boolean).join("; "),
    options: { transpose, instanceColumn, algorithmColumn, repetitionColumn, columns, ...needs },
  };
}
