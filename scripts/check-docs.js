// Runs the commands and programs in the README and docs/ as they are written, and follows the links.
// If an example is followed by a block marked `output`, it must print exactly that. A line `…` stands for any lines.
import { spawnSync } from "node:child_process";
import { cpSync, existsSync, mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";

const PAGES = ["README.md", ...readdirSync("docs").map((name) => join("docs", name))];
const EXAMPLE = /^```(sh|js)\n(.*?)^```(?:\s+^```output\n(.*?)^```)?/gms;
const NEEDS_CLUSTER = /sbatch|SBATCH|--redis/;
const NEEDS_DATA = /reproduce(?! --suite generated)|--suite paper/;

/** `npx ensemble-bpp` is this build. `npm` commands have checks of their own. */
const SHELL_START = 'npx() { shift; node "$BINARY" "$@"; }; npm() { :; }\n';

const root = mkdtempSync(join(tmpdir(), "ensemble-bpp-docs-"));
process.on("exit", () => rmSync(root, { recursive: true, force: true }));
const env = { ...process.env, ENSEMBLE_BPP_OFFLINE: "1", ENSEMBLE_BPP_CACHE: join(root, "cache") };
env.BINARY = resolve("dist/cli/main.js");

function fail(page, what) {
  console.error(`${page}: ${what}`);
  process.exitCode = 1;
}

function patternOf(output) {
  const parts = output.split(/^…\n/m).map((part) => part.replace(/[^\w\s]/g, "\\$&"));
  return new RegExp(`^${parts.join("(?:.*\\n)*")}$`);
}

function run(page, [program, ...args], cwd, expected) {
  const { status, stdout, stderr } = spawnSync(program, args, { cwd, env, maxBuffer: Infinity });
  if (status !== 0) fail(page, `${args.at(-1)}\n${stderr}`);
  else if (expected && !patternOf(expected).test(stdout)) fail(page, `${args.at(-1)}\nnow prints\n${stdout}`);
}

function anchorsIn(file) {
  const headings = readFileSync(file, "utf8").match(/(?<=^#+ ).*/gm);
  return headings.map((text) =>
    text
      .toLowerCase()
      .replace(/[^\w -]/g, "")
      .replaceAll(" ", "-"),
  );
}

for (const page of PAGES) {
  const text = readFileSync(page, "utf8");
  for (const [, path, anchor] of text.matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g)) {
    const file = path ? join(dirname(page), path) : page;
    if (!existsSync(file) || (anchor && !anchorsIn(file).includes(anchor)))
      fail(page, `no ${path}#${anchor}`);
  }

  // Each page starts from what a fresh clone has.
  const cwd = mkdtempSync(join(root, "page-"));
  for (const folder of ["data", "examples", "results/paper"])
    cpSync(folder, join(cwd, folder), { recursive: true });
  let ran = 0;
  for (const [, language, code, output] of text.matchAll(EXAMPLE)) {
    if (NEEDS_CLUSTER.test(code) || (NEEDS_DATA.test(code) && !env.ENSEMBLE_BPP_DATA)) continue;
    if (language === "js") run(page, [process.execPath, "--input-type=module", "-e", code], ".", output);
    else run(page, ["bash", "-ec", SHELL_START + code], cwd, output);
    ran++;
  }
  console.log(`${page}: ran ${ran} examples`);
}
