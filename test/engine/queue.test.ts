import { Redis } from "ioredis";
import { expect, test, vi } from "vitest";
import { redisAddress } from "../../src/cli/cluster-options.js";
import { onQueue } from "../../src/engine/queue/coordinator.js";
import { Refusal } from "../../src/engine/queue/job.js";
import { serveQueue } from "../../src/engine/queue/worker.js";
import { PASSWORD, silentServer, startRedis, urlOf } from "../support/redis.js";
import { until } from "../support/runs.js";

const kind = { name: "echo" };
const tasks = ["", "b", "cc"].map((text, i) => ({ key: `${i}`, name: `task ${i}`, text }));
const ECHOED = { 0: "", 1: "b", 2: "cc" };
const echo = async ({ data }) => Buffer.from(data);

/** Has the queue do the tasks, and returns each one's result as text. */
async function coordinate(url, warn = () => {}) {
  const results = {};
  const deliver = ([{ key, body }]) => Object.assign(results, { [key]: `${Buffer.from(body)}` });
  const execute = onQueue(redisAddress(url, {}), {
    kind,
    dataOf: ({ text }) => text,
    workerCommand: "help",
    warn,
  });
  await execute({ tasks, deliver, waitingFor() {} });
  return results;
}

/** Keeps a worker going for the time of `use`. */
async function withWorker(url, perform, use) {
  const controller = new AbortController();
  const options = { kind, perform, threads: 1, signal: controller.signal, warn() {}, ready() {} };
  const served = serveQueue(redisAddress(url, {}), options);
  try {
    return await Promise.race([use(), served]);
  } finally {
    controller.abort();
    await served.catch(() => {});
  }
}

/** Adds a user with the usual password, who may do all but what `denied` names. */
async function userWithout(denied, { url, port }) {
  const admin = new Redis(url);
  await admin
    .acl("SETUSER", "guest", "on", `>${PASSWORD}`, "~*", "&*", "+@all", denied)
    .finally(() => admin.disconnect());
  return urlOf(port).replace("//:", "//guest:");
}

test.concurrent("a run outlives a Redis that restarts empty", async (context) => {
  const { url, port, stop } = await startRedis(context);
  const warnings = [];
  const results = coordinate(url, (message) => warnings.push(message));
  await until(() => warnings.length > 0);
  await stop();
  await startRedis(context, port);
  expect(await withWorker(url, echo, () => results)).toEqual(ECHOED);
  expect(warnings).toEqual([`no worker is on this run; start \`help\` for 127.0.0.1:${port}`]);
});

test.concurrent.for([
  [2, Error, ECHOED],
  [3, Error, /^the job for task 1 failed: no$/],
  [1, Refusal, /^the job for task 1 failed: refused, as no \(on .+\)$/],
])("a job that fails %i times by %o", async ([times, Failure, expected], context) => {
  const { url } = await startRedis(context);
  let failures = 0;
  const perform = (job) =>
    job.key === "1" && failures++ < times ? Promise.reject(new Failure("no")) : echo(job);
  const outcome = await withWorker(url, perform, () => coordinate(url).catch(({ message }) => message));
  expect(outcome).toEqual(expected === ECHOED ? ECHOED : expect.stringMatching(expected));
  expect(await withWorker(url, echo, () => coordinate(url)), "a second try").toEqual(ECHOED);
});

test.concurrent("a user who may not run scripts is told so, on both sides", async (context) => {
  const url = await userWithout("-@scripting", await startRedis(context));
  await expect(coordinate(url)).rejects.toThrow(/^Redis at 127.0.0.1:\d+: NOPERM/);
  await expect(withWorker(url, echo, () => new Promise(() => {}))).rejects.toThrow(/^Redis at .*NOPERM/);
});

test.concurrent("a server that never answers", async () => {
  const { port, close } = await silentServer();
  await expect(coordinate(urlOf(port)).finally(close)).rejects.toThrow(
    /^cannot reach Redis at .*: no answer/,
  );
});

test.concurrent("a wrong password", async (context) => {
  const { port } = await startRedis(context);
  await expect(coordinate(urlOf(port, "wrong"))).rejects.toThrow(/^cannot reach Redis at .*: WRONGPASS/);
});

test("a user who may not call INFO does the work, with the password from the environment", async (context) => {
  const url = (await userWithout("-info", await startRedis(context))).replace(`:${PASSWORD}`, "");
  vi.stubEnv("ENSEMBLE_BPP_REDIS_PASSWORD", PASSWORD);
  const printed = vi.spyOn(console, "warn");
  context.onTestFinished(() => void vi.unstubAllEnvs());
  expect(await withWorker(url, echo, () => coordinate(url))).toEqual(ECHOED);
  expect(printed).not.toHaveBeenCalled();
});
