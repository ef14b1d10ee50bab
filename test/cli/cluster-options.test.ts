import { expect, test } from "vitest";
import { redisAddress } from "../../src/cli/cluster-options.js";

// These only parse text. Nothing connects.
test.for([
  ["redis://localhost:1", "localhost:1"],
  ["rediss://me:se%2Fcret@127.0.0.1:1/3", "127.0.0.1:1"],
  ["redis://:se@cret@[::1]:1?family=6", "[::1]:1"],
])("%s is shown as %s", ([url, host]) => {
  expect(redisAddress(url, { offline: true }).host).toBe(host);
});

test.for([
  "",
  "localhost:1",
  "http://localhost:1",
  "redis://",
  "redis://me:123/cret@localhost:1",
  "redis://me:123?cret@localhost:1",
  "redis://me:123#cret@localhost:1",
  "redis://:100%cret@localhost:1",
])("%j is refused", (url) => {
  expect(() => redisAddress(url, {})).toThrow(/^--redis expects/);
});

test("--offline rules out other machines", () => {
  expect(() => redisAddress("redis://queue.invalid:1", { offline: true })).toThrow("needs the network");
});
