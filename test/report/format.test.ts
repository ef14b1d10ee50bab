import fc from "fast-check";
import { expect, test } from "vitest";
import { shortLabels } from "../../src/report/format.js";
import { renderSvg } from "../../src/report/render.js";

test("labels fit, differ, and leave short names alone", () => {
  const piece = fc.constantFrom("a".repeat(20), "a", "b", "…", "😀", " #1");
  const names = fc.uniqueArray(
    fc.array(piece, { minLength: 1 }).map((pieces) => pieces.join("")),
    { maxLength: 30 },
  );
  const holds = (all, width) => {
    const labels = all.map(shortLabels(all, width));
    expect(new Set(labels).size).toBe(all.length);
    labels.forEach((label, at) => {
      expect([...label].length).toBeLessThanOrEqual(width);
      if ([...all[at]].length <= width) expect(label).toBe(all[at]);
    });
  };
  fc.assert(fc.property(names, fc.integer({ min: 10, max: 40 }), holds), { seed: 1, numRuns: 200 });
});

test("a label shows where its name differs from the others", () => {
  const names = ["luby", "geom"].map(
    (policy) => `solver ${"x".repeat(90)} --restarts=${policy} ${"y".repeat(90)}`,
  );
  expect(names.map(shortLabels(names))).toEqual([
    expect.stringMatching(/^solver.*=luby/),
    expect.stringMatching(/^solver.*=geom/),
  ]);
});

test("a long name gives a figure no more margin than its cut label needs", async () => {
  const encoding = { y: { field: "name", type: "nominal" }, x: { field: "value", type: "quantitative" } };
  const spec = { data: { values: [{ name: "n".repeat(200), value: 1 }] }, mark: "bar", encoding };
  const svg = await renderSvg(spec, "Title", []);
  expect(svg).toContain("n…");
  expect(Number(/ width="(\d+)/.exec(svg)[1])).toBeLessThan(800);
});
