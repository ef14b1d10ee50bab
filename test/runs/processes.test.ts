import { execFile } from "node:child_process";
import { existsSync, readdirSync, truncateSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { describe, expect, test, vi } from "vitest";
import { BINARY, readCsv, run, scratch, start } from "../support/cli.js";
import { FAMILY, isAlive, pidsIn, runIn } from "./support.js";

const PATIENCE = { timeout: 15_000 };

describe.skipIf(!existsSync("/proc/self"))("no process is left behind (needs Linux)", () => {
  test("after a timeout", async () => {
    const folder = scratch({ "in/a": "", "family.sh": FAMILY });
    const { rows } = await runIn(folder, { a: "sh family.sh" }, { cutoff: 3 });
    expect(rows[0].status).toBe("timeout");
    expect(pidsIn(folder).map(isAlive)).toEqual([false, false, false, false, false]);
  });

  test("after a run that ends well, which does not wait for them or get their output", async () => {
    const script = `
      setsid sh -c 'echo $$ >> pids; while :; do echo 1; sleep 0.01; done' &
      until grep -qx $! pids; do sleep 0.01; done`;
    const folder = scratch({ "in/a": "", "in/b": "", "s.sh": script });
    const algorithms = { noisy: "sh s.sh", silent: "sleep 0.1" };
    const { rows } = await runIn(folder, algorithms, { value: "last", minimise: true });
    expect([rows[1].status, rows[3].status]).toEqual(["no_value", "no_value"]);
    expect(pidsIn(folder).filter(isAlive)).toEqual([]);
  });

  test("a program that exits well on SIGTERM has still timed out", async () => {
    const algorithms = { a: `sh -c 'trap "echo 5; exit 0" TERM; sleep 60 & wait'` };
    const { rows } = await runIn(scratch({ "in/a": "" }), algorithms, { cutoff: 0.2 });
    expect(rows[0]).toMatchObject({ status: "timeout", value: "" });
  });

  test.each([
    ["SIGINT", 130],
    ["SIGTERM", 143],
    ["SIGKILL", null],
  ])("after %s to the runner", async (signal, status) => {
    const cwd = scratch({ "in/a": "", "family.sh": FAMILY });
    const { child, ended } = start(["run", "in", "--algorithm", "a=sh family.sh {instance}"], { cwd });
    await vi.waitFor(() => expect(pidsIn(cwd)).toHaveLength(5), PATIENCE);
    child.kill(signal);
    // The supervisor shares the runner's standard error, so this waits for both.
    expect((await ended).status).toBe(status);
    expect(pidsIn(cwd).filter(isAlive)).toEqual([]);
  });

  test("after the supervisor itself is killed", async () => {
    const folder = scratch({ "in/a": "", "s.sh": "sleep 60 & echo $! >> pids; kill -KILL $PPID; wait" });
    await expect(runIn(folder, { a: "sh s.sh" })).rejects.toThrow(/supervisor/);
    await vi.waitFor(() => expect(pidsIn(folder).filter(isAlive)).toEqual([]), PATIENCE);
  });
});

describe.skipIf(!existsSync("/proc/self"))("costs and hazards (needs Linux)", () => {
  test("CPU time and memory count children, whether or not they are waited for", async () => {
    // What a program costs depends on the machine's load, so each says what it has used, and we compare with that.
    const folder = scratch({
      "in/a": "",
      "spin.js": `
        const held = Buffer.alloc(100 << 20, 1);
        const used = () => (process.cpuUsage().user + process.cpuUsage().system) / 1e6;
        process.stdout;
        while (used() < 0.3);
        console.log(used());
        setInterval(() => held, 1000);`,
      // The pause lets both be seen at their largest. The last line of `times` is the CPU time of the children.
      "two.sh": `
        "$1" spin.js > 1 & first=$!
        "$1" spin.js > 2 & second=$!
        until [ -s 1 ] && [ -s 2 ]; do sleep 0.1; done
        sleep 2; kill $first $second; wait; times`,
    });
    const algorithms = {
      two: `sh two.sh ${process.execPath}`,
      orphan: `sh -c '("$0" spin.js &) | head -1' ${process.execPath}`,
    };
    const { rows } = await runIn(folder, algorithms, { value: "cpu", threads: 1, answer: "^(.+)$" });
    expect(rows.map((row) => row.cpu_seconds)).toEqual(rows.map((row) => row.value));
    const [two, orphan] = rows;
    const [, user, system] = /^0m(.+)s 0m(.+)s$/.exec(two.answer);
    // Either measure would be 0.3 s out if a process were missed or counted twice.
    expect(Math.abs(two.value - user - system)).toBeLessThan(0.2);
    expect(Math.abs(orphan.value - orphan.answer)).toBeLessThan(0.2);
    expect(Number(two.peak_mb)).toBeGreaterThan(200);
    expect(Number(two.peak_mb)).toBeLessThan(400);
    expect(Number(orphan.peak_mb)).toBeGreaterThan(100);
  });

  test("a suspension is no timeout", async () => {
    // The first try stops its supervisor for longer than the cutoff.
    const script =
      "[ -e once ] && exit; touch once; kill -STOP $PPID; sleep 2.5; kill -CONT $PPID; sleep 0.05";
    const { rows } = await runIn(scratch({ "in/a": "", "s.sh": script }), { a: "sh s.sh" }, { cutoff: 2 });
    expect(rows[0].status).toBe("ok");
  });

  test("few open files mean fewer runs at once", async () => {
    const cwd = scratch(Object.fromEntries(Array.from({ length: 50 }, (_, at) => [`in/${at}`, ""])));
    const args = [
      process.execPath,
      BINARY,
      "run",
      "in",
      "--threads",
      "40",
      "--algorithm",
      "a=sleep 0.1",
      "--check",
      "true {output}",
    ];
    const { stderr } = await promisify(execFile)("sh", ["-c", 'ulimit -n 128; exec "$@"', "sh", ...args], {
      cwd,
    });
    expect(stderr).toContain("ulimit -n");
    expect(readCsv(cwd, "results/runs.csv").filter(({ status }) => status === "ok")).toHaveLength(50);
  });

  test("a program may empty its temporary folder", async () => {
    const [cwd, TMPDIR] = [scratch({ "in/1": "", "in/2": "", "in/3": "" }), scratch()];
    const algorithm = `a=sh -c 'find "$0" -mindepth 1 -delete; echo 4' ${TMPDIR}`;
    const args = ["--value", "last", "--minimise", "--threads", "1", "--check", "grep -q 4 {output}"];
    expect(
      (await run(["run", "in", "--algorithm", algorithm, ...args], { cwd, env: { TMPDIR } })).status,
    ).toBe(0);
    expect(readCsv(cwd, "results/runs.csv").map(({ value }) => value)).toEqual(["4", "4", "4"]);
    expect(readdirSync(TMPDIR)).toEqual([]);
  });

  test("Ctrl-C does not wait for a large file to be hashed", async () => {
    const cwd = scratch({ "in/huge": "" });
    truncateSync(join(cwd, "in/huge"), 2 ** 40);
    const { child, ended } = start(["run", "in", "--algorithm", "a=true {instance}"], { cwd });
    await vi.waitFor(() => expect(existsSync(join(cwd, "results/run-records"))).toBe(true), PATIENCE);
    child.kill("SIGINT");
    expect((await ended).status).toBe(130);
  });
});
