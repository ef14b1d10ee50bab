import { join } from "node:path";
import { Command } from "commander";
import { zipSync } from "fflate";
import { addTableOptions } from "../../src/cli/table-source.js";
import { readTableQuietly } from "../../src/matrix/read.js";
import { scratch } from "./cli.js";

/** Reads a table, and adds its values by algorithm and the warnings given. */
export async function readWithWarnings(path, options = {}) {
  const warnings = [];
  const table = await readTableQuietly(path, { ...options, warn: (message) => warnings.push(message) });
  const count = table.instances.length;
  const entries = table.algorithms.map((name, a) => [
    name,
    [...table.values.slice(a * count, (a + 1) * count)],
  ]);
  return { ...table, columns: Object.fromEntries(entries), warnings: warnings.join("\n") };
}

/** The same for a file with this content. */
export function readContent(content, options = {}) {
  return readWithWarnings(join(scratch({ "t.csv": content }), "t.csv"), options);
}

/** Whether a table keeps the promises of its type. */
export function isSound({ algorithms, instances, values }) {
  const isNamed = (names) => names.length > 0 && new Set(names).size === names.length;
  const isFull = values.length === algorithms.length * instances.length && values.every(Number.isFinite);
  return isNamed(algorithms) && isNamed(instances) && isFull;
}

/** An .npy file with this header and these bytes, laid out as NumPy does it. */
export function npy(descr, shape, values, { fortran = false, version = 1 } = {}) {
  const length = Buffer.alloc(version === 1 ? 2 : 4);
  const fields = `{'descr': '${descr}', 'fortran_order': ${fortran ? "True" : "False"}, 'shape': (${shape}), }`;
  const header = `${fields.padEnd(119 - length.length)}\n`;
  length.writeUInt16LE(header.length);
  const magic = Buffer.from([0x93, ...Buffer.from("NUMPY"), version, 0]);
  return Buffer.concat([
    magic,
    length,
    Buffer.from(header),
    Buffer.from(values.buffer, values.byteOffset, values.byteLength),
  ]);
}

/** The XML of a worksheet with these rows of text and numbers. */
export function worksheet(rows) {
  const cell = (value, column, row) => {
    const place = `r="${String.fromCharCode(65 + column)}${row}"`;
    return typeof value === "number"
      ? `<c ${place}><v>${value}</v></c>`
      : `<c ${place} t="inlineStr"><is><t>${value}</t></is></c>`;
  };
  const lines = rows.map(
    (cells, i) => `<row r="${i + 1}">${cells.map((v, j) => cell(v, j, i + 1)).join("")}</row>`,
  );
  return `<worksheet><sheetData>${lines.join("")}</sheetData></worksheet>`;
}

/** An .xlsx file with these worksheets, by name. */
export function workbook(sheets, styles = "") {
  const type = "http://schemas.openxmlformats.org/officeDocument/2006/relationships/worksheet";
  const each = (write) => Object.keys(sheets).map(write).join("");
  const files = {
    "xl/workbook.xml": `<workbook><sheets>${each((name, i) => `<sheet name="${name}" r:id="r${i}"/>`)}</sheets></workbook>`,
    "xl/_rels/workbook.xml.rels": `<Relationships>${each((_, i) => `<Relationship Id="r${i}" Type="${type}" Target="${i}.xml"/>`)}<Relationship Id="s" Type="/styles" Target="styles.xml"/></Relationships>`,
    "xl/styles.xml": styles,
    "[Content_Types].xml": "<Types/>",
    ...Object.fromEntries(Object.values(sheets).map((xml, i) => [`xl/${i}.xml`, xml])),
  };
  const entries = Object.entries(files).map(([name, text]) => [name, Buffer.from(text)]);
  return Buffer.from(zipSync(Object.fromEntries(entries), { mtime: "2020-01-01" }));
}

/** The library's options for these words of a command line. */
export function optionsOf(args) {
  return addTableOptions(new Command().option("--size <k>")).parse(args, { from: "user" }).opts();
}

/** The best mean of any `size` algorithms, by trying them all. */
export function bestScore({ columns, minimise }, size) {
  const best = minimise ? Math.min : Math.max;
  const lines = Object.values(columns);
  const search = (from, left, sofar) => {
    if (left === 0) return sofar.reduce((sum, value) => sum + value) / sofar.length;
    const firsts = lines.slice(from, lines.length - left + 1);
    return best(
      ...firsts.map((line, i) =>
        search(
          from + i + 1,
          left - 1,
          line.map((value, at) => best(value, sofar?.[at] ?? value)),
        ),
      ),
    );
  };
  return search(0, size);
}
