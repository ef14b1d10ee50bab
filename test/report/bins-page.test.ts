import { execFileSync, spawnSync } from "node:child_process";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { stringify } from "csv-stringify/sync";
import { expect, test } from "vitest";
import { randomIndex, randomStream } from "../../src/core/random.js";
import { openPage } from "../support/browser.js";
import { run, scratch } from "../support/cli.js";

const [LENGTH, KERF] = [6000, 4];
const ODD_NAMES = ['<img src=x onerror="alert(1)">', "</svg></table>&amp;", "מדף עליון", "x".repeat(200)];

/** Rows of name, material, length and quantity. */
function order(parts) {
  const random = randomStream(1, "order");
  return Array.from({ length: parts }, (_, at) => [
    ODD_NAMES[at] ?? `Part ${at}`,
    ["oak", "steel"][at % 2],
    60 + randomIndex(random, 3000),
    1 + randomIndex(random, 4),
  ]);
}

async function planOf(rows, context) {
  const cwd = scratch({ "order.csv": stringify([["Part", "Material", "Length (mm)", "Quantity"], ...rows]) });
  const flags = `--capacity ${LENGTH} --kerf ${KERF} --group-by Material --effort 0 --html plan.html --json`;
  const { packings, files } = JSON.parse(
    (await run(["pack", "order.csv", ...flags.split(" ")], { cwd })).stdout,
  );
  return { packings, ...(await openPage(context, pathToFileURL(join(cwd, files[0])).href)) };
}

test.for([5, 500])("the page for %i parts holds the whole order, as text", async (parts, context) => {
  const rows = order(parts);
  const { packings, page, requests, complaints } = await planOf(rows, context);
  expect([requests.length, complaints, await page.locator("img, script").count()]).toEqual([1, [], 0]);

  const sections = await page.$$eval("section", (all) => {
    const texts = (elements) => Array.from(elements, ({ textContent }) => textContent);
    return all.map((section) => ({
      patterns: Array.from(section.querySelectorAll(".patterns tbody tr"), (row) => ({
        bars: Number.parseInt(row.cells[1].textContent, 10),
        pieces: Array.from(row.querySelectorAll("li"), (piece) => texts(piece.children)),
        offcut: Number(row.cells[3].textContent),
      })),
      checklist: Array.from(section.querySelectorAll(".parts tbody tr"), (row) => texts(row.cells)),
    }));
  });
  expect(sections).toHaveLength(2);
  for (const [at, { patterns, checklist }] of sections.entries()) {
    const wanted = rows.filter((row) => row[1] === packings[at].group.Material);
    const cut = new Map();
    for (const { bars, pieces, offcut } of patterns) {
      let left = LENGTH;
      for (const [times, length, name] of pieces) {
        const count = Number.parseInt(times, 10);
        left -= count * (Number(length) + KERF);
        cut.set(`${name} ${length}`, (cut.get(`${name} ${length}`) ?? 0) + bars * count);
      }
      expect(left).toBeGreaterThanOrEqual(-KERF);
      expect(offcut).toBe(Math.max(left, 0));
    }
    expect(cut).toEqual(new Map(wanted.map(([name, , length, quantity]) => [`${name} ${length}`, quantity])));
    expect(patterns.reduce((sum, { bars }) => sum + bars, 0)).toBe(packings[at].bins.length);
    expect(Number(checklist.pop()[1])).toBe(wanted.reduce((sum, row) => sum + row[3], 0));
    expect(checklist.map((cells) => cells.slice(0, 3))).toEqual(
      wanted.map(([name, , length, quantity]) => [name, `${length}`, `${quantity}`]),
    );
  }

  for (const [media, width] of [
    ["screen", 375],
    ["screen", 1280],
    ["print", 670],
  ]) {
    await page.emulateMedia({ media });
    await page.setViewportSize({ width, height: 800 });
    expect(await page.$eval("html", (html) => html.scrollWidth - html.clientWidth), `at ${width}`).toBe(0);
  }
});

test("no pattern is split across pages of A4 or Letter", async (context) => {
  context.skip(spawnSync("pdftotext", ["-v"]).error !== undefined, "install pdftotext, from poppler-utils");
  const { page } = await planOf(order(150), context);
  // The first and last piece of each pattern get marks that take no room, and can be found in the PDF.
  const count = await page.$$eval(".patterns tbody tr", (rows) => {
    for (const [at, row] of rows.entries()) {
      const mark = (edge) => `<i style="position: absolute; font-size: 4px">${edge}${at}z</i>`;
      row.cells[0].insertAdjacentHTML("afterbegin", mark("top"));
      row.querySelector("li:last-child").insertAdjacentHTML("beforeend", mark("end"));
    }
    return rows.length;
  });
  for (const format of ["A4", "Letter"]) {
    const text = execFileSync("pdftotext", ["-raw", "-", "-"], {
      input: await page.pdf({ format }),
      encoding: "utf8",
    });
    const marks = (edge) =>
      text.split("\f").map((sheet) => sheet.match(new RegExp(`(?<=${edge})\\d+(?=z)`, "g"))?.sort() ?? []);
    expect(marks("top").flat()).toHaveLength(count);
    expect(marks("top").filter(({ length }) => length > 0).length).toBeGreaterThan(4);
    expect(marks("end")).toEqual(marks("top"));
  }
});
