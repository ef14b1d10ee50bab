import { InputError } from "../core/errors.js";
import { checkLimit, LIMITS } from "../core/limits.js";
import type { Row, Shortcut } from "./sheet.js";

/**
 * Splits CSV text, in pieces that end at line ends, into rows. Empty cells at the end of a row are dropped, and
 * so are empty rows. This is several times faster than csv-parse, against which the tests hold it.
 */
export function* splitRows(
  pieces: Iterable<string>,
  delimiter: string,
  file: string,
  shortcut?: Shortcut,
): Generator<Row> {
  let line = 0;
  let cells: string[] = [];
  let first = 0;
  /** The text so far of a quoted cell that is not yet closed. */
  let quoted: string | undefined;

  for (const piece of pieces) {
    for (let start = 0; start < piece.length; ) {
      // The lines of a quoted cell are taken together, since millions of little strings would fill the memory.
      const from = quoted === undefined ? start : Math.min(indexOrEnd(piece, '"', start), piece.length - 1);
      const end = indexOrEnd(piece, "\n", from);
      const text = piece.slice(start, end);
      start = end + 1;
      line += quoted === undefined ? 1 : text.split("\n").length;
      if (quoted === undefined && shortcut?.(text, line)) continue;
      if (quoted === undefined) first = line;
      quoted = splitLine(text, delimiter, cells, quoted);
      if (cells.length > LIMITS["cells in a row"])
        checkLimit("cells in a row", cells.length, { file, line: first });
      if (quoted !== undefined) {
        checkLimit("characters in a cell", quoted.length, { file, line: first });
        continue;
      }
      while (cells.length > 0 && cells[cells.length - 1] === "") cells.pop();
      if (cells.length > 0) yield { line: first, cells };
      cells = [];
    }
  }
  if (quoted !== undefined) throw new InputError("a quote is never closed", { file, line: first });
}

/** Adds a line's cells to `cells`. A quoted cell that spans lines comes in as `quoted` and goes out as the result. */
function splitLine(text: string, delimiter: string, cells: string[], quoted?: string): string | undefined {
  for (let at = 0; at <= text.length && cells.length <= LIMITS["cells in a row"]; ) {
    if (quoted === undefined) {
      const end = indexOrEnd(text, delimiter, at);
      const cell = text.slice(at, end).trim();
      if (cell[0] !== '"') {
        cells.push(cell);
        at = end + 1;
        continue;
      }
      at = text.indexOf('"', at) + 1;
      quoted = "";
    }
    let close = text.indexOf('"', at);
    while (close >= 0 && text[close + 1] === '"') close = text.indexOf('"', close + 2);
    quoted += text.slice(at, close < 0 ? undefined : close).replaceAll('""', '"');
    if (close < 0) return `${quoted}\n`;
    const end = indexOrEnd(text, delimiter, close);
    cells.push((quoted + text.slice(close + 1, end)).trim());
    quoted = undefined;
    at = end + 1;
  }
  return undefined;
}

function indexOrEnd(text: string, sought: string, from: number): number {
  const index = text.indexOf(sought, from);
  return index < 0 ? text.length : index;
}
