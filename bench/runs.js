// What `run` costs beside xargs and GNU parallel, how that grows, and how its measurements compare with those of
// hyperfine and GNU time.
import { execFileSync, spawn, spawnSync } from "node:child_process";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { parse } from "csv-parse/sync";
import { packageFile } from "../dist/core/package.js";
import { median, round, scratch, timed } from "./measure.js";

const RUNS = Number(process.env.BENCH_RUNS ?? 1500);
const THREADS = 2;
const ALGORITHMS = 10;

const has = (program) => !spawnSync(program, ["--version"]).error;

function instances(name, count) {
  mkdirSync(scratch(name));
  const files = Array.from({ length: count }, (_, index) => scratch(name, `${index}.txt`));
  for (const file of files) writeFileSync(file, file);
  return files;
}

/** The sum of the peaks of the runner and its supervisors, in megabytes. It needs Linux. */
function megabytesOf(pid) {
  const read = (path) => readFileSync(`/proc/${path}`, "utf8");
  const peak = (one) => Number(/VmHWM:\s*(\d+)/.exec(read(`${one}/status`))[1]);
  try {
    const pids = [pid, ...read(`${pid}/task/${pid}/children`).trim().split(" ")];
    return Math.round((pids.reduce((sum, one) => sum + peak(one), 0) * 1024) / 1e6);
  } catch {
    return 0;
  }
}

async function ours(name, args) {
  const common = ["--threads", String(THREADS), "--quiet", "--out", scratch(`${name}-out`)];
  const start = performance.now();
  const child = spawn(process.execPath, [
    packageFile("dist/cli/main.js"),
    "run",
    scratch(name),
    ...args,
    ...common,
  ]);
  const ended = new Promise((resolve) => child.on("exit", resolve));
  let megabytes = 0;
  while (child.exitCode === null && child.signalCode === null) {
    megabytes = Math.max(megabytes, megabytesOf(child.pid));
    await Promise.race([ended, sleep(250)]);
  }
  if (child.exitCode !== 0) throw new Error(`run failed: ${child.stderr.read()}`);
  return { seconds: (performance.now() - start) / 1000, megabytes };
}

async function medianOf(count, measure) {
  const all = [];
  while (all.length < count) all.push(await measure());
  return median(count, () => all.pop());
}

const variants = Array.from({ length: ALGORITHMS }, (_, index) => index);
const trivial = ["--algorithm", "a{k}=/bin/true {k} {instance}", "--vary", `k=${variants}`];
const linesOf = (files) => files.flatMap((file) => variants.map((k) => `${k}\n${file}\n`)).join("");
const other = (program, args, files) => timed(() => execFileSync(program, args, { input: linesOf(files) }));

const usual = instances("usual", RUNS / ALGORITHMS);
instances("tenfold", RUNS);
// The two take turns, so that a change in the machine's speed affects them alike.
const xargsRounds = [];
const whole = await medianOf(5, () => {
  xargsRounds.push(other("xargs", ["-P", THREADS, "-n", 2, "/bin/true"], usual));
  return ours("usual", [...trivial, "--fresh"]);
});
const xargs = median(5, () => xargsRounds.pop());
const large = await ours("tenfold", [...trivial, "--fresh"]);
const again = await medianOf(5, () => ours("tenfold", trivial));

const rows = [
  { what: `xargs -P ${THREADS}`, runs: RUNS, seconds: xargs.seconds },
  { what: "run", runs: RUNS, ...whole },
  { what: "run", runs: 10 * RUNS, ...large },
];
if (has("parallel")) {
  const { seconds } = median(3, () =>
    other("parallel", ["--will-cite", "-j", THREADS, "-n", 2, "/bin/true"], usual),
  );
  rows.push({ what: "GNU parallel", runs: RUNS, seconds });
}
console.table(
  rows.map((row) => ({
    ...row,
    seconds: round(row.seconds),
    "a run, against xargs": round(row.seconds / row.runs / (xargs.seconds / RUNS)),
  })),
);
console.log(`run takes ${round(whole.seconds / xargs.seconds)} times as long as xargs (target: at most 3)`);
console.log(
  `with nothing to do it takes ${round(again.seconds)} s, 1/${round(large.seconds / again.seconds, 0)} of the time for ${10 * RUNS} runs (target: 1/20)`,
);
console.log(
  `ten times the runs take ${round(large.seconds / whole.seconds, 1)} times as long (target: at most 10)`,
);

if (has("hyperfine")) {
  const report = scratch("hyperfine.json");
  execFileSync("hyperfine", ["-N", "--runs", "10", "--style", "none", "--export-json", report, "sleep 0.2"]);
  const theirs = JSON.parse(readFileSync(report, "utf8")).results[0].median;
  instances("timed", 10);
  await ours("timed", ["--algorithm", "sleep=sleep 0.2"]);
  const times = parse(readFileSync(scratch("timed-out", "runs.csv")), { columns: true, cast: true });
  const { seconds } = median(times.length, () => times.pop());
  const gap = round(100 * (seconds / theirs - 1), 1);
  console.log(
    `a 200 ms program: ${round(seconds, 4)} s, hyperfine ${round(theirs, 4)} s, ${gap}% apart (target: 5%)`,
  );
}

// GNU time runs inside our run, so both measure the very same processes.
if (has("/usr/bin/time")) {
  const programs = {
    "compute, 0.1 s": "head -c 30M /dev/zero | sha256sum",
    "compute, 1 s": "head -c 300M /dev/zero | sha256sum",
    "30 short children": "for i in $(seq 30); do head -c 2M /dev/zero | sha256sum; done",
    "hold 200 MB": "(head -c 200M /dev/zero; sleep 0.2) | tail -1 >/dev/null",
    "fill 200 MB and exit": "dd if=/dev/zero of=/dev/null bs=200M count=1 status=none",
  };
  const flags = Object.entries(programs).flatMap(([name, script]) => [
    "--algorithm",
    `${name}=/usr/bin/time -f 'used %U %S %M' sh -c '${script}'`,
  ]);
  instances("measured", 9);
  await ours("measured", [...flags, "--answer", "^used (.*)"]);
  const runs = parse(readFileSync(scratch("measured-out", "runs.csv")), { columns: true });
  const middle = (numbers) => round(numbers.sort((a, b) => a - b)[numbers.length >> 1]);
  console.table(
    Object.keys(programs).map((program) => {
      const own = runs.filter(({ algorithm }) => algorithm === program);
      const theirs = own.map(({ answer }) => answer.split(" ").map(Number));
      const gaps = own.map((run, at) => Math.abs(run.cpu_seconds - theirs[at][0] - theirs[at][1]));
      return {
        program,
        cpu_seconds: middle(own.map((run) => Number(run.cpu_seconds))),
        "GNU time's": middle(theirs.map(([user, system]) => user + system)),
        "largest gap": round(Math.max(...gaps)),
        peak_mb: middle(own.map((run) => Number(run.peak_mb))),
        "GNU time's peak": middle(theirs.map(([, , kilobytes]) => kilobytes / 1024)),
      };
    }),
  );
}
