import { expect, test } from "vitest";
import { readInstances, saveEvaluation } from "../../src/index.js";
import { scratch } from "../support/cli.js";
import { cleanRun, instanceFolder, snapshot } from "../support/runs.js";

const folder = instanceFolder(6);
const instances = await readInstances(folder);

test("an interrupted call resumes, and writes the files of the command", async () => {
  const [out, stop, heard] = [scratch(), new AbortController(), []];
  const progress = (done) => done > 0 && stop.abort();
  await expect(
    saveEvaluation(instances, out, { progress, signal: stop.signal, warn() {} }),
  ).rejects.toThrow();
  const { tally } = await saveEvaluation(instances, out, { resuming: (done) => heard.push(done) });
  expect(heard).toHaveLength(1);
  expect(tally.instances).toHaveLength(6);
  expect(snapshot(out)).toEqual(await cleanRun(folder));
});

test.each([{ shard: { index: 0, count: 2 } }, { format: "xls" }, { threads: 0 }])(
  "%o is refused",
  async (options) => {
    await expect(saveEvaluation(instances, scratch(), options)).rejects.toThrow(Object.keys(options)[0]);
  },
);
