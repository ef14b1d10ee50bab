import { expect, test } from "vitest";
import { html } from "../../src/report/html.js";
import { openPage } from "../support/browser.js";

// The test of `reproduce` on the published instances keeps this page the same as a fresh one.
const PAGE = new URL("../../results/paper/report.html", import.meta.url).href;

test("text put into a page stays text", () => {
  expect(html`<p title="${'"'}">${"<b>&"}${[html`<br>`]}</p>`.text).toBe(
    '<p title="&#34;">&#60;b&#62;&#38;<br></p>',
  );
});

test("the report works in Chromium: offline, on a phone and in print", async (context) => {
  const { page, requests, complaints } = await openPage(context, PAGE);
  expect([requests, complaints]).toEqual([[PAGE], []]);
  const headings = await page.locator("h2").allTextContents();
  expect([headings[0], headings.at(-1)]).toEqual(["Verdicts", "Run it again"]);
  expect(await page.locator(".claims tbody tr").count()).toBe(25);

  const overflow = (selector) => page.$eval(selector, (element) => element.scrollWidth - element.clientWidth);
  for (const width of [320, 375, 768, 1280]) {
    await page.setViewportSize({ width, height: 800 });
    expect(await overflow("html"), `at ${width} pixels`).toBe(0);
    const widths = await page.$$eval("figure > svg", (all) =>
      all.map((svg) => svg.getBoundingClientRect().width),
    );
    expect(widths.filter((each) => each > 280)).toHaveLength(9);
  }

  await page.emulateMedia({ media: "print" });
  await page.setViewportSize({ width: 670, height: 1000 }); // A4 less its margins
  expect([await overflow("html"), await overflow(".scroll:has(.blocks)")]).toEqual([0, 0]);
  const pages = (await page.pdf({ format: "A4" })).toString("latin1").match(/\/Type \/Page\b/g);
  expect(pages.length).toBeLessThanOrEqual(8);
});
