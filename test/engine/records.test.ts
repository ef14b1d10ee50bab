import { readdirSync, readFileSync, truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { InputError } from "../../src/core/errors.js";
import { Checkpoint } from "../../src/engine/checkpoint.js";
import { findShards, openShards, shardOf, writeShard } from "../../src/engine/shards.js";
import { inLanes } from "../../src/engine/work.js";
import { scratch } from "../support/cli.js";

const WORDS = {
  name: "words",
  mismatch: (found, expected) => (found === expected ? undefined : `it is ${found}`),
};
const bytes = (text) => new TextEncoder().encode(text);
const records = ["", "a", "bb", "ünï", "x".repeat(300), "last"].map((text, i) => ({
  key: `ké${i}`,
  body: bytes(text),
}));
const keys = records.map(({ key }) => key);
const contentOf = (store) => [...store.keys()].sort().map((key) => ({ key, body: store.get(key) }));
const onlyFile = (folder) => join(folder, readdirSync(folder)[0]);

/** Opens the folder's checkpoint for the time of `use`, and returns what it then holds and what it warned of. */
function attempt(folder, scope = {}, use = () => {}, kind = WORDS) {
  const warnings = [];
  const checkpoint = new Checkpoint(folder, kind, scope, (message) => warnings.push(message));
  use(checkpoint);
  const held = contentOf(checkpoint);
  checkpoint.close();
  return { held, warnings };
}

function saved(some = records, scope = {}) {
  const folder = scratch();
  attempt(folder, scope, (checkpoint) => checkpoint.add(some));
  return folder;
}

async function shardFile(index, count, plan = "plan", kind = WORDS) {
  const [shard, folder] = [{ index, count }, scratch()];
  const checkpoint = new Checkpoint(saved(), WORDS, {}, () => {});
  const [file] = await writeShard(folder, kind, { plan, shard }, checkpoint, shardOf(keys, shard));
  checkpoint.close();
  return file;
}

test("records of any length outlast an attempt, and the latest of a key wins", () => {
  const folder = saved();
  // Past nine attempts, the order of the names is no longer that of their numbers.
  for (let i = 2; i <= 12; i++)
    attempt(folder, {}, (checkpoint) => checkpoint.add([{ key: keys[0], body: bytes(`${i}`) }]));
  expect(attempt(folder)).toEqual({
    held: [{ key: keys[0], body: bytes("12") }, ...records.slice(1)],
    warnings: [],
  });
});

test("records longer than a piece of the file are read, even after damage", () => {
  const long = keys.slice(0, 3).map((key, i) => ({ key, body: bytes(`${i}`.repeat(1_500_000)) }));
  const file = onlyFile(saved(long));
  writeFileSync(file, readFileSync(file).fill(9, 1000, 1001));
  const { held } = attempt(join(file, ".."));
  expect(held.map(({ key, body }, i) => [key, Buffer.compare(body, long[i + 1].body)])).toEqual([
    [keys[1], 0],
    [keys[2], 0],
  ]);
});

test("a torn record costs only itself, with a warning", () => {
  const folder = saved();
  truncateSync(onlyFile(folder), readFileSync(onlyFile(folder)).length - 1);
  expect(attempt(folder)).toEqual({
    held: records.slice(0, -1),
    warnings: [expect.stringMatching(/torn or damaged/)],
  });
});

test("another plan or kind neither uses nor discards a checkpoint, but its own does both", () => {
  const folder = saved(records, { plan: "old" });
  const discard = (checkpoint) => checkpoint.discard();
  expect(attempt(folder, { plan: "new" })).toEqual({
    held: [],
    warnings: [expect.stringMatching(/\(it is old\); it is not used/)],
  });
  attempt(folder, { plan: "new" }, discard);
  expect(attempt(folder, {}, discard, { name: "other" }).warnings).toEqual([
    expect.stringMatching(/made by `words`/),
  ]);
  expect(attempt(folder, { plan: "old" }).held).toEqual(records);
  expect(attempt(folder, { plan: "old" }, discard).held).toEqual([]);
  expect(readdirSync(folder)).toEqual([]);
});

test("a discard takes a file with a damaged header, and leaves one of a later format", () => {
  const folder = scratch({
    "checkpoint-1-a.all.part": "",
    "checkpoint-2-b.all.part": "ensemble-bpp scores 3 2 0\n{}",
  });
  const { warnings } = attempt(folder, {}, (checkpoint) => checkpoint.discard());
  expect(warnings).toEqual([expect.stringMatching(/damaged/), expect.stringMatching(/version 3.*upgrade/)]);
  expect(readdirSync(folder)).toEqual(["checkpoint-2-b.all.part"]);
});

test("only the tasks that are not done are performed", async () => {
  const checkpoint = new Checkpoint(saved(records.slice(0, 4)), WORDS, {}, () => {});
  const [performed, shown] = [[], []];
  const perform = async ({ key }) => {
    performed.push(key);
    return records[keys.indexOf(key)].body;
  };
  const tasks = keys.map((key) => ({ key, name: key }));
  await checkpoint.complete(tasks, inLanes(2, perform), {
    progress: (done, total) => shown.push(`${done}/${total}`),
  });
  expect({ performed, shown }).toEqual({ performed: keys.slice(4), shown: ["4/6", "5/6", "6/6"] });
  expect(contentOf(checkpoint)).toEqual(records);
  checkpoint.close();
});

test("items are dealt out to shards in turn", () => {
  expect([1, 2, 3].map((index) => shardOf([..."abcdefg"], { index, count: 3 }).join(""))).toEqual([
    "adg",
    "be",
    "cf",
  ]);
});

test("shards join in any order", async () => {
  const { kind, files } = findShards([await shardFile(2, 2), await shardFile(1, 2)]);
  const shards = openShards(files, WORDS);
  expect([kind, shards.files, contentOf(shards.store)]).toEqual(["words", files.toReversed(), records]);
  shards.store.close();
});

async function cutShort(length) {
  const file = await shardFile(2, 2);
  truncateSync(file, readFileSync(file).length - length);
  return file;
}

test.for([
  ["a missing shard", () => [], /missing shard 2\/2/],
  ["a repeated shard", () => [shardFile(2, 2), shardFile(1, 2)], /shard 1\/2 is repeated/],
  ["another plan", () => [shardFile(2, 2, "other")], /does not match .*: it is other/],
  [
    "another kind",
    () => [shardFile(2, 2, "plan", { name: "run" })],
    /a shard of `run` among those of `words`/,
  ],
  ["another number of shards", () => [shardFile(2, 3)], /its number of shards is 3, not 2/],
  ["a torn shard", () => [cutShort(1)], /cut short or damaged.*--shard 2\/2/],
  ["a shard that lacks a whole record", () => [cutShort(16 + 4 + 4)], /cut short or damaged/],
  [
    "a checkpoint",
    () => [onlyFile(saved(records, { shard: { index: 2, count: 2 } }))],
    /a checkpoint, not a shard/,
  ],
])("refuses %s", async ([, rest, cause]) => {
  const files = await Promise.all([shardFile(1, 2), ...rest()]);
  expect(() => openShards(files, WORDS)).toThrow(cause);
});

/** Overwrites, cuts, pads and repeats parts of the file, and runs the check on each result. */
function mutate(file, check) {
  const original = readFileSync(file);
  const place = fc.oneof(fc.nat(40), fc.nat(original.length));
  const filling = fc.oneof(
    fc.uint8Array({ maxLength: 4 }),
    fc.constantFrom("0", "999999", "\n", "\0".repeat(30)).map((text) => Buffer.from(text)),
    fc.tuple(place, place).map(([from, to]) => original.subarray(from, to)),
  );
  const cut = fc.constantFrom(0, 1, 4, 30, original.length);
  const property = fc.property(fc.array(fc.tuple(place, cut, filling), { maxLength: 3 }), (edits) => {
    const edit = (bytes, [at, length, put]) =>
      Buffer.concat([bytes.subarray(0, at), put, bytes.subarray(at + length)]);
    writeFileSync(file, edits.reduce(edit, original));
    check();
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
}

test("a mutated checkpoint gives true records or none", () => {
  const [folder, counts] = [saved(), new Set()];
  mutate(onlyFile(folder), () => {
    const { held } = attempt(folder);
    counts.add(held.length);
    expect(held).toEqual(records.filter(({ key }) => held.some((record) => record.key === key)));
  });
  expect(counts.size).toBe(records.length + 1);
});

test("a mutated shard gives all its true records or an input error", async () => {
  const [file, outcomes] = [await shardFile(1, 1), new Set()];
  mutate(file, () => {
    try {
      const { store } = openShards([file], WORDS);
      expect(contentOf(store)).toEqual(records);
      store.close();
      outcomes.add("read");
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      outcomes.add("refused");
    }
  });
  expect(outcomes).toEqual(new Set(["read", "refused"]));
});

test("records can be read in any order, between additions and after a discard", () => {
  const many = Array.from({ length: 300 }, (_, i) => ({ key: `${i}`, body: bytes(`${i}`.repeat(i % 40)) }));
  attempt(scratch(), {}, (checkpoint) => {
    for (const record of many) {
      checkpoint.add([record]);
      expect(checkpoint.get(record.key)).toEqual(record.body);
    }
    for (const { key, body } of [...many.toReversed(), ...many, many[1]])
      expect(checkpoint.get(key)).toEqual(body);
    checkpoint.discard();
    checkpoint.add(many.toReversed());
    expect(checkpoint.get("299")).toEqual(many[299].body);
  });
});
