// How long tables take to load, in how much memory, and what our own splitting of CSV gains over the library's.
import { statSync } from "node:fs";
import { writeFile } from "node:fs/promises";
import { randomStream } from "../dist/core/random.js";
import { median, node, round, scratch } from "./measure.js";

const random = randomStream(1, "tables");
const names = (word, count) => Array.from({ length: count }, (_, index) => `${word}_${index}`);

/** Values of full precision, none repeated: the most work that a cell can be. */
function* wide(algorithms, instances, space = "") {
  yield `instance,${algorithms}\n`;
  for (const instance of instances) yield `${space}"${instance}",${algorithms.map(random)}\n`;
}

/** A space before a quoted name keeps a row from the shortcut for plain numbers. */
const wideWithoutShortcut = (algorithms, instances) => wide(algorithms, instances, " ");

function* long(algorithms, instances) {
  yield "instance,algorithm,value\n";
  for (const instance of instances)
    yield algorithms.map((name) => `${instance},${name},${random()}\n`).join("");
}

function* npy(algorithms, instances) {
  const fields = `{'descr': '<f8', 'fortran_order': False, 'shape': (${instances.length}, ${algorithms.length}), }`;
  yield Buffer.from(`${`\x93NUMPY\x01\x00\x76\x00${fields}`.padEnd(127)}\n`, "latin1");
  const row = Buffer.from(Float64Array.from(algorithms, random).buffer);
  for (const _ of instances) yield row;
}

const TABLES = [
  ["wide", wide, 729, 1370],
  ["wide, no shortcut", wideWithoutShortcut, 729, 1370],
  ["long", long, 729, 1370],
  ["wide", wide, 1000, 10_000],
  ["npy", npy, 59_049, 1370],
];

const OURS = `
  const { readTable } = await import("${new URL("../dist/matrix/read.js", import.meta.url)}");
  await readTable(process.argv[1], { minimise: true });`;

/** The library only splits the text and converts the numbers. It finds no roles and takes no hash. */
const LIBRARY = `
  const { parse } = await import("${import.meta.resolve("csv-parse/sync")}");
  const { readFileSync } = await import("node:fs");
  parse(readFileSync(process.argv[1]), { ltrim: true, on_record: (cells) => Float64Array.from(cells) });`;

const results = {};
for (const [name, write, algorithms, instances] of TABLES) {
  const file = scratch("table");
  await writeFile(file, write(names("algorithm", algorithms), names("instance", instances)));
  const load = (script) => median(3, () => node(["--input-type=module", "-e", script, file]));
  const { seconds, megabytes } = load(OURS);
  results[`${name} ${algorithms} × ${instances}`] = {
    "file (MB)": Math.round(statSync(file).size / 1e6),
    "time (s)": round(seconds),
    "peak memory (MB)": megabytes,
    ...(algorithms === 729 && { "times as fast as csv-parse": round(load(LIBRARY).seconds / seconds, 1) }),
  };
}
console.table(results);
