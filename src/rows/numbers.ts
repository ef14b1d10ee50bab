import { Unsettled } from "../core/doubts.js";
import { InputError } from "../core/errors.js";

export const DECIMAL_MARKS = ["point", "comma"] as const;

export type DecimalMark = (typeof DECIMAL_MARKS)[number];

/** Gives a cell as plain decimal text such as `-1234.5`, or undefined if it is no number. */
export type NumberReader = (cell: string, line: number) => string | undefined;

interface NumberSource {
  readonly file: string;
  /** The cells that should be numbers. They are searched only as far as one that shows the decimal mark. */
  readonly rows: Iterable<{ readonly line: number; readonly cells: readonly string[] }>;
  readonly delimiter?: string;
  /** The decimal mark, where the file's form fixes it. */
  readonly decimal?: DecimalMark;
}

/** Captures the sign, the whole part with its thousands marks, the fraction and the exponent. */
const spelling = (decimal: string, thousands: string): RegExp =>
  new RegExp(
    `^([-+−]?)(?=[${decimal}]?\\d)(\\d*|[1-9]\\d{0,2}(?:[${thousands}'’ \u00a0\u202f]\\d{3})+)` +
      `(?:[${decimal}](\\d*))?(?:[eE]([-+]?\\d{1,3}))?$`,
  );

const SPELLINGS = { point: spelling(".", ","), comma: spelling(",", ".") };

/** Whether the cell is a number under either decimal mark. */
export function isNumber(cell: string): boolean {
  return SPELLINGS.point.test(cell) || SPELLINGS.comma.test(cell);
}

/** A number as plain decimal text. One that either mark can read is read with a point. */
export function roughNumber(cell: string): string | undefined {
  const parts = SPELLINGS.point.exec(cell) ?? SPELLINGS.comma.exec(cell);
  return parts ? plain(parts) : undefined;
}

/** A cell with no value: empty, a word for "not available", or a spreadsheet's error. */
export const GAP = /^(?:n\/?a|<na>|nan(\s*[±+(]\s*nan\)?)?|null|none|missing|[-–—?.]{0,3}|#[a-z/0]+[!?]?)$/i;

/**
 * Reads the numbers of one file. Its decimal mark is `decimal` if given, else that of the first cell that can be
 * read only one way. The result is text, so that callers can scale it exactly.
 */
export function numberReader(source: NumberSource, decimal?: DecimalMark): NumberReader {
  const mark = source.decimal ?? decimal;
  let settled = mark && { mark, reason: source.decimal ? `this form has a ${mark}` : `--decimal is ${mark}` };
  return (cell, line) => {
    if (settled?.mark === "point" ? /^-?\d+(?:\.\d+)?$/.test(cell) : /^-?\d+$/.test(cell)) return cell;
    if (!isNumber(cell)) return undefined;
    if (/[.,]/.test(cell)) settled ??= settle(source);
    const parts = SPELLINGS[settled?.mark ?? "point"].exec(cell);
    if (parts) return plain(parts);
    const cause = `"${cell}" has the wrong decimal mark: ${settled?.reason}`;
    throw new InputError(cause, { file: source.file, line });
  };
}

function settle({ file, rows, delimiter }: NumberSource): { mark: DecimalMark; reason: string } {
  let doubt: InputError | undefined;
  for (const { line, cells } of rows) {
    for (const cell of cells) {
      const [mark, other] = DECIMAL_MARKS.filter((candidate) => SPELLINGS[candidate].test(cell));
      if (mark && !other) return { mark, reason: `"${cell}" on line ${line} implies a decimal ${mark}` };
      // 1.200 is in doubt only among semicolons, which go with the languages that mean 1200 by it.
      if (!doubt && other && (cell.includes(",") || (cell.includes(".") && delimiter === ";"))) {
        const choices = (delimiter === ";" ? DECIMAL_MARKS.toReversed() : DECIMAL_MARKS).map((decimal) => ({
          text: `it is ${Number(plain(SPELLINGS[decimal].exec(cell) ?? []))}`,
          options: { decimal },
        }));
        doubt = new Unsettled({ about: cell, text: `"${cell}" is ambiguous`, line, choices }, file);
      }
    }
  }
  if (doubt) throw doubt;
  return { mark: "point", reason: "the other numbers have a decimal point" };
}

/** Drops the thousands marks, and moves the point by the exponent. */
function plain([, sign, grouped, fraction = "", exponent = "0"]: readonly string[]): string {
  const whole = grouped.replace(/\D/g, "");
  const point = whole.length + Number(exponent);
  const digits = "0".repeat(Math.max(0, -point)) + (whole + fraction).padEnd(point, "0");
  const [before, after] = [digits.slice(0, Math.max(0, point)), digits.slice(Math.max(0, point))];
  return `${sign && sign !== "+" ? "-" : ""}${before || "0"}${after && "."}${after}`;
}
