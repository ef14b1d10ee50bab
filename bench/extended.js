// What the extended pool achieves, on the published instances and on fresh ones that it was not developed on.
import { ensembleScore, mean, oracle } from "../dist/ensembles/means.js";
import { evaluate } from "../dist/evaluation/evaluate.js";
import { runConstruction } from "../dist/experiments/construction.js";
import { generatedSuite } from "../dist/instances/generated.js";
import { paperSuite } from "../dist/instances/paper.js";
import { lowerBound } from "../dist/packing/kernel.js";
import { round } from "./measure.js";

const PAPER_POOL = [...Array(729).keys()];
const FRESH_SEED = 2;

for (const { name, instances } of [await paperSuite(), generatedSuite(FRESH_SEED)]) {
  const matrix = await evaluate(instances, { pool: "extended" });
  const bins = { ...matrix, values: Float64Array.from(matrix.bins), minimise: true };
  const targets = instances.map((instance) => instance.optimum ?? lowerBound(instance));
  const describe = (members) => {
    const fewest = oracle(bins, members);
    return {
      fitness: round(ensembleScore(matrix, members), 6),
      bins: fewest.reduce((sum, count) => sum + count),
      "proved optimal": targets.filter((target, instance) => fewest[instance] === target).length,
    };
  };
  const everyone = [...matrix.algorithms.keys()];
  const alone = [0, ...everyone.slice(729)].map((member) => [matrix.algorithms[member], describe([member])]);
  console.log(`${name} suite`);
  console.table({
    ...Object.fromEntries(alone),
    "paper pool": describe(PAPER_POOL),
    "extended pool": describe(everyone),
  });

  // One seed gives the same splits of any matrix of these instances.
  const plan = { methods: ["gain"], train: [0.5], repeats: 50, maxSize: 5, seed: 1, tolerance: 0 };
  const paperOnly = {
    ...matrix,
    algorithms: matrix.algorithms.slice(0, 729),
    values: matrix.values.subarray(0, 729 * instances.length),
  };
  const five = (await runConstruction(matrix, plan)).runs.filter(
    (run) => run.metric === "gain" && run.size === 5,
  );
  const [{ oracle: ceiling }] = (await runConstruction(paperOnly, plan)).references;
  const tested = mean(five.map((run) => run.fitness));
  console.log(
    `Test halves of 50 splits: five by gain ${round(tested, 6)}, oracle of the 729 ${round(ceiling, 6)}\n`,
  );
}
