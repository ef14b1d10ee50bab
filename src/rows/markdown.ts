import type { Place } from "../core/errors.js";
import { checkLimit, LIMITS } from "../core/limits.js";
import { looksNumeric } from "./amounts.js";
import { findHeader, sheetBelow } from "./header.js";
import { type FilePart, type Row, trimmedRow } from "./sheet.js";

/** The line below a header, or a border as database shells and Org mode draw it. */
const isRule = (text: string): boolean => /^[\s|:+=-]+$/.test(text) && /[-=]/.test(text) && /[|+]/.test(text);

/** The tables of a Markdown document, each with the headings that it stands under. */
export function readMarkdown(text: string, file: string): FilePart[] {
  const tables: { headings: string[]; caption: string; rows: Row[]; ruleAfter?: number }[] = [];
  let headings: string[] = [];
  let caption = "";
  let table: (typeof tables)[number] | undefined;
  for (const [index, line] of text.split("\n").entries()) {
    if (!line.includes("|") && !isRule(line)) {
      table = undefined;
      const [, marks, title] = /^(#{1,6})\s(.*)/.exec(line) ?? [];
      if (marks)
        headings = [
          ...Array.from({ length: marks.length - 1 }, (_, at) => headings[at] ?? ""),
          plainText(title),
        ];
      if (/[\p{L}\d]/u.test(line)) caption = marks ? "" : line;
      continue;
    }
    if (!table) {
      table = { headings, caption, rows: [] };
      tables.push(table);
    }
    // A row of dashes further down is a divider, and holds nothing.
    if (!isRule(line)) table.rows.push(...trimmedRow(index + 1, cellsOf(line, { file, line: index + 1 })));
    else if (table.rows.length > 0) table.ruleAfter ??= table.rows.length;
  }

  return tables
    .filter(({ ruleAfter }) => ruleAfter !== undefined)
    .map(({ headings, caption, rows, ruleAfter }) => {
      const raw = { file, form: "Markdown", rowsLeftBy: () => rows } as const;
      // The rule marks the header, so it may be all numbers. Only a second row of headings is left to find.
      const hasOneHeader =
        ruleAfter === 1 && (rows[1]?.cells.length === 1 || rows[1]?.cells.some(looksNumeric));
      return {
        name: headings.at(-1) ?? "",
        titles: [...headings, plainText(caption)],
        read: (options) => (hasOneHeader ? sheetBelow(raw, rows[0]) : findHeader(raw, options)),
      };
    });
}

function cellsOf(line: string, place: Place): string[] {
  const cells = line
    .trim()
    .replace(/^\|/, "")
    .split(/(?<!\\)\|/, LIMITS["cells in a row"] + 1);
  checkLimit("cells in a row", cells.length, place);
  return cells.map(plainText);
}

/** A cell without its links, emphasis, colours, tags, footnotes and escapes. A power stays one, and a subscript is a spread. */
function plainText(cell: string): string {
  return cell
    .replace(/(?<=(?<![\d.,])(?:10|2))<sup>\s*([-+−]?\d+)\s*<\/sup>/gi, "^$1")
    .replace(/(?<=\d\**\s?)<sub>\s*\(?([^<()]*)\)?<\/sub>/gi, "($1)")
    .replace(/!\[[^[\]]*\]\([^()]*\)|`#[\da-f]{6}`|\p{Cc}\[[\d;]*m|\[\^\w+\]|<sup>[^<]*<\/sup>/giu, "")
    .replace(/\[([^[\]]*)\]\([^()]*\)/g, "$1")
    .replace(/<br ?\/?>|&nbsp;/gi, " ")
    .replace(/<\/?(?:a|b|i|u|em|strong|ins|sub|small|span|font|code|mark|div|center)\b[^<>]*>/gi, "")
    .replace(/\$\\pm\$|\\pm|&plusmn;/g, "±")
    .replaceAll("&times;", "×")
    .replace(/\$\$?([^$]{1,200})\$\$?|\\[a-z]+\{.{1,200}\}/g, (all, inner = all) => withoutLatex(inner))
    .replace(/(?<![\w\\*])(\*{1,3}|_{1,3}|`)(?=\S)(.{1,200}?)(?<!\\)\1(?!\w)/g, "$2")
    .replace(/\\([\\`*_|%#[\]])/g, "$1")
    .trim();
}

/** A formula without the commands that only set its font or colour. */
function withoutLatex(formula: string): string {
  return formula
    .replace(/\\[a-z]*color\{[^{}]*\}|\\(?:math|text|bold)[a-z]*|\\(?:underline|bf|bm)\b|[{}]/g, "")
    .replace(/\\[ ,;]/g, " ")
    .replace(/\\(?:times|cdot)/g, "×")
    .replace(/(?<=\d) (?=E[-+]\d)/g, "");
}
