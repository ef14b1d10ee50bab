// What `solve` adds to its winner's time, beside the start of bare Node.
import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { packageFile } from "../dist/core/package.js";
import { median, round, scratch, timed } from "./measure.js";

const RUNS = 41;

writeFileSync(scratch("instance"), "answer\n");
writeFileSync(
  scratch("portfolio.yaml"),
  `version: 1
algorithms:
  winner: cat {instance}
  loser: sh -c 'exec sleep 60' {instance}
cutoff: 60
schedule:
  - - {algorithm: winner, seconds: 60}
  - - {algorithm: loser, seconds: 60}
`,
);

const solve = [packageFile("dist/cli/main.js"), "solve", scratch("instance"), "--out", scratch()];
const commands = [
  [process.execPath, ["-e", "0"]],
  ["cat", [scratch("instance")]],
  [process.execPath, solve],
];

// The commands take turns, so that a change in the machine's speed affects them alike.
const rounds = Array.from({ length: RUNS }, () =>
  commands.map((command) => timed(() => spawnSync(...command))),
);
if (rounds.some((times) => String(times[2].result.stdout) !== "answer\n")) throw new Error("solve failed");
const [bare, winner, ours] = commands.map(
  (_, at) => 1000 * median(RUNS, (_, turn) => rounds[turn][at]).seconds,
);
console.log(
  `bare Node ${round(bare, 1)} ms, the winner alone ${round(winner, 1)} ms, solve ${round(ours, 1)} ms`,
);
console.log(`solve adds ${round((ours - winner) / bare)} times bare Node's start (target: at most 3)`);
