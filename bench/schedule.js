// Schedules beside the published methods, on held-out instances: `node bench/schedule.js [folder of ASlib scenarios]`.
// The default is portfolios/ beside the folder that ENSEMBLE_BPP_DATA names. Instance i is in fold i mod 5.
import { existsSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { randomStream } from "../dist/core/random.js";
import { mean, onInstances, oracle } from "../dist/ensembles/means.js";
import { finishTimes, runTimesOf } from "../dist/ensembles/schedule/schedule.js";
import { gapClosed } from "../dist/ensembles/selection/select.js";
import { readTable, select } from "../dist/index.js";
import { valuesOf } from "../dist/matrix/matrix.js";
import { ours, round, scratch } from "./measure.js";

const FOLDER = process.argv[2] ?? join(process.env.ENSEMBLE_BPP_DATA ?? ".", "../portfolios");
const [FOLDS, CORES] = [5, [1, 2, 4]];

/** Every solver gets a slice, dealt to the cores in turn (as in ppfolio). */
function equalSlices({ algorithms, cutoff }, cores) {
  return Array.from({ length: cores }, (_, core) => {
    const own = algorithms.filter((_, place) => place % cores === core);
    return own.map((algorithm) => ({ algorithm, seconds: cutoff / own.length }));
  });
}

/** Adds or extends the slice that solves the most new instances per second (Streeter, Golovin and Smith 2007). */
function greedyRule(runs, cores) {
  const [room, slices] = [Array(cores).fill(runs.cutoff), new Map()];
  for (let open = [...runs.instances.keys()]; ; ) {
    let best = { rate: 0 };
    for (const solver of runs.algorithms.keys()) {
      const { core = room.indexOf(Math.max(...room)), seconds = 0 } = slices.get(solver) ?? {};
      const times = valuesOf(runs, solver);
      Float64Array.from(open, (instance) => times[instance])
        .sort()
        .forEach((time, before) => {
          const [more, rate] = [time - seconds, (before + 1) / (time - seconds)];
          if (more <= room[core] && rate > best.rate) best = { rate, solver, core, more, seconds: time };
        });
    }
    if (best.rate === 0) break;
    slices.set(best.solver, best);
    room[best.core] -= best.more;
    open = open.filter((instance) => valuesOf(runs, best.solver)[instance] > best.seconds);
  }
  // Time that is left over is shared out in proportion, and short slices run first.
  return room.map((left, core) =>
    [...slices.values()]
      .filter((slice) => slice.core === core)
      .map(({ solver, seconds }) => ({
        algorithm: runs.algorithms[solver],
        seconds: (seconds * runs.cutoff) / (runs.cutoff - left) || 0,
      }))
      .sort((a, b) => a.seconds - b.seconds),
  );
}

/** Each method's held-out share of the gap closed. */
async function gapsOn(table, cores) {
  const [runs, all] = [runTimesOf(table), [...table.instances.keys()]];
  const selection = await select(table, { cores, folds: all.map((i) => i % FOLDS), timeLimit: 1000 });
  const heldOut = (method) => {
    const byFold = Array.from({ length: FOLDS }, (_, fold) => {
      const seen = all.filter((i) => i % FOLDS !== fold);
      return oracle(finishTimes(runs, method({ ...runs, ...onInstances(runs, seen) }, cores)));
    });
    return mean(all.map((i) => byFold[i % FOLDS][i]));
  };
  return {
    "one solver a core": gapClosed(selection.cross_validation.gain, selection),
    "equal slices": gapClosed(heldOut(equalSlices), selection),
    "greedy rule": gapClosed(heldOut(greedyRule), selection),
    ours: selection.cross_validation.gap_closed,
  };
}

async function compareMethods(tables) {
  const rows = {};
  for (const cores of CORES) {
    const gaps = [];
    for (const table of tables) gaps.push(await gapsOn(table, cores));
    const meanGap = (method) => [method, round(mean(gaps.map((gap) => gap[method])), 3)];
    const losses = gaps.filter((gap) => gap.ours < gap["one solver a core"]).length;
    rows[cores] = {
      ...Object.fromEntries(Object.keys(gaps[0]).map(meanGap)),
      "ours loses to the first": losses,
    };
  }
  console.log(`Mean held-out share of the gap closed on ${tables.length} scenarios, by cores`);
  console.table(rows);
}

/** Times the whole command, and the search alone, on copies of a table's instances with a little noise. */
async function timeCopies(table, copies, cores) {
  const random = randomStream(1, "copies");
  const { algorithms, instances, cutoff } = table;
  const lines = Array.from({ length: copies * instances.length }, (_, row) => {
    const time = (a) => valuesOf(table, a)[row % instances.length] * (0.9 + 0.2 * random());
    return `i${row},${algorithms.map((_, a) => Math.min(time(a), cutoff).toFixed(3))}`;
  });
  writeFileSync(scratch("times.csv"), [`instance,${algorithms.map((_, a) => `s${a}`)}`, ...lines].join("\n"));
  const args = ["--matrix", scratch("times.csv"), "--cutoff", `${cutoff}`, "--cores", `${cores}`];
  const [copied, searches] = [await readTable(scratch("times.csv"), { cutoff }), []];
  for (let run = 0; run < 3; run++) {
    const start = performance.now();
    await select(copied, { cores, timeLimit: 1000 });
    searches.push((performance.now() - start) / 1000);
  }
  return {
    [`command × ${copies}`]: round(ours(["select", ...args, "--time-limit", "1000"]).seconds),
    [`search × ${copies}`]: round(searches.sort((a, b) => a - b)[1]),
  };
}

const names = existsSync(FOLDER) ? readdirSync(FOLDER) : [];
const scenarios = names.filter((name) => existsSync(join(FOLDER, name, "description.txt")));
const tables = await Promise.all(scenarios.map((name) => readTable(join(FOLDER, name))));
const timed = tables.filter(({ cutoff }) => cutoff);
if (timed.length > 0) await compareMethods(timed);
else console.log(`Skipped: ${FOLDER} holds no ASlib scenario of times`);

const sat = tables[scenarios.indexOf("SAT20-MAIN")];
if (sat) {
  const rows = {};
  for (const cores of CORES) {
    const args = ["select", "--matrix", join(FOLDER, "SAT20-MAIN"), "--cores", `${cores}`];
    rows[cores] = { "as published": round(ours(args, { runs: 5 }).seconds) };
    for (const copies of [1, 10]) Object.assign(rows[cores], await timeCopies(sat, copies, cores));
  }
  console.log("Seconds on SAT20-MAIN and on copies of its instances, by cores");
  console.table(rows);
}
