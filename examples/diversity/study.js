// Does aiming at diversity evolve better ensembles, and does NELLI's rule limit the size of a set?
//   node examples/diversity/study.js [--threads N] > results/diversity/offline.csv     the paper's instances
//   node examples/diversity/study.js [--threads N] PATH > online.csv                    these instances, online
// Each run is a row of standard output. The findings go to standard error.
import { parseArgs } from "node:util";
import { mean, median, sampleStandardDeviation } from "simple-statistics";
import { evolve, paperSuite, readInstances } from "../../dist/index.js";

const { values, positionals } = parseArgs({
  options: { threads: { type: "string" } },
  allowPositionals: true,
});
const online = positionals.length > 0;
const instances = online ? await readInstances(positionals) : await paperSuite();
const common = { online, threads: values.threads && Number(values.threads) };

/** Fewer than the defaults of `evolve`, so that the study takes minutes. */
const EVALUATIONS = online ? 5000 : 1000;
const SEEDS = [1, 2, 3, 4, 5, 6, 7, 8, 9, 10];
/** The 97.5% point of Student's t with nine degrees of freedom. */
const T_95 = 2.262;

console.log("metric,seed,size_rule,evaluations,size,train,test");
async function run(options) {
  const { history } = await evolve(instances, { ...common, ...options });
  for (const { evaluations, size, train, test } of options.size === "auto" ? history : history.slice(-1)) {
    console.log([options.metric, options.seed, options.size, evaluations, size, train, test].join());
  }
  return history;
}

const scores = { none: [], disagree: [], gain: [] };
for (const seed of SEEDS) {
  for (const [metric, found] of Object.entries(scores)) {
    found.push((await run({ metric, seed, size: 10, evaluations: EVALUATIONS })).at(-1).test);
  }
}
for (const [metric, found] of Object.entries(scores))
  console.error(`${metric}: ${mean(found).toFixed(6)} held out`);

// A seed gives every metric the same split, so the scores are compared in pairs.
for (const [one, other] of [
  ["gain", "none"],
  ["disagree", "none"],
  ["gain", "disagree"],
]) {
  const leads = SEEDS.map((_, at) => (online ? -1 : 1) * (scores[one][at] - scores[other][at]));
  const margin = (T_95 * sampleStandardDeviation(leads)) / Math.sqrt(leads.length);
  const wins = leads.filter((lead) => lead > 0).length;
  console.error(
    `${one} leads ${other} by ${mean(leads).toFixed(6)} ± ${margin.toFixed(6)}, and on ${wins} seeds`,
  );
}

const histories = [];
for (const seed of SEEDS.slice(0, 3)) {
  histories.push(await run({ metric: "gain", seed, size: "auto", evaluations: 4 * EVALUATIONS }));
}
for (const [at, { evaluations }] of histories[0].entries()) {
  console.error(
    `auto: ${median(histories.map((history) => history[at].size))} members after ${evaluations} formulas`,
  );
}
