import { readdirSync, readFileSync } from "node:fs";
import { dirname, join, relative, sep } from "node:path";
import { expect, test } from "vitest";
import { packageFile } from "../src/core/package.js";

/** A folder imports only from itself and those before it. */
const LAYERS = [
  "core",
  "io",
  "rows",
  "columns",
  "instances",
  "formulas",
  "packing",
  "matrix",
  "engine",
  "evaluation",
  "runs",
  "ensembles",
  "experiments",
  "evolution",
  "report",
  "cli",
];

const SOURCE = packageFile("src");
const layerOf = (path) => relative(SOURCE, path).split(sep)[0];

const files = readdirSync(SOURCE, { recursive: true })
  .filter((name) => name.endsWith(".ts"))
  .map((name) => {
    const path = join(SOURCE, name);
    const text = readFileSync(path, "utf8");
    const imports = Array.from(
      text.matchAll(/(?:^(?:import|export|}).* from |import\()"([^"]+)"/gm),
      ([, target]) => target,
    );
    const targets = imports
      .filter((target) => target.startsWith("."))
      .map((target) => join(dirname(path), target.replace(/(\.js)?$/, ".ts")));
    return { name, path, layer: layerOf(path), text, imports, targets, layers: targets.map(layerOf) };
  });

const namesOf = (isAtFault) => files.filter(isAtFault).map(({ name }) => name);

test("imports run one way", () => {
  const order = [...LAYERS.slice(0, -1), "index.ts", "cli"];
  const looksAhead = ({ layer, layers }) =>
    layers.some((other) => order.indexOf(other) > order.indexOf(layer));
  expect(namesOf(({ layer }) => !order.includes(layer))).toEqual([]);
  expect(namesOf(looksAhead)).toEqual([]);
});

test("no files import each other in a circle, not even for types", () => {
  // Files whose imports are all gone are taken away in turn. What is left is on a circle, or leads to one.
  const left = new Map(files.map((file) => [file.path, file]));
  for (let before = Infinity; left.size < before; ) {
    before = left.size;
    for (const { path, targets } of left.values()) {
      if (!targets.some((target) => left.has(target))) left.delete(path);
    }
  }
  expect(namesOf(({ path }) => left.has(path))).toEqual([]);
});

test.each(["rows", "matrix", "engine", "runs", "ensembles"])("%s knows nothing of bins", (folder) => {
  const knowsBins = ({ layers }) =>
    layers.some((layer) => ["instances", "packing", "evaluation"].includes(layer));
  expect(namesOf((file) => file.layer === folder && knowsBins(file))).toEqual([]);
});

test("the search of evolve knows nothing of bins", () => {
  const search = files.filter(({ name }) => /^evolution.(search|selection|breeding)/.test(name));
  expect(search).toHaveLength(3);
  const knowsBins = /^(instances|packing|evaluation|formulas.(packer|terms)|evolution.(scoring|evolve))/;
  const imported = search.flatMap(({ targets }) => targets.map((target) => relative(SOURCE, target)));
  expect(imported.filter((name) => knowsBins.test(name))).toEqual([]);
});

test("the engine starts no programs, and only it starts threads", () => {
  expect(
    namesOf(({ layer, imports }) => layer === "engine" && imports.includes("node:child_process")),
  ).toEqual([]);
  expect(namesOf(({ layer, text }) => layer !== "engine" && text.includes("new Worker("))).toEqual([]);
});

test("only the command line prints or exits", () => {
  const printsOrExits = /\bconsole\.|\bprocess\.(exit|stdout|stderr)/;
  expect(namesOf(({ layer, text }) => layer !== "cli" && printsOrExits.test(text))).toEqual([]);
});

test("the dependencies are the packages that the source imports", () => {
  const { dependencies, peerDependencies } = JSON.parse(readFileSync(packageFile("package.json"), "utf8"));
  const imported = files
    .flatMap(({ imports }) => imports)
    .filter((target) => !/^(\.|node:)/.test(target))
    .map((target) => /^(@[^/]+\/)?[^/]+/.exec(target)[0]);
  const bundled = ["vega", "vega-lite"];
  const declared = [...Object.keys({ ...dependencies, ...peerDependencies }), ...bundled];
  expect([...new Set(imported)].sort()).toEqual(declared.sort());
});
