import { readFileSync } from "node:fs";
import { join } from "node:path";
import { Description } from "../../src/runs/description.js";
import { experimentOf } from "../../src/runs/experiment.js";
import { runExperiment } from "../../src/runs/run.js";
import { readCsv } from "../support/cli.js";

/** An experiment on the instances in `folder`/in. Commands are by name, and run in the folder. */
export function experimentIn(folder, algorithms, options = {}) {
  return experimentOf(new Description(undefined, { instances: "in", algorithms, ...options }, folder));
}

export const experimentFrom = (file) => experimentOf(new Description(file));

/** Runs such an experiment in this process, and gives all that a user would see of it. */
export async function runIn(
  folder,
  algorithms,
  { out = "out", threads = 2, shard, remote, signal, progress, ...settings } = {},
) {
  const [warnings, diagnoses] = [[], []];
  const result = await runExperiment(experimentIn(folder, algorithms, settings), {
    ...{ shard, remote, signal, progress },
    out: join(folder, out),
    threads,
    warn: (message) => warnings.push(message),
    diagnosed: (diagnosis) => diagnoses.push(diagnosis),
  });
  const rows = shard ? [] : readCsv(folder, out, "runs.csv");
  return { ...result, rows, warnings, diagnoses, column: (name) => rows.map((row) => row[name]) };
}

/** Values that are printed last, and minimised. */
export const LAST = { value: "last", minimise: true };

/** Starts a plain child, a daemon, a daemon with no environment or output, and one deaf to SIGTERM. */
export const FAMILY = `
sleep 60 & echo $! >> pids
(setsid sh -c 'echo $$ >> pids; exec sleep 60' >/dev/null 2>&1 &)
(env -i setsid sh -c 'echo $$ >> pids; exec sleep 60' >/dev/null 2>&1 &)
trap '' TERM
sleep 60 & echo $! >> pids
echo $$ >> pids
wait`;

export const pidsIn = (folder) => readFileSync(join(folder, "pids"), "utf8").trim().split("\n");

export function isAlive(pid) {
  try {
    return !/\) Z /.test(readFileSync(`/proc/${pid}/stat`, "utf8"));
  } catch {
    return false;
  }
}
