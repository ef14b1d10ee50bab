// Solves each formula with a portfolio, and sets its time beside the one that the solvers' own times predict.
//   node compare.js PORTFOLIO FORMULAS RESULTS
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "yaml";
import { readTable, solve } from "../../dist/index.js";

const [portfolio, formulas, results] = process.argv.slice(2);
const { schedule } = parse(readFileSync(portfolio, "utf8"));
const { algorithms, instances, values } = await readTable(results);

/** When the first solver finishes the instance within its slice, with the earlier slices counted in full. */
function predicted(instance) {
  let best = Infinity;
  for (const core of schedule) {
    let start = 0;
    for (const { algorithm, seconds } of core) {
      const time = values[algorithms.indexOf(algorithm) * instances.length + instance];
      if (time <= seconds) best = Math.min(best, start + time);
      start += seconds;
    }
  }
  return best;
}

const shown = (seconds) => (seconds < Infinity ? seconds.toFixed(3) : "unsolved").padStart(10);
console.log(`${"formula".padEnd(16)} predicted  measured  winner`);
for (const [instance, name] of instances.entries()) {
  // The table's times leave out the check, so it is left out here too.
  const { winner, seconds } = await solve(join(formulas, name), { portfolio, check: "true" });
  console.log(
    `${name.padEnd(16)}${shown(predicted(instance))}${shown(winner ? seconds : Infinity)}  ${winner ?? ""}`,
  );
}
