import { parse } from "csv-parse/sync";
import { stringify } from "csv-stringify/sync";
import fc from "fast-check";
import { expect, test } from "vitest";
import { csvLines } from "../../src/io/csv.js";
import { readDelimited } from "../../src/rows/delimited.js";
import { unescapeName } from "../../src/rows/names.js";
import { splitRows } from "../../src/rows/split.js";
import { survivesMutations } from "../support/mutate.js";

function read(text) {
  const { header, rows } = readDelimited(text, "f");
  return [header, ...rows].map(({ line, cells }) => `${line}:${cells.join("|")}`).join(" ");
}

test.each([
  ["commas", "n,a\np,1\n", "1:n|a 2:p|1"],
  ["semicolons and decimal commas", "n;a\np;1,5\nq;2,5", "1:n|a 2:p|1,5 3:q|2,5"],
  ["tabs and thousands commas", "n\ta\np\t1,234,567", "1:n|a 2:p|1,234,567"],
  ["semicolons inside a text column", "n,a,tags\np,1,x;y;z\nq,2,x;y;z", "1:n|a|tags 2:p|1|x;y;z 3:q|2|x;y;z"],
  ["two columns of whole numbers", "size,qty\n100,2\n50,3", "1:size|qty 2:100|2 3:50|3"],
  ["one column with decimal commas", "size\n12,5\n7", "1:size 2:12,5 3:7"],
  ["a title with a comma", "Cut list, week 12\n\nn;a\np;1,5", "3:n|a 4:p|1,5"],
  ["a title as wide as the table", "Cut list, week 12\n\nn,a\np,1", "3:n|a 4:p|1"],
  ["a title padded by a spreadsheet", "Times,,\n,,\nn,a,b\np,1,2", "3:n|a|b 4:p|1|2"],
  ["Excel's separator line", "sep=;\nn;a\np;1", "2:n|a 3:p|1"],
  ["blank lines and stray spaces", '\n n , a ,\n \n "p" , 1 ,\n,,\n', "2:n|a 4:p|1"],
  ["a short row", "n,a,b\np,1\nq,1,2", "1:n|a|b 2:p|1| 3:q|1|2"],
  ["a line break in a cell", 'n,a\n"p\nq",1\nr,2', "1:n|a 2:p\nq|1 4:r|2"],
  [
    "commas below a title with a number",
    "Order 12\n\nLength (mm),Qty\n500,2\n300,4",
    "3:Length (mm)|Qty 4:500|2 5:300|4",
  ],
  [
    "commas after names that end in numbers",
    "Order 12\nPart name,Qty\nrail 1,2\nrail 2,4",
    "2:Part name|Qty 3:rail 1|2 4:rail 2|4",
  ],
  ["commas with no header", "rail 1,2\nrail 2,4", "1:1|2 1:rail 1|2 2:rail 2|4"],
  ["one column below a title with a number", "Order 12\n\nLength\n500\n300", "3:Length 4:500 5:300"],
  ["spaces with no header", "p 1 2\nq 3 4", "1:1|2|3 1:p|1|2 2:q|3|4"],
  ["pipes", "n|a\np|1,5", "1:n|a 2:p|1,5"],
  ["spaces", "n a b\np 1 2\nq 3 4", "1:n|a|b 2:p|1|2 3:q|3|4"],
  ["spaces and decimal commas", "n a b\np 1,5 2,5\nq 3,5 4", "1:n|a|b 2:p|1,5|2,5 3:q|3,5|4"],
  ["spaces below a title with a comma", "Times, May\n\nn a b\np 1 2\nq 3 4", "3:n|a|b 4:p|1|2 5:q|3|4"],
  ["spaces around ±", "n a b\np 1 ± 2 3 ± 4", "1:n|a|b 2:p|1 ± 2|3 ± 4"],
  [
    "spaces in names among commas",
    "n,a\nboard 12 x 6,1\nboard 10 x 5,2",
    "1:n|a 2:board 12 x 6|1 3:board 10 x 5|2",
  ],
  [
    "lined-up columns",
    "data set  my a   b\n--------  ----  --\nbig p        1   2\nq            3   4",
    "1:data set|my a|b 3:big p|1|2 4:q|3|4",
  ],
  ["a header in a comment", "# made today\n# n a b\np 1 2\n# more\nq 3 4", "2:n|a|b 3:p|1|2 5:q|3|4"],
  ["comments as wide as the table", "# made today, by me\n# seed, 1\nn,a\np,1\n# end", "3:n|a 4:p|1"],
  ["one column with units", "Length (mm)\n1150 mm\n35 1/2", "1:Length (mm) 2:1150 mm 3:35 1/2"],
  ["R's short header", '"a" "b"\n"p q" 1 2\n"r" 3 4', "1:|a|b 2:p q|1|2 3:r|3|4"],
  ["R's short header among commas", '"a","b"\n"p",1,2\n"r",3,4', "1:|a|b 2:p|1|2 3:r|3|4"],
  ["no header", "a,5,2\nb,4,1", "1:1|2|3 1:a|5|2 2:b|4|1"],
  [
    "a first row of words that is data",
    "n,a,b\np,timeout,memout\nq,1,2",
    "1:n|a|b 2:p|timeout|memout 3:q|1|2",
  ],
  ["inches", 'n,a\n2" pipe,1', '1:n|a 2:2" pipe|1'],
])("reads %s", (_, text, expected) => {
  expect(read(text)).toBe(expected);
});

test.each([
  ["an empty file", " \n", "f: the file is empty"],
  ["a header that lacks its last name", "instance;a\np;1;2\nq;3;4", "f, line 2: 3 cells"],
  ["an open quote", 'n,a\n"p,1\nq,2', "f, line 2: a quote is never closed"],
  [
    "bare decimal commas among commas",
    "n,a\np,1,5\nq,2,5",
    "f, line 2: 3 cells, but the header on line 1 has 2",
  ],
])("refuses %s", (_, text, message) => {
  expect(() => read(text)).toThrow(message);
});

test.each([
  [
    "BenchExec",
    "tool\tx\tx\ty\ty\nrun set\t0\t0\t1\t1\ndir/\tstatus\tt\tstatus\tt\np\ttrue\t1\tfalse\t2",
    ["tool|x|x|y|y", "run set|0|0|1|1", "dir/|status|t|status|t"],
  ],
  ["pandas", ",t,t,m,m\nsolver,x,y,x,y\ninstance,,,,\np,1,2,3,4", ["|t|t|m|m", "instance|x|y|x|y"]],
  [
    "merged cells",
    "set,x,,y,\n,mean,sd,mean,sd\np,1,2,3,4\nq,1,2,3,4",
    ["set|x|x|y|y", "set|mean|sd|mean|sd"],
  ],
])("reads the header rows of %s", (_, text, expected) => {
  const { upperHeader, header, rows } = readDelimited(text, "f");
  expect([...upperHeader, header.cells].map((cells) => cells.join("|"))).toEqual(expected);
  expect([...rows][0].cells[0]).toBe("p");
});

test("finds a header below settings by its words", () => {
  const isHeader = (cells) => cells.includes("Length");
  const { preamble, header } = readDelimited("Kerf,3\nStock,6000\nLength,Qty\n5,2", "f", { isHeader });
  expect([preamble.length, header.line]).toEqual([2, 3]);
});

test("survives mutations among spaces", () =>
  survivesMutations('"a" "b"\n"p q" 1.5 2\nr 3 4\n', (bytes) => read(bytes.toString())));

test("splits as csv-parse does, wherever the pieces end", () => {
  const cell = fc.string({ unit: fc.constantFrom(...'a1 ,;\t\n"'), maxLength: 5 });
  const table = fc.array(fc.array(cell, { maxLength: 4 }), { maxLength: 5 });
  const agrees = (rows, delimiter, quoted) => {
    const text = stringify(
      rows.map((row) => [...row, "end"]),
      { delimiter, quoted },
    );
    const expected = parse(text, { delimiter, relax_column_count: true }).map((row) =>
      row.map((c) => c.trim()),
    );
    for (const pieces of [[text], text.split(/(?<=\n)/)]) {
      expect([...splitRows(pieces, delimiter, "f")].map((row) => row.cells)).toEqual(expected);
    }
  };
  fc.assert(fc.property(table, fc.constantFrom(",", ";", "\t"), fc.boolean(), agrees), {
    seed: 1,
    numRuns: 500,
  });
});

test("gives back the names that our writer escaped", () => {
  const names = ["=Side", "-O3", "+x", "@home", "＝wide", "'tis", "plain"];
  expect(readDelimited(csvLines([names]), "f").header.cells.map(unescapeName)).toEqual(names);
});

test("survives mutations", () =>
  survivesMutations('Title\n\nn,a,b\n"p, q",1.5,2\nr,3,4\n', (bytes) => read(bytes.toString())));
