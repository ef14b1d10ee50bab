// How fast `evolve` tries formulas, and what the set scores as the number tried grows. It takes a few minutes.
// To measure online packing too: node bench/evolve.js TRAIN TEST
import { readFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { parse } from "csv-parse/sync";
import { ours, round, scratch } from "./measure.js";

const [train, test] = process.argv.slice(2);
const runs = { offline: [], ...(test && { online: [train, "--online", "--test", test] }) };

for (const [name, args] of Object.entries(runs)) {
  const options = { threads: availableParallelism(), out: name, runs: 1 };
  const { seconds, megabytes, stdout } = ours(["evolve", ...args, "--json"], options);
  const { suite, evaluations, baselines } = JSON.parse(stdout);
  const pace = `${evaluations} formulas in ${round(seconds, 1)} s, or ${round(evaluations / seconds, 0)} a second`;
  console.log(`${name}, on the ${suite} suite: ${pace}, in ${megabytes} MB`);
  const history = parse(readFileSync(scratch(name, "evolution.csv")), { columns: true, cast: true })
    .filter(({ size }) => size)
    .map((row) => ({ ...row, name: `${row.evaluations} formulas` }));
  const rows = [...history, ...baselines].map((row) => [
    row.name,
    { train: round(row.train, 6), test: round(row.test, 6) },
  ]);
  console.table(Object.fromEntries(rows));
}
