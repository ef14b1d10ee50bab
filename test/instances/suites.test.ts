import { copyFileSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { generatedSuite } from "../../src/instances/generated.js";
import { PAPER, paperSuite } from "../../src/instances/paper.js";
import { readInstances } from "../../src/instances/read.js";
import { readCsv, scratch } from "../support/cli.js";
import { EXPECTED, realData } from "../support/data.js";

const NAMES = readCsv(EXPECTED, "instances.csv").map((row) => row.instance);
const sum = (values) => values.reduce((total, value) => total + value, 0);
const load = (mirror, more = {}) => paperSuite({ mirror, cache: scratch(), offline: true, ...more });

describe("the paper's suite", () => {
  test("has the 1370 in order of name, with their optima", async (context) => {
    const { instances, sha256 } = await load(realData(context));
    expect(instances.map(({ name }) => name)).toEqual(NAMES);
    expect(sum(instances.map(({ optimum }) => optimum))).toBe(120434);
    expect(sha256).toBe(PAPER.unpacked.sha256);
  });

  test("is the same from its unpacked copy, which is not trusted once changed", async (context) => {
    const [mirror, cache] = [realData(context), scratch()];
    const first = JSON.stringify(await load(mirror, { cache }));
    expect(JSON.stringify(await load(mirror, { cache }))).toBe(first);
    const copy = join(cache, PAPER.unpacked.name);
    writeFileSync(copy, readFileSync(copy, "utf8").replace('"capacity":1000', '"capacity":1001'));
    expect(JSON.stringify(await load(mirror, { cache }))).toBe(first);
  });

  test("loads without the optima, and says so", async (context) => {
    const [mirror, warnings] = [scratch(), []];
    for (const { name } of PAPER.archives) copyFileSync(realData(context, name), join(mirror, name));
    const { instances, sha256 } = await load(mirror, { warn: (message) => warnings.push(message) });
    expect(instances.filter(({ optimum }) => optimum === undefined)).toHaveLength(1370);
    expect(warnings).toEqual([expect.stringContaining("without the optima")]);
    expect(sha256).toBe(PAPER.unpacked.sha256);
  });

  test("agrees with the same instances as their authors published them", async (context) => {
    const others = await readInstances([realData(context, "../formats")]);
    const { instances } = await load(realData(context));
    const problem = ({ capacity, sizes }) => [capacity, sizes.toSorted((a, b) => a - b)];
    const twins = others.filter(({ name }) => name !== "csp");
    expect(twins).toHaveLength(51);
    for (const twin of twins) {
      const original = instances.find(({ name }) => name.endsWith(twin.name.replace("_csp", "")));
      expect(problem(twin), twin.name).toEqual(problem(original));
    }
  });
});

describe("the generated suite", () => {
  const suite = generatedSuite();

  test("has a stand-in for each published instance", () => {
    expect(suite.instances.map(({ name }) => name)).toEqual(NAMES.map((name) => `gen-${name}`));
  });

  test.each([
    [/N1C1W1/, 50, 100, 1, 100],
    [/N4C3W4/, 500, 150, 30, 100],
    [/N4W1B1/, 500, 1000, 264, 396],
    [/N3W4B3/, 200, 1000, 11, 209],
    [/HARD/, 200, 100000, 20000, 35000],
    [/u1000/, 1000, 150, 20, 100],
    [/t501/, 501, 1000, 250, 499],
  ])("draws %s as its family is defined", (pattern, items, capacity, least, most) => {
    const family = suite.instances.filter(({ name }) => pattern.test(name));
    for (const instance of family)
      expect([instance.sizes.length, instance.capacity]).toEqual([items, capacity]);
    const sizes = family.flatMap((instance) => instance.sizes);
    for (const gap of [Math.min(...sizes) - least, most - Math.max(...sizes)]) {
      expect(gap).toBeGreaterThanOrEqual(0);
      expect(gap).toBeLessThan((most - least) / 100);
    }
  });

  test("fills the triplets' bins exactly", () => {
    const triplets = suite.instances.filter(({ optimum }) => optimum);
    expect(triplets).toHaveLength(80);
    for (const { sizes, optimum } of triplets) expect(sum(sizes)).toBe(optimum * 1000);
  });

  test("is fixed, and other seeds give other instances", () => {
    // Stored results name this hash. A change to the draws needs a new format_version.
    expect(suite.sha256).toBe("cfdb24ebf8e5826acbccf2ec1e492af43b4e17eed1b22923e19be2bb35859174");
    expect(generatedSuite(1).sha256).toBe(suite.sha256);
    expect(generatedSuite(2).instances[0].sizes).not.toEqual(suite.instances[0].sizes);
    expect(generatedSuite({ seed: 2 }).sha256).toBe(generatedSuite(2).sha256);
    expect(generatedSuite({ seed: "2", warn() {} }).sha256).toBe(generatedSuite(2).sha256);
  });
});
