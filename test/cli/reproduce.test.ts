import { cpSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { beforeAll, describe, expect, test } from "vitest";
import { describeCheck } from "../../src/cli/commands/reproduce.js";
import { checkTables } from "../../src/experiments/check.js";
import { readCsv, run, scratch } from "../support/cli.js";
import { realData } from "../support/data.js";

const COMMITTED = fileURLToPath(new URL("../../results/paper", import.meta.url));

describe("offline, on the generated suite", () => {
  const QUICK = ["reproduce", "--suite", "generated", "--repeats", "2", "--decimals", "3"];
  const first = scratch();
  const read = (name, folder = first) => readFileSync(join(folder, name), "utf8");
  let result: Awaited<ReturnType<typeof run>>;

  beforeAll(async () => {
    result = await run([...QUICK, "--threads", "1", "--out", first, "--check", COMMITTED]);
    expect(result.stderr).toBe("");
  });

  test("there are no verdicts, and every result says where it came from", () => {
    expect(new Set(readCsv(first, "claims.csv").map((row) => row.verdict))).toEqual(new Set([""]));
    expect(new Set(readCsv(first, "table2.csv").map((row) => row.paper + row.suite))).toEqual(
      new Set(["generated"]),
    );
    const shown = readdirSync(first).filter((name) => /\.(svg|html|tex)$/.test(name));
    expect(shown).toHaveLength(12);
    for (const text of [result.stdout.split("Check")[0], ...shown.map((name) => read(name))]) {
      expect(text).toContain("Generated stand-in instances");
      expect(text).not.toMatch(/reproduced|NaN/i);
    }
  });

  test("a metric beyond the paper's five stays out of it", () => {
    const methods = new Set(readCsv(first, "construction.csv").map((row) => row.metric));
    expect([...methods]).toEqual(["ochiai", "disagree", "fitness", "relative", "rank", "gain", "random"]);
    expect(readCsv(first, "claims.csv")).toHaveLength(25);
  });

  test("--check exits with status 3, and names the settings that differ", () => {
    expect(result.status).toBe(3);
    expect(result.stdout).toMatch(/Check FAILED.*had suite paper\..*had repeats 50\..*had no decimals\./s);
  });

  test("--check names a changed cell, and overlooks line ends", (context) => {
    const edited = scratch();
    cpSync(first, edited, { recursive: true });
    writeFileSync(
      join(edited, "ensembles.csv"),
      read("ensembles.csv").replace(/^(rank,2,)[^,]+/m, "$1other"),
    );
    writeFileSync(join(edited, "claims.csv"), read("claims.csv").replaceAll("\n", "\r\n"));
    context.onTestFinished(() => {
      process.exitCode = undefined;
    });
    const text = describeCheck(
      checkTables(edited, first, ["ensembles.csv", "claims.csv"]),
      edited,
      first,
    ).join("\n");
    expect(text.match(/\S+: \d+ cells? differs?/g)).toEqual(["ensembles.csv: 1 cell differs"]);
    expect(text).toMatch(/line 403 \(rank, 2\), heuristic\n +was other, now best/);
  });
});

test.each([
  ["no data", [], 1, /data fetch/],
  ["a mistyped reading", ["--reading", "literl"], 2, /Expected one of literal/],
  ["a folder to check that is not there", ["--check", "nowhere"], 2, /nowhere: no such file/],
  ["a folder to check that holds no results", ["--check", "."], 2, /there is no pool\.csv/],
  ["checking against the output folder", ["--check", "mine", "--out", "./mine/"], 2, /give another --out/],
])("%s stops it before any work", async (_, flags, status, message) => {
  const cwd = scratch();
  cpSync(COMMITTED, join(cwd, "mine"), { recursive: true });
  expect(await run(["reproduce", ...flags], { cwd })).toMatchObject({
    status,
    stderr: expect.stringMatching(message),
  });
});

test("on the published instances it gives the committed results", async (context) => {
  const env = { ENSEMBLE_BPP_DATA: realData(context) };
  const { status, stdout, cwd } = await run(["reproduce", "--check", COMMITTED, "--json"], { env });
  expect(JSON.parse(stdout).check.differences).toEqual([]);
  expect(status).toBe(0);
  const read = (...path) => readFileSync(join(...path), "utf8");
  const stale = readdirSync(COMMITTED).filter((name) => read(COMMITTED, name) !== read(cwd, "results", name));
  expect(stale, "renew them: reproduce --out results/paper").toEqual([]);
}, 600_000);

test("the claims that the report quotes for the empty reading are those of a real run", async (context) => {
  const env = { ENSEMBLE_BPP_DATA: realData(context) };
  const { cwd } = await run(["reproduce", "--reading", "empty", "--decimals", "2", "--threads", "1"], {
    env,
  });
  const stored = readCsv(COMMITTED, "../../data/closest-reading-claims.csv");
  expect(stored, "copy them from that run's claims.csv").toEqual(readCsv(cwd, "results/claims.csv"));
  const ahead = readCsv(cwd, "results/comparison.csv").filter((row) => row.versus_elite === "better");
  expect(ahead.at(-1).size, "docs/replication.md quotes it").toBe("105");
  expect(readFileSync(join(cwd, "results/report.html"), "utf8")).toMatch(/not their word.*--decimals 2/s);
}, 600_000);

// These values come from a separate implementation, in C++ and NumPy.
describe("the committed results", () => {
  test.each([
    ["disagree", 0.93360702, 0.93424163],
    ["fitness", 0.92993384, 0.93064812],
    ["relative", 0.92993384, 0.93064812],
    ["rank", 0.93187279, 0.93307922],
    ["ochiai", 0.92677422, 0.92681069],
    ["gain", 0.93420162, 0.93476142],
  ])("hold the exact ensembles of %s", (metric, five, ten) => {
    const rows = readCsv(COMMITTED, "ensembles.csv").filter((row) => row.metric === metric);
    expect([4, 9].map((i) => Number(Number(rows[i].ensemble_fitness).toFixed(8)))).toEqual([five, ten]);
  });

  test("hold the exact elite ensembles and win counts", () => {
    const elite = readCsv(COMMITTED, "comparison.csv").filter((row) => /^([1235]0|100)$/.test(row.size));
    expect(elite.map((row) => Number(row.elite_fitness).toFixed(5))).toEqual([
      "0.93189",
      "0.93209",
      "0.93251",
      "0.93301",
      "0.93438",
    ]);
    expect(
      readCsv(COMMITTED, "claims.csv")
        .slice(0, 4)
        .map((row) => row.measured),
    ).toEqual(["14", "37", "94", "365"]);
  });

  test("put disagree within 0.0015 of the paper's Table 2", () => {
    const rows = readCsv(COMMITTED, "table2.csv").filter((row) => row.metric === "disagree");
    expect(rows.map((row) => Math.abs(row.measured - row.paper) <= 0.0015)).toEqual(Array(9).fill(true));
  });
});
