import { execFileSync, spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { packageFile } from "../../src/core/package.js";
import { scratch } from "../support/cli.js";

const output = (program, script, ...args) =>
  execFileSync(program, [packageFile(`examples/${script}`), ...args], { encoding: "utf8", stdio: "pipe" });

const valuesIn = (text) =>
  Object.fromEntries(
    text
      .trim()
      .split("\n")
      .map((line) => line.split(" ")),
  );

const python = ["python3", "/usr/bin/python3"].find(
  (name) => spawnSync(name, ["-c", "import numpy"]).status === 0,
);
const orLibrary = join(process.env.ENSEMBLE_BPP_DATA ?? "", "../formats/binpack1.txt");

test("the job shop's first instance is ta01, with the known makespans of two rules", () => {
  const folder = scratch();
  output(process.execPath, "job-shop/generate.js", folder, "1");
  expect(readFileSync(join(folder, "ta01.txt"), "utf8")).toMatch(/^15 15\n6 94 12 66 4 10 /);
  const makespans = valuesIn(output(process.execPath, "job-shop/dispatch.js", join(folder, "ta01.txt")));
  expect(Object.keys(makespans)).toHaveLength(729);
  expect(makespans).toMatchObject({ "spt-spt-spt": "1462", "mwr-mwr-mwr": "1491" });
});

test("the pigeonhole and parity formulas are unsatisfiable", (context) => {
  context.skip(spawnSync("picosat", ["--version"]).status !== 0, "needs picosat on the PATH");
  const folder = scratch();
  output(process.execPath, "sat/generate.js", folder);
  // 7 pigeons in 6 holes: a clause for each pigeon, and one for each of the 21 pairs in each hole.
  expect(readFileSync(join(folder, "pigeons-6.cnf"), "utf8")).toMatch(/^p cnf 42 133\n/);
  for (const name of ["pigeons-6", "parity-18"])
    expect(spawnSync("picosat", [join(folder, `${name}.cnf`)]).status).toBe(20);
});

test("the SAT example sets a portfolio's measured times beside the predicted ones", () => {
  const folder = scratch({
    "in/f": "",
    "times.csv": "instance,a,b\nf,50,7\n",
    "p.yaml": `
algorithms: {a: "false {instance}", b: "true {instance}"}
schedule: [[{algorithm: a, seconds: 30}, {algorithm: b, seconds: 60}]]`,
  });
  const args = ["p.yaml", "in", "times.csv"].map((name) => join(folder, name));
  // The first slice passes in full, and then b takes 7 s.
  expect(output(process.execPath, "sat/compare.js", ...args)).toMatch(/^f +37\.000 +[\d.]+ +b$/m);
});

test("a priority file that fails costs only its own line", (context) => {
  context.skip(!python, "needs Python with NumPy");
  const folder = scratch({
    // First fit puts the 3 with the 5 and needs a third bin for the other 5. Best fit puts it with the 7.
    items: "4 10 5 7 3 5",
    "best fit.py":
      "import funsearch\n@funsearch.evolve\ndef priority(item, bins):\n  print('noise 1')\n  return item - bins",
    "first.py": "def score(item, bins):\n  return np.zeros(len(bins))",
    "dies.py": "import os\nos._exit(0)",
    "hangs.py": "import time\ndef priority(item, bins):\n  time.sleep(60)",
    "syntax.py": "def priority(",
  });
  const printed = valuesIn(output(python, "online-packing/adapter.py", folder, join(folder, "items"), "3"));
  expect(printed).toEqual({ best_fit: "2", first: "3", dies: "crash", hangs: "timeout", syntax: "crash" });
});

test("each function of a published set is an algorithm", (context) => {
  context.skip(!python, "needs Python with NumPy");
  const member = (sign) =>
    `{It isn't Python,\nbut prose.}\nSIGN = ${sign}\ndef priority(item: float, bins: List) -> List:\n  return scaled(bins)\n`;
  const folder = scratch({
    items: "4 10 5 7 3 5",
    // Best fit, worst fit, one that fails, and first fit. The helper that they share comes last.
    "set.py": `${[-1, 1, "None", 0].map(member).join("")}def scaled(bins):\n  return SIGN * bins`,
    "named.py": "def heuristic(item, bins):\n  return -bins",
    "helped.py": "def score(bins):\n  return -bins\ndef priority(item, bins):\n  return score(bins)",
    "listed.py": "def tight(item, bins):\n  return -bins\nHEURISTICS = [tight, lambda item, bins: bins]",
  });
  expect(valuesIn(output(python, "online-packing/adapter.py", folder, join(folder, "items")))).toEqual({
    ...{ "set.1": "2", "set.2": "4", "set.3": "crash", "set.4": "3" },
    ...{ named: "2", helped: "2", "listed.tight": "2", "listed.<lambda>": "4" },
  });
});

test("first fit and best fit use the known bins on OR-Library's binpack1", (context) => {
  context.skip(!python || !existsSync(orLibrary), "needs NumPy, and binpack1.txt beside $ENSEMBLE_BPP_DATA");
  const heuristics = packageFile("examples/online-packing/heuristics");
  const printed = valuesIn(output(python, "online-packing/adapter.py", heuristics, orLibrary));
  expect(printed).toMatchObject({ first_fit: "1044", best_fit: "1038" });
});
