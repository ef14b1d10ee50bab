// Makes the two bundles in dist/.
//
// cli/program.js is the command line. Finding and compiling a few hundred modules would take longer than most
// commands do. vega.cjs is Vega and Vega-Lite, for the command line and the library alike. As dependencies,
// they would bring some eighty packages to every install.
import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, relative, resolve } from "node:path";
import { build } from "esbuild";

/** These are large and seldom needed, or read files beside their own code. They stay in node_modules. */
const EXTERNAL = ["bullmq", "cli-progress", "ioredis", "libarchive-wasm", "undici"];

/** The code that these commands run is compiled ahead: Vega's by the first list, and our own by the second. */
const DRAWING_COMMANDS = [
  "evaluate data/examples/orders.json",
  "construct --repeats 2 --max-size 3",
  "select --matrix data/examples/made-up-times.csv --cutoff 300",
];
const QUICK_COMMANDS = ["pack data/examples/cut-list.csv --capacity 2400", "pack data/examples/orders.json"];

const COMMON = {
  bundle: true,
  platform: "node",
  format: "cjs",
  mainFields: ["module", "main"],
  target: "node20",
  supported: { "dynamic-import": false },
  write: false,
  metafile: true,
  legalComments: "none",
  logLevel: "error",
};

const PROGRAM = {
  entryPoints: ["src/cli/program.ts"],
  external: EXTERNAL,
  define: { "import.meta.url": "bundleUrl" },
  banner: { js: '"use strict";const bundleUrl = require("node:url").pathToFileURL(__filename);' },
  plugins: [{ name: "redirect", setup: redirectImports }],
};

const VEGA = {
  stdin: { contents: 'export * from "vega"; export { compile } from "vega-lite";', resolveDir: "." },
  // In its Node version, Vega would wait at the top level for a canvas package that we do not use.
  alias: { "vega-canvas": "./node_modules/vega-canvas/build/vega-canvas.browser.js" },
};

/** Replaces the compiled `cli` folder in `staging`, and makes the library use the bundled Vega. */
export async function bundle(staging, stamp) {
  const folder = join(staging, "cli");
  rmSync(folder, { recursive: true });
  useBundledVega(staging);
  mkdirSync(folder);
  // Node starts a CommonJS file several milliseconds sooner than an ES module.
  writeFileSync(join(folder, "package.json"), '{ "type": "commonjs" }\n');
  const main = await build({ ...COMMON, entryPoints: ["src/cli/main.ts"] });
  writeFileSync(join(folder, "main.js"), main.outputFiles[0].text, { mode: 0o755 });

  const inputs = [];
  for (const [path, options] of Object.entries({ "cli/program.js": PROGRAM, "vega.cjs": VEGA })) {
    const { outputFiles, metafile } = await build({ ...COMMON, minify: true, ...options });
    writeFileSync(join(staging, path), `// ${stamp.slice(0, 16)}\n${asAscii(outputFiles[0].text)}`);
    inputs.push(...Object.keys(metafile.inputs));
  }
  writeFileSync(join(staging, "LICENSES.txt"), licencesOf(inputs));
}

function redirectImports({ onResolve, onLoad }) {
  onResolve({ filter: /^vega(-lite)?$/ }, () => ({ path: "../vega.cjs", external: true }));
  // Each of these takes 5 ms to load. Commander needs one for external subcommands, and seedrandom the other to
  // choose a seed by itself. We use neither feature.
  onResolve({ filter: /^(node:child_process|crypto)$/ }, ({ importer }) =>
    /node_modules.(commander|seedrandom)/.test(importer)
      ? { path: "nothing", namespace: "empty" }
      : undefined,
  );
  onLoad({ filter: /./, namespace: "empty" }, () => ({ contents: "" }));
}

function useBundledVega(staging) {
  for (const name of readdirSync(staging, { recursive: true }).filter((name) => name.endsWith(".js"))) {
    const path = `./${relative(dirname(name), "vega.cjs").replaceAll("\\", "/")}`;
    const code = readFileSync(join(staging, name), "utf8");
    writeFileSync(join(staging, name), code.replace(/(?<=(?:from |import\()")vega(-lite)?(?=")/g, path));
  }
}

/** ASCII loads fastest. esbuild escapes all else, except in regular expressions and comments. */
function asAscii(code) {
  return code.replace(
    /[\u0080-\uffff]/g,
    (letter) => `\\u${letter.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

function licencesOf(inputs) {
  const folders = inputs.flatMap((path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []);
  const licences = [...new Set(folders)].sort().map((folder) => {
    const { name, license, author } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
    const names = readdirSync(folder);
    const file = names.find((file) => /^licen[cs]e/i.test(file));
    const readme = () =>
      readFileSync(
        join(
          folder,
          names.find((file) => /^readme/i.test(file)),
        ),
        "utf8",
      );
    const text = file ? readFileSync(join(folder, file), "utf8") : /Copyright.*/s.exec(readme())?.[0];
    return `== ${name} (${license})\n\n${text ?? `By ${author?.name ?? author}.`}\n`;
  });
  return ["cli/program.js and vega.cjs hold code from these packages.\n", ...licences].join("\n");
}

/** Runs the typical commands from dist/, and leaves in `staging` the code that V8 compiled for them. */
export function cacheCode(staging) {
  const out = mkdtempSync(join(tmpdir(), "ensemble-bpp-build-"));
  const env = { ...process.env, NODE_OPTIONS: "", ENSEMBLE_BPP_SAVE_CODE_CACHE: resolve(staging, "cli") };
  const plain = join(out, "plain");
  mkdirSync(plain);
  writeFileSync(join(plain, "tiny.txt"), "4\n10\n7\n5\n4\n2\n");
  writeFileSync(join(out, "portfolio.yaml"), "algorithms:\n  a: test -f {instance}\nok-exit: [0]\n");
  function run(...command) {
    const args = ["dist/cli/main.js", ...command, "--out", out];
    const { status, stderr } = spawnSync(process.execPath, [...args, "--offline"], { env });
    if (status !== 0) console.warn(`No code was cached for ${command.join(" ")}: ${stderr}`);
  }

  for (const line of DRAWING_COMMANDS) run(...line.split(" "));
  // Every command loads our whole cache, so it holds only the code of those that are quick enough to gain by it.
  for (const name of readdirSync(join(staging, "cli")).filter((name) => name.startsWith("program.js-")))
    rmSync(join(staging, "cli", name));
  run("evaluate", plain);
  for (const line of QUICK_COMMANDS) run(...line.split(" "));
  // Windows cannot run programs for us.
  if (process.platform !== "win32") run("solve", join(plain, "tiny.txt"));
  rmSync(out, { recursive: true });
}
