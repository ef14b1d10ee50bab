import { spawnSync } from "node:child_process";
import { once } from "node:events";
import { cpSync, mkdirSync, readdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { Redis } from "ioredis";
import { beforeAll, expect, test } from "vitest";
import { packageFile } from "../../src/core/package.js";
import { run, scratch, start } from "../support/cli.js";
import { closedPort, PASSWORD, startRedis, urlOf } from "../support/redis.js";
import {
  asVersion,
  cleanRun,
  expectRefusal,
  instanceFolder,
  preloading,
  snapshot,
  startAndStick,
  until,
} from "../support/runs.js";

const instances = instanceFolder();
let clean = {};
beforeAll(async () => {
  clean = await cleanRun(instances);
});

/** Makes sure that a started binary ends with its test. */
function owned(context, started) {
  context.onTestFinished(() => void started.child.kill("SIGKILL"));
  return started;
}

/** Makes the pause between two pings a fifth as long, so that a test need not wait out the real silence. */
const QUICK_PINGS = `
  const timers = require("node:timers/promises");
  const sleep = timers.setTimeout;
  timers.setTimeout = (ms, ...rest) => sleep(ms === 1000 ? 200 : ms, ...rest);
  require("node:module").syncBuiltinESMExports();`;

const coordinator = (context, url, out, env = {}) =>
  owned(context, start(["evaluate", instances, "--redis", url, "--out", out, "--json"], { env }));

const worker = (context, url, env = {}, ...args) =>
  owned(context, start(["worker", "--redis", url, "--threads", "1", "--json", ...args], { env }));

async function expectCleanResult({ ended }, out) {
  const { status, stdout, stderr } = await ended;
  expect(status, stderr).toBe(0);
  expect(snapshot(out)).toEqual(clean);
  expect(stdout + stderr).not.toContain(PASSWORD);
  return JSON.parse(stdout);
}

async function jobsIn(url) {
  const redis = new Redis(url);
  return (await redis.keys("*:job-*").finally(() => redis.disconnect())).length;
}

test.concurrent("two workers, one killed mid-job, give the bytes of a local run", async (context) => {
  const { url } = await startRedis(context);
  const out = scratch();
  const evaluation = coordinator(context, url, out);
  const doomed = owned(context, await startAndStick(["worker", "--redis", url]));
  const survivor = worker(context, url);
  doomed.child.kill("SIGKILL");

  await expectCleanResult(evaluation, out);
  expect(await jobsIn(url)).toBe(0);
  survivor.child.kill("SIGINT");
  const { status, stdout, stderr } = await survivor.ended;
  expect({ status, jobs: JSON.parse(stdout).jobs }).toEqual({ status: 130, jobs: 36 });
  expect(stderr).not.toContain(PASSWORD);
});

test.concurrent("a restarted coordinator takes up its checkpoint and the work done meanwhile", async (context) => {
  const { url } = await startRedis(context);
  const out = scratch();
  const first = coordinator(context, url, out);
  const stuck = owned(context, await startAndStick(["worker", "--redis", url]));
  await until(async () => (await jobsIn(url)) === 36 + 1); // One is the stuck job's lock.
  first.child.kill("SIGKILL");
  stuck.child.kill("SIGTERM");
  expect((await stuck.ended).status).toBe(143);
  expect(await jobsIn(url), "the lock has gone").toBe(36);
  const meanwhile = await worker(context, url, {}, "--idle", "1").ended;
  expect(meanwhile.status).toBe(0);

  const last = worker(context, url);
  await once(last.child.stderr, "data"); // It says when it is ready, and only then does it answer Ctrl-C.
  expect((await expectCleanResult(coordinator(context, url, out), out)).resumed).toBe(4);
  last.child.kill("SIGINT");
  expect(JSON.parse(meanwhile.stdout).jobs + JSON.parse((await last.ended).stdout).jobs).toBe(36);
});

test.concurrent("both sides give up on a Redis that has gone for good", async (context) => {
  const { url, stop } = await startRedis(context);
  const evaluation = coordinator(context, url, scratch(), preloading(QUICK_PINGS));
  const stuck = owned(context, await startAndStick(["worker", "--redis", url], QUICK_PINGS));
  await stop();
  for (const { status, stderr } of await Promise.all([evaluation.ended, stuck.ended])) {
    expect(stderr).toMatch(/error: lost Redis at 127\.0\.0\.1:\d+: no answer in 30 seconds\n$/);
    expect(stderr).not.toContain(PASSWORD);
    expect(status).toBe(1);
  }
});

test.concurrent.for([
  ["--idle", 0],
  ["Ctrl-C", 130],
])("%s ends a worker whose Redis has gone", async ([way, expected], context) => {
  const { url, stop } = await startRedis(context);
  const { child, output, ended } = worker(context, url, {}, "--idle", way === "--idle" ? "4" : "1000");
  await until(() => output.stderr.includes("taking jobs"));
  await stop();
  if (way === "Ctrl-C") child.kill("SIGINT");
  const { status, stderr } = await ended;
  expect(stderr).not.toMatch(/^\s+at /m);
  expect(status).toBe(expected);
});

test.concurrent("a worker of another version refuses", async (context) => {
  const { url } = await startRedis(context);
  const out = scratch();
  const stranger = worker(context, url, asVersion("9.9.9"));
  const { status, stderr } = await coordinator(context, url, out).ended;
  expect(stderr).toMatch(/refused, as it is for version .* has 9\.9\.9/);
  expect({ status, files: readdirSync(out) }).toEqual({ status: 1, files: [] });
  stranger.child.kill("SIGINT");
  expect(JSON.parse((await stranger.ended).stdout).jobs).toBe(0);
});

test.concurrent("no server at the port", async () => {
  const { status, stderr } = await run(["worker", "--redis", urlOf(await closedPort())]);
  expect(stderr).toMatch(/^error: cannot reach Redis at 127.0.0.1:\d+: ECONNREFUSED\n$/);
  expect(status).toBe(1);
});

test("a malformed URL is not echoed", async () => {
  const result = await run(["worker", "--redis", urlOf(await closedPort(), `${PASSWORD}/x`)]);
  expectRefusal(result, /--redis expects redis:/);
  expect(result.stderr).not.toContain(PASSWORD);
});

test("without BullMQ, --redis says what to install", async () => {
  const copy = scratch();
  for (const name of ["dist", "package.json", "data"])
    cpSync(packageFile(name), join(copy, name), { recursive: true });
  mkdirSync(join(copy, "node_modules"));
  for (const name of readdirSync(packageFile("node_modules")).filter((name) => !/^(\.|bullmq$)/.test(name))) {
    symlinkSync(packageFile(`node_modules/${name}`), join(copy, "node_modules", name), "junction");
  }
  const args = ["dist/cli/main.js", "evaluate", instances, "--redis", urlOf(await closedPort())];
  expectRefusal(
    spawnSync(process.execPath, args, { cwd: copy, encoding: "utf8" }),
    /npm install bullmq@6 ioredis@6/,
  );
});
