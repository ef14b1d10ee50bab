// Installs the last commit as users do, and uses it: from a tarball, on the oldest and the newest Node that we
// admit; from a git URL; and in a clone, where npm 10 builds before every `npx`.
import assert from "node:assert";
import { execFile, execFileSync } from "node:child_process";
import {
  appendFileSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { promisify } from "node:util";

const root = mkdtempSync(join(tmpdir(), "ensemble-bpp-package-"));
process.on("exit", () => rmSync(root, { recursive: true, force: true }));

const env = { ...process.env, ENSEMBLE_BPP_OFFLINE: "1", ENSEMBLE_BPP_CACHE: join(root, "cache") };
delete env.ENSEMBLE_BPP_DATA;
const node = (cwd, ...args) => execFileSync(process.execPath, args, { cwd, env, encoding: "utf8" });
const npm = (cwd, ...args) => node(cwd, process.env.npm_execpath, ...args);

const tarball = join(
  root,
  npm(".", "pack", "--silent", "--pack-destination", root).trim().split("\n").at(-1),
);
const [, example] = /```js\n(.*?)```/s.exec(readFileSync("README.md", "utf8"));

/** A new project that depends on the package. */
function projectWith(source) {
  const project = mkdtempSync(join(root, "project-"));
  writeFileSync(join(project, "package.json"), '{ "type": "module" }');
  npm(project, "install", "--prefer-offline", "--no-audit", "--no-fund", source);
  return project;
}

/** Runs each kind of command, and the README's program, with the given Node. */
function use(project, runtime) {
  const cwd = mkdtempSync(join(project, "use-"));
  const examples = "../node_modules/ensemble-bpp/data/examples";
  const commands = [
    ["evaluate", "--threads", "2"],
    ["construct", "--metric", "disagree", "--repeats", "5"],
    ["select", "--size", "2"],
    ["pack", `${examples}/cut-list.csv`, "--capacity", "2400"],
    [
      "run",
      examples,
      "--algorithm",
      "a=wc -c {instance}",
      "--algorithm",
      "b=wc -l {instance}",
      "--out",
      "runs",
    ],
    ["select", "--size", "1", "--out", "runs"],
  ];
  const run = (...args) => execFileSync(runtime, args, { cwd, env, stdio: "pipe" });
  for (const command of commands) run("../node_modules/.bin/ensemble-bpp", ...command);
  run("../example.js");
  assert.match(readFileSync(join(cwd, "results/fig7.svg"), "utf8"), /<path /, "construct drew no figure");
}

function useWithTypes(source) {
  const project = projectWith(source);
  writeFileSync(join(project, "example.ts"), example);
  node(project, resolve("node_modules/typescript/bin/tsc"), "--strict", "--module", "nodenext", "example.ts");
  use(project, process.execPath);
  console.log(`Installed from ${source}: the commands run, and the README's example type-checks and runs.`);
  return project;
}

function checkWeight(project) {
  const packages = npm(project, "ls", "--all", "--parseable").trim().split("\n").length - 1;
  const folder = join(project, "node_modules");
  const sizes = readdirSync(folder, { recursive: true }).map((name) => statSync(join(folder, name)).size);
  const megabytes = sizes.reduce((sum, size) => sum + size) / 1e6;
  console.log(`The install has ${packages} packages and ${megabytes.toFixed(1)} MB.`);
  assert(packages < 40 && megabytes < 30, "the install must stay under 40 packages and 30 MB");
}

const installed = useWithTypes(tarball);
checkWeight(installed);
useWithTypes(`git+${pathToFileURL(resolve("."))}`);

if (process.platform === "linux") {
  const { engines } = JSON.parse(readFileSync("package.json", "utf8"));
  const name = `node-linux-${process.arch}`;
  for (const version of [...engines.node.match(/[\d.]+/g).map((oldest) => `${oldest}.0`), "latest"]) {
    const runtime = join(projectWith(`${name}@${version}`), "node_modules", name, "bin/node");
    use(installed, runtime);
    console.log(
      `The same runs on Node ${execFileSync(runtime, ["--version"], { encoding: "utf8" }).trim()}.`,
    );
  }
}

const clone = join(root, "clone");
execFileSync("git", ["clone", "--quiet", ".", clone]);
npm(clone, "ci", "--prefer-offline", "--no-audit", "--no-fund");
const npx = join(projectWith("npm@10"), "node_modules/npm/bin/npx-cli.js");
const shard = (i) => {
  const args = [npx, "ensemble-bpp", "evaluate", "--length", "1", "--shard", `${i}/4`];
  return promisify(execFile)(process.execPath, args, {
    cwd: clone,
    env: { ...env, npm_config_cache: join(root, "npm") },
  });
};
const builtAt = () => statSync(join(clone, "dist/cli/main.js")).mtimeMs;
const first = builtAt();
await shard(1);
await Promise.all([1, 2, 3, 4].map(shard));
assert.equal(builtAt(), first, "a build that is up to date was replaced");
appendFileSync(join(clone, "src/index.ts"), "\n");
await Promise.all([1, 2, 3, 4].map(shard));
assert.notEqual(builtAt(), first, "a stale build was kept");
console.log("With npm 10, four shards start together in a clone, whether its build is current or stale.");
