import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { InputError } from "../../src/core/errors.js";
import { gunzipped, unpack } from "../../src/io/archive.js";
import { rar, tar, zip } from "../support/archives.js";
import { survivesMutations } from "../support/mutate.js";

const FILES = { "a.txt": "2\n10\n3\n4\n", "more/b.txt": "3\n10\n5\n6\n7\n", "empty.txt": "" };
const ARCHIVES = { zip: zip(FILES), rar: rar(FILES), tar: tar(FILES), "tar.gz": gzipSync(tar(FILES)) };

async function contents(archive) {
  const members = await unpack(await gunzipped(archive, "x"), "x");
  return Object.fromEntries(members.map(({ path, bytes }) => [path, bytes?.toString()]));
}

describe.each(Object.entries(ARCHIVES))("%s", (kind, archive) => {
  test("gives every file", async () => {
    expect(await contents(archive)).toEqual(FILES);
  });

  test("is refused wherever it is cut", async () => {
    // A tar is whole once it has one empty block, and can only be cut unseen between blocks.
    const [step, last] = kind === "tar" ? [128, archive.length - 512] : [1, archive.length];
    for (let length = step; length < last; length += step) {
      await expect(contents(archive.subarray(0, length)), `at ${length}`).rejects.toThrow(InputError);
    }
  });

  test("gives the true content or an error when mutated", async () => {
    // Every byte of a RAR is under a checksum, so only edits past its end can leave it readable.
    const sample = kind === "rar" ? Buffer.concat([archive, Buffer.alloc(20)]) : archive;
    await survivesMutations(
      sample,
      async (bytes) => {
        const found = Object.values(await contents(bytes));
        // A plain tar has no checksum of its content.
        if (kind !== "tar") expect(found.filter(Boolean)).toEqual(Object.values(FILES).filter(Boolean));
      },
      kind === "tar" ? 60 : 300,
    );
  });
});

test("a zip keeps names that are not ASCII", async () => {
  expect(await contents(zip({ "Küche/Größe.txt": "1" }))).toEqual({ "Küche/Größe.txt": "1" });
});

test("a link has no content", async () => {
  expect(await contents(tar({ link: "-> elsewhere" }))).toEqual({ link: undefined });
});

test("a password is named as the cause", async () => {
  await expect(contents(zip(FILES, { flags: 1 }))).rejects.toThrow("x: the archive has a password");
});

test("a bomb is refused by the size it declares", async () => {
  await expect(contents(zip(FILES, { size: 4_000_000_000 }))).rejects.toThrow(
    "x: 4,000,000,000 bytes unpacked from an archive; the limit is 1,000,000,000",
  );
});

test("a file that is larger than it declares is refused", async () => {
  await expect(contents(zip({ "a.txt": "1\n".repeat(1000) }, { size: 2 }))).rejects.toThrow("damaged");
});

test("unpacks only the files that are asked for, and counts only those against the limit", async () => {
  const options = { only: /^more/, limit: "bytes unpacked from a workbook" };
  expect(await unpack(ARCHIVES.zip, "x", options)).toEqual([
    { path: "more/b.txt", bytes: Buffer.from(FILES["more/b.txt"]) },
  ]);
  await expect(unpack(zip(FILES, { size: 300_000_000 }), "x", options)).rejects.toThrow(
    "the limit is 200,000,000",
  );
});
