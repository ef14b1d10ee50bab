// Nothing is dropped in silence: the rows and columns that are used or reported add up to those of the file.
import fc from "fast-check";
import { expect, test } from "vitest";
import { readList } from "../support/lists.js";
import { outcomeOf } from "../support/questions.js";
import { readContent } from "../support/tables.js";

/** Titles between the rows make a column that the file does not have. */
const own = (names) => names.filter((name) => name !== "section");
const total = (skipped) => skipped.reduce((sum, { rows }) => sum + rows, 0);

/** Files of a few titles, a header, and rows of which some are odd. `rows` counts all but the header and blank lines. */
function files(header, usual, odd) {
  const row = fc.oneof(
    { arbitrary: fc.integer({ min: 1, max: 900 }), weight: 3 },
    fc.constantFrom("", header, ...odd),
  );
  const titles = fc.subarray(["Results of May", "# made by a script"]);
  return fc.tuple(titles, fc.array(row, { minLength: 3, maxLength: 12 })).map(([above, below]) => {
    const rows = [7, 30, ...below].map((each, at) => (typeof each === "number" ? usual(at, each) : each));
    return { text: [...above, header, ...rows].join("\n"), rows: above.length + rows.filter(Boolean).length };
  });
}

/** Checks each file that is not refused, and that most are not. */
async function forEachRead(arbitrary, read, check) {
  const samples = fc.sample(arbitrary, { seed: 1, numRuns: 100 });
  let answered = 0;
  for (const { text, rows } of samples) {
    const outcome = await outcomeOf(read(text));
    if (outcome instanceof Error) continue;
    answered++;
    check(outcome, rows, text);
  }
  expect(answered).toBeGreaterThan(samples.length / 2);
}

test("the rows and columns of a table add up", () => {
  const odd = ["# a comment", "#7,x,1,2", "Total,,9,9", "skip,x,1,2", "gap,x,,2", "Measured on Monday"];
  const tables = files("instance,host,a,b", (at, value) => `p${at},x,${value},${value % 17}.5`, odd);
  const read = (text) => readContent(text, { minimise: true, missing: "drop", average: true });
  return forEachRead(tables, read, ({ readAs, algorithms }, rows, text) => {
    expect(readAs.rows_read + total(readAs.rows_skipped), text).toBe(rows);
    expect(own([...readAs.instance, ...readAs.ignored, ...algorithms]), text).toEqual([
      "instance",
      "host",
      "a",
      "b",
    ]);
  });
});

test("the rows and columns of a list add up", () => {
  const odd = ["# a comment", "#7,450,2,", "Total,9999,3,", "spare,300,0,", "Kerf,3", "Oak,,,"];
  const lists = files("Part,Length,Qty,Notes", (at, value) => `p${at},${value},1,sand`, odd);
  return forEachRead(
    lists,
    (text) => readList(text, { capacity: 6000 }),
    ({ layouts: [{ columns, rows_read, rows_skipped }] }, rows, text) => {
      expect(rows_read + total(rows_skipped), text).toBe(rows);
      expect(own(columns.map(({ name }) => name)), text).toEqual(["Part", "Length", "Qty", "Notes"]);
    },
  );
});
