import { checkLimit } from "../core/limits.js";
import { looksNumeric, unitNamed } from "./amounts.js";
import { findHeader, sampleOf } from "./header.js";
import { isNumber } from "./numbers.js";
import type { Row, Sheet, SheetOptions, Shortcut } from "./sheet.js";
import { splitRows } from "./split.js";

const DELIMITERS = [",", ";", "\t", "|"];

/** Columns that are lined up are two spaces apart or more, and their cells may hold single spaces. */
const SPACED_CELLS: Record<string, RegExp> = {
  "  ": /"([^"]*)"(?=\s\s|\s?$)|\S+(?: \S+){0,1000}/g,
  " ": /"([^"]*)"(?=\s|$)|\S+(?:\s+(?:±|\+\/?-)\s+\S+)?/g,
};

/** The delimiter is judged on this many cells of a row, so that a very wide table is not slow to open. */
const SAMPLE_CELLS = 100;

const LONGEST_TITLE = 1_000_000;

/** One value has no more parts than `8 ft 6 1/2 in`. */
const MOST_PARTS = 5;

/** Reads decoded text, given whole or in pieces that end at line ends, and finds its delimiter. */
export function readDelimited(
  text: string | Iterable<string>,
  file: string,
  options: SheetOptions = {},
): Sheet {
  const pieces = typeof text === "string" ? [text] : text;
  // More than one piece, since a title may be alone in the first if the header is very long.
  const [first = "", second = "", third = ""] = pieces;
  const opening = first + (first.length > LONGEST_TITLE ? "" : second + third);
  const delimiter = findDelimiter(opening, file);
  const rowsLeftBy = (shortcut?: Shortcut): Iterable<Row> => split(pieces, delimiter, file, shortcut);
  const hasBareCommas = delimiter === "," && !/^"|\d\.\d/.test(opening);
  return findHeader({ file, form: "delimited text", delimiter, rowsLeftBy }, { ...options, hasBareCommas });
}

function split(
  pieces: Iterable<string>,
  delimiter: string,
  file: string,
  shortcut?: Shortcut,
): Iterable<Row> {
  const cell = SPACED_CELLS[delimiter];
  return cell ? splitAtSpaces(pieces, cell, file) : splitRows(pieces, delimiter, file, shortcut);
}

function* splitAtSpaces(pieces: Iterable<string>, cell: RegExp, file: string): Generator<Row> {
  let line = 0;
  let isPastValues = false;
  for (const piece of pieces) {
    for (const text of piece.replace(/\n$/, "").split("\n")) {
      line++;
      // Many programs rule off their header, or write it as a comment.
      if (/^[-=+\s]*$/.test(text)) continue;
      const cells: string[] = [];
      for (const match of text.replace(/^#+ /, isPastValues ? "#" : "").matchAll(cell))
        checkLimit("cells in a row", cells.push(match[1] ?? match[0]), { file, line });
      isPastValues ||= text[0] !== "#" && cells.some(looksNumeric);
      if (cells.length > 0) yield { line, cells };
    }
  }
}

/** The right delimiter is the one that leaves the most text in cells that are values. Spaces come last. */
function findDelimiter(text: string, file: string): string {
  const trial = (delimiter: string): Trial => trialOf(sampleOf(split([text], delimiter, file)), delimiter);
  const marks = DELIMITERS.filter((delimiter) => text.includes(delimiter)).map(trial);
  const [best] = marks.filter(({ score }) => score > 0).sort((a, b) => b.score - a.score);
  if (best?.hasHeader || (best?.isEven && best.delimiter !== ",")) return best.delimiter;

  // A comma that parts no header may be a decimal mark, or stand in a title.
  const fits = ({ isEven, hasHeader, score }: Trial): boolean =>
    isEven && (!best?.width || (hasHeader && score > best.score));
  const [lined, spaced] = ["  ", " "].map(trial);
  if (fits(lined) && (lined.hasHeader || !fits(spaced))) return lined.delimiter;
  return fits(spaced) ? spaced.delimiter : (best?.delimiter ?? "\n");
}

/** What a delimiter makes of the first rows. */
interface Trial {
  readonly delimiter: string;
  readonly score: number;
  /** That of the last row that is parted and holds a value, or 0. */
  readonly width: number;
  /** Whether most rows that hold a value are that wide. */
  readonly isEven: boolean;
  /** Whether a row of words has a cell for each column, or for each but the first. */
  readonly hasHeader: boolean;
}

function trialOf(sample: readonly Row[], delimiter: string): Trial {
  const rows = sample.map(({ cells }) => ({
    // A line such as 12,5 or 1150 mm is no sign of a second column.
    width: isOneValue(cells, delimiter) ? 1 : cells.length,
    values: cells.slice(0, SAMPLE_CELLS).filter(looksNumeric).join("").length,
  }));
  const data = rows.filter(({ values }) => values > 0);
  const width = data.findLast((row) => row.width > 1)?.width ?? 0;
  const last = rows.findLastIndex(({ values }) => values > 0);
  return {
    delimiter,
    score: rows.reduce((sum, row) => (row.width > 1 ? sum + 1 + row.values : sum), 0),
    width,
    isEven: 2 * data.filter((row) => row.width === width).length > data.length,
    hasHeader: rows.some((row, at) => at < last && row.values === 0 && row.width >= Math.max(2, width - 1)),
  };
}

function isOneValue(cells: readonly string[], delimiter: string): boolean {
  const text = cells.length > MOST_PARTS ? "" : cells.join(delimiter);
  // Plain numbers with spaces between them could pass for feet and inches, but are one value only as thousands.
  const arePlain = delimiter in SPACED_CELLS && cells.every(isNumber);
  if (arePlain) return cells.length === 2 && isNumber(text);
  // Amounts such as "6 in 2 ft" are one value too, though a faulty one.
  const isTerm = (cell: string, at: number): boolean => (at % 2 === 0 ? isNumber(cell) : !!unitNamed(cell));
  return looksNumeric(text) || (delimiter === " " && cells.length % 2 === 0 && cells.every(isTerm));
}
